using System.CommandLine;
using System.Text;
using Pushbroom.Batch;
using Pushbroom.Cubes;

namespace Pushbroom.Cli;

/// <summary>
/// A command's help: an example, its own options, and then those that it shares. System.CommandLine's has no sections.
/// </summary>
internal static class HelpText
{
    private const int LabelColumns = 32;

    private static readonly (string, string?) HelpEntry = ("-?, -h, --help", "Show this.");

    public static string Of(Command command, Syntax syntax, int columns)
    {
        string path = CommandTree.PathOf(command);
        var text = new StringBuilder(Wrapped("", command.Description!, columns));
        text.Append($"\nUsage:\n  {path} {string.Join(' ', Usage(command))}\n\nExample:\n  {path} {Examples.For(path)}\n");

        void Section(string heading, IEnumerable<(string Label, string? Help)> entries)
        {
            string lines = string.Concat(entries.Select(entry =>
                Wrapped($"  {entry.Label}  ".PadRight(LabelColumns), entry.Help ?? "", columns)));
            text.Append(lines.Length == 0 ? "" : $"\n{heading}:\n{lines}");
        }

        Section("Arguments", command.Arguments.Select(argument => (argument.Name, argument.Description)));
        foreach (OptionSection section in Enum.GetValues<OptionSection>())
        {
            IEnumerable<(string, string?)> options = command.Options
                .Where(option => option is not System.CommandLine.Help.HelpOption && syntax.SectionOf(option) == section)
                .Select(option => (Label(option), option.Description));
            Section(Heading(section), section == OptionSection.General ? options.Append(HelpEntry) : options);
        }

        bool takesRecipe = command.Options.Any(option => option.Name == "--recipe");
        Section("Names for a recipe's [[stages]]", takesRecipe ? StageCatalog.Kinds.Select(StageEntry) : []);
        Section("Commands", command.Subcommands.Select(member => (member.Name, member.Description)));
        return text.ToString();
    }

    private static (string, string?) StageEntry(StageKind kind) => kind.Keys.Length == 0
        ? (kind.Name, kind.Help)
        : (kind.Name, $"{kind.Help} Keys: {string.Join(", ", kind.Keys.Select(key => key.NameInStage))}.");

    private static string Heading(OptionSection section) => section switch
    {
        OptionSection.Own => "Options",
        OptionSection.Plan => "Options of every plan",
        OptionSection.Stages => "Stages, in the order in which they run",
        OptionSection.Input => "Options for reading and placing a cube",
        _ => "General options",
    };

    private static IEnumerable<string> Usage(Command command) =>
    [
        .. command.Subcommands.Count > 0 ? ["COMMAND"] : (string[])[],
        .. command.Arguments.Select(argument => argument.Name + (argument.Arity.MaximumNumberOfValues > 1 ? "..." : "")),
        .. command.Options.Where(option => option.Required).Select(option => $"{option.Name} {option.HelpName}"),
        "[options]",
    ];

    /// <summary>A letter comes before the option's name, and an older name after it.</summary>
    private static string Label(Option option)
    {
        IEnumerable<string> names = option.Aliases.Prepend(option.Name).OrderBy(name => name.Length > "-o".Length);
        return $"{string.Join(", ", names)} {option.HelpName}".TrimEnd();
    }

    private static string Wrapped(string label, string help, int columns)
    {
        var text = new StringBuilder();
        string line = label;
        foreach (string word in help.Split(' '))
        {
            if (line.Length + word.Length > columns && line != label)
            {
                text.Append(line.TrimEnd()).Append('\n');
                line = new string(' ', Math.Min(label.Length, LabelColumns));
            }

            line += $"{word} ";
        }

        return text.Append(line.TrimEnd()).Append('\n').ToString();
    }
}

/// <summary>The parts of a command's help, in their order.</summary>
internal enum OptionSection
{
    Own,
    Plan,
    Stages,
    Input,
    General,
}
