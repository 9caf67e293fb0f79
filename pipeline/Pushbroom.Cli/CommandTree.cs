using System.CommandLine;
using System.CommandLine.Help;
using Pushbroom.Cli.Commands;

namespace Pushbroom.Cli;

/// <summary>All commands, as the parser knows them.</summary>
internal sealed class CommandTree
{
    private readonly Dictionary<Command, Syntax> syntaxes = [];

    /// <summary>Only the commands whose words are all wanted declare their options, which keeps start-up short.</summary>
    public CommandTree(Predicate<string> isWanted, TextWriter output, TextWriter error)
    {
        syntaxes[Root] = new Syntax(Root);
        foreach (CliCommand definition in Definitions())
        {
            string[] words = definition.Name.Split(' ');
            var command = new Command(words[^1], definition.Summary);
            Command parent = words.Length == 1 ? Root : Root.Subcommands.First(group => group.Name == words[0]);
            parent.Subcommands.Add(command);
            syntaxes[command] = Array.TrueForAll(words, isWanted) ? definition.Attach(command, output, error) : new(command);
        }
    }

    public Command Root { get; } =
        new("pushbroom", "Calibrates, georeferences, compares and plans hyperspectral push-broom captures.")
        {
            new HelpOption(),
            new VersionOption(),
        };

    /// <summary>Each group comes before its members.</summary>
    public IEnumerable<Command> Commands => syntaxes.Keys;

    /// <summary>With every command's options, to describe them.</summary>
    public static CommandTree Whole() => new(_ => true, TextWriter.Null, TextWriter.Null);

    /// <summary>The words that call a command, from <c>pushbroom</c> on.</summary>
    public static string PathOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{PathOf(parent)} {command.Name}" : command.Name;

    /// <summary>Every word that a command takes as a flag.</summary>
    public static IEnumerable<string> FlagsOf(Command command) =>
        command.Options.SelectMany(option => option.Aliases.Prepend(option.Name)).Append("--help").Distinct();

    public Syntax SyntaxOf(Command command) => syntaxes[command];

    public ParseResult Parse(string[] arguments) =>
        Root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });

    /// <summary>In the order of the help, with each group before its members.</summary>
    private static CliCommand[] Definitions() =>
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
        new AttitudeCommand(), new SimulateCommand(), new DemoCommand(), new CompletionCommand(),
    ];
}
