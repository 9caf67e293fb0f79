using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Pushbroom.Cli.Commands;

namespace Pushbroom.Cli;

/// <summary>Finds the command, runs it, and turns errors into one line and an exit code.</summary>
internal static class Program
{
    public static int Run(string[] arguments, TextWriter output, TextWriter error)
    {
        try
        {
            ParseResult parsed = BuildRoot(arguments, output, error).Parse(
                arguments.Length == 0 ? ["--help"] : arguments,
                new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
            {
                throw new OptionException(Describe(parsed));
            }

            return parsed.Invoke(
                new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false });
        }
        catch (Exception failure) when (failure is PushbroomException or IOException or UnauthorizedAccessException)
        {
            error.WriteLine($"error: {Terminal.Printable(failure.Message)}");
            return failure is OptionException ? ExitCode.BadUsage : ExitCode.BadData;
        }
    }

    private static int Main(string[] arguments)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        return Run(arguments, Console.Out, Console.Error);
    }

    /// <summary>In the order of the help, with each group before its members.</summary>
    private static CliCommand[] Commands() =>
    [
        new ProcessCommand(), new ReportCommand(), new InfoCommand(), new ConvertCommand(), new QuicklookCommand(),
        new SpectrumCommand(), new SnrCommand(), new GainCommand(), new GainsCommand(), new StackCommand(), new MosaicCommand(),
        new SharpnessCommand(), new RestoreCommand(),
        new ClassifyCommand(), new ClassifyTrainCommand(), new ClassifyApplyCommand(), new ClassifyShowCommand(),
        new ClassifyConvertCommand(),
        new PassesCommand(),
        new PlanCommand(), new PlanBaselineCommand(), new PlanSlewCommand(), new PlanMultiTargetCommand(),
        new PlanMultiAngleCommand(), new PlanWideSwathCommand(), new PlanLowLatencyCommand(), new PlanDynamicCommand(),
        new PlanTraceCommand(), new PlanWhiskbroomCommand(),
        new AttitudeCommand(), new SimulateCommand(), new DemoCommand(),
    ];

    private static Command BuildRoot(string[] arguments, TextWriter output, TextWriter error)
    {
        var root = new Command("pushbroom", "Calibrates, georeferences, compares and plans hyperspectral push-broom captures.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
        };
        foreach (CliCommand definition in Commands())
        {
            string[] words = definition.Name.Split(' ');
            var command = new Command(words[^1], definition.Summary);
            Command parent = words.Length == 1 ? root : root.Subcommands.First(group => group.Name == words[0]);
            parent.Subcommands.Add(command);

            // Only the command that was asked for declares its options, which keeps start-up short.
            if (arguments.AsSpan().StartsWith(words))
            {
                definition.Attach(command, output, error);
            }
        }

        return root;
    }

    private static string Describe(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string name = parsed.CommandResult.Parent is CommandResult { Parent: not null } group
            ? $"{group.Command.Name} {command.Name}"
            : command.Name;
        string help = command.Parents.Any() ? $"pushbroom {name} --help" : "pushbroom --help";
        string problem = parsed.UnmatchedTokens is [var unknown, ..]
            ? Syntax.DescribeUnknown(command, unknown)
            : parsed.Errors[0].Message;
        return $"{problem} See '{help}'.";
    }
}

/// <summary>The exit codes, which scripts rely on.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int BadData = 1;
    public const int BadUsage = 2;
}
