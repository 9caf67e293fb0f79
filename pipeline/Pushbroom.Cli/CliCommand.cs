using System.CommandLine;

namespace Pushbroom.Cli;

/// <summary>A command. A name of two words, such as <c>classify train</c>, joins a group.</summary>
internal abstract class CliCommand(string name, string summary)
{
    public string Name => name;

    public string Summary => summary;

    public void Attach(Command command, TextWriter output, TextWriter error)
    {
        var syntax = new Syntax(command);
        if (Define(syntax) is not { } run)
        {
            return;
        }

        Func<bool> json = syntax.Switch("--json", "Print the result as one JSON object.");
        Func<int?> threads = syntax.Integer("--threads", "N", "Use at most N threads. Default: the cores this job may use.");
        command.SetAction(parsed =>
        {
            syntax.Bind(parsed);
            Parallelism.Threads = threads() ?? Parallelism.Threads;
            using IDisposable naming = syntax.Values.PutInForce();
            return run(new Terminal(output, error, json()));
        });
    }

    /// <summary>
    /// Declares the arguments and options, and returns what to run, which gives the exit code. A group returns null.
    /// </summary>
    protected abstract Func<Terminal, int>? Define(Syntax syntax);
}
