using System.CommandLine;
using System.Runtime.CompilerServices;

namespace Pushbroom.Cli;

/// <summary>A command. A name of two words, such as <c>classify train</c>, joins a group.</summary>
internal abstract class CliCommand(string name, string summary)
{
    private static readonly OptionKey JsonKey = new("json", "", placeholder: null, "Print the result as one JSON object.");
    private static readonly OptionKey CsvKey = new("csv", "", placeholder: null, "Print the result's main table as CSV.");
    private static readonly OptionKey TableKey =
        new("table", "", "NAME", "Print another table of the result as CSV, such as summary. --csv names them.");

    public string Name => name;

    public string Summary => summary;

    /// <summary>Whether it works something out, which can then be had as JSON or CSV.</summary>
    protected virtual bool HasResult => true;

    public Syntax Attach(Command command, TextWriter output, TextWriter error)
    {
        var syntax = new Syntax(command);
        if (Define(syntax) is not { } run)
        {
            return syntax;
        }

        OptionKey[] general = HasResult ? [JsonKey, CsvKey, TableKey, Parallelism.ThreadsKey] : [];
        syntax.Under(OptionSection.General).Declare(general);
        command.SetAction(parsed =>
        {
            syntax.Bind(parsed);
            Parallelism.Threads = syntax.Values.Integer(Parallelism.ThreadsKey) ?? Parallelism.Threads;
            if (Parallelism.Threads < Environment.ProcessorCount)
            {
                KeepMathNetOnOneThread();
            }

            using IDisposable naming = syntax.Values.PutInForce();
            return run(new Terminal(output, error, FormAskedFor(syntax.Values), syntax.Values.Text(TableKey)));
        });
        return syntax;
    }

    /// <summary>
    /// Declares the arguments and options, and returns what to run, which gives the exit code. A group returns null.
    /// </summary>
    protected abstract Func<Terminal, int>? Define(Syntax syntax);

    /// <summary>It would factor a wide matrix on all cores. Not inlined, so that other runs need not load it.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void KeepMathNetOnOneThread() => MathNet.Numerics.Control.MaxDegreeOfParallelism = 1;

    private static ResultForm FormAskedFor(OptionValues values) => (values.Has(JsonKey), WantsCsv(values)) switch
    {
        (true, true) => throw new OptionException("Give --json or --csv, not both."),
        (true, _) => ResultForm.Json,
        (_, true) => ResultForm.Csv,
        _ => ResultForm.Tables,
    };

    private static bool WantsCsv(OptionValues values) => values.Has(CsvKey) || values.Has(TableKey);
}
