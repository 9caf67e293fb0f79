using Tomlyn;
using Tomlyn.Model;

namespace Pushbroom.Formats;

/// <summary>A table of a TOML file as a source of options. Keys may have hyphens, as the flags do, and any case.</summary>
internal sealed class TomlOptions : IOptionSource
{
    private static readonly OptionKey Version = new("format_version", "", "N", "") { Range = (1, 1e9) };

    private readonly string path;
    private readonly string title;
    private readonly bool isStage;
    private readonly Dictionary<string, (string Written, object Value)> entries = [];

    private TomlOptions(string path, string title, TomlTable table, bool isStage)
    {
        (this.path, this.title, this.isStage) = (path, title, isStage);
        foreach ((string key, object value) in table)
        {
            if (!entries.TryAdd(key.Trim().TrimStart('-').Replace('-', '_').ToLowerInvariant(), (key, value)))
            {
                throw new BadFileException(path, $"{TextFile.Quote(key)} stands twice in {title}", "Keep one.");
            }
        }
    }

    /// <summary>The top of a file, which messages call by <paramref name="title"/>. It may hold only the given keys.</summary>
    public static TomlOptions Read(string path, string title, int formatVersion, IEnumerable<OptionKey> keys)
    {
        TomlTable table = Parse(path, TextFile.Read(path, mostMegabytes: 1));
        if (table.Count == 0)
        {
            throw new BadFileException(path, $"{title} is empty", "Check that it was saved, or leave it out.");
        }

        var top = new TomlOptions(path, title, table, isStage: false);
        if (new OptionValues(top).Read(values => values.Integer(Version)) is { } version && version > formatVersion)
        {
            throw BadFileException.NewerFormat(path, version, formatVersion);
        }

        top.ThrowIfUnknownKeys([Version, .. keys]);
        return top;
    }

    /// <summary>The tables of a series of stages, in which keys go by their shorter names.</summary>
    public List<TomlOptions> Stages(OptionKey key)
    {
        IEnumerable<TomlTable> tables = Value(key) switch
        {
            null => [],
            TomlTableArray list => list,
            TomlArray list when list.All(item => item is TomlTable) => list.Cast<TomlTable>(),
            _ => throw new BadFileException(path, $"{NameOf(key)} is no series of tables", $"Put each under [[{key.Name}]]."),
        };
        return [.. tables.Select((table, index) => new TomlOptions(path, Invariant($"stage {index + 1}"), table, isStage: true))];
    }

    public void ThrowIfUnknownKeys(IEnumerable<OptionKey> keys, string advice = "")
    {
        string[] known = [.. keys.Select(Spelt).Distinct()];
        if (entries.Keys.FirstOrDefault(key => !known.Contains(key)) is { } unknown)
        {
            string suggestion = Spelling.Suggest(unknown, known).Trim();
            string remedy = suggestion.Length > 0 ? suggestion : $"Its keys are {string.Join(", ", known)}.{advice}";
            throw new BadFileException(path, $"{TextFile.Quote(entries[unknown].Written)} is no key of {title}", remedy);
        }
    }

    public object? Value(OptionKey key) => entries.GetValueOrDefault(Spelt(key)).Value;

    public string NameOf(OptionKey key) => $"'{entries.GetValueOrDefault(Spelt(key)).Written ?? Spelt(key)}'";

    public double? NumberIn(object value) => value switch
    {
        long whole => whole,
        double real => real,
        string text when !(text.Contains(',') && NumberText.MayBeThousands(text.Trim()))
            && NumberText.TryParse(text.Trim(), out double number) => number,
        _ => null,
    };

    public string Locate(string given) => given is ['~', '/', ..]
        ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), given[2..])
        : Path.Combine(Path.GetDirectoryName(path) ?? "", given);

    public PushbroomException Blame(OptionException mistake) =>
        new BadFileException(path, $"{title} has a mistake", mistake.Message, mistake)
        {
            Cause = $"{title} has a mistake: {mistake.Cause}",
            Remedy = mistake.Remedy,
        };

    private static TomlTable Parse(string path, string text)
    {
        try
        {
            return TomlSerializer.Deserialize<TomlTable>(text) ?? [];
        }
        catch (TomlException error)
        {
            int line = error.Line ?? 1;
            string shown = TextFile.Quote(text.Split('\n').ElementAtOrDefault(line - 1)?.Trim() ?? "");
            string remedy = "Write each key once, as 'key = 2.5', with decimal points, and text in straight quotes "
                + "(single ones around a backslash).";
            throw new BadFileException(path, Invariant($"line {line}, {shown}, is not valid TOML"), remedy, error);
        }
    }

    private string Spelt(OptionKey key) => isStage ? key.NameInStage : key.Name;
}
