using Pushbroom.Formats;
using Tomlyn.Model;

namespace Pushbroom.Batch;

/// <summary>A table of a recipe. The keys that are asked for are the known ones, so each is declared only once.</summary>
internal sealed class RecipeTable
{
    private readonly string path;
    private readonly string title;
    private readonly Dictionary<string, object> values = [];
    private readonly List<string> known = [];

    /// <summary>Keys may have hyphens, as the flags do, and any case. Messages call the table by its title.</summary>
    public RecipeTable(string path, string title, TomlTable table)
    {
        (this.path, this.title) = (path, title);
        foreach ((string key, object value) in table)
        {
            if (!values.TryAdd(key.Trim().TrimStart('-').Replace('-', '_').ToLowerInvariant(), value))
            {
                throw new BadFileException(path, $"{TextFile.Quote(key)} stands twice in {title}", "Keep one.");
            }
        }
    }

    public string? Text(string key) => Value(key) switch
    {
        null => null,
        long whole => Invariant($"{whole}"),
        var value => TextIn(key, value),
    };

    /// <summary>A path, which counts from the recipe's own folder.</summary>
    public string? Location(string key) => Text(key) is { } text ? Resolve(text) : null;

    /// <summary>One path or a list of them.</summary>
    public List<string> Locations(string key) => Value(key) switch
    {
        null => [],
        TomlArray list => [.. list.Select(item => Resolve(TextIn(key, item)))],
        var one => [Resolve(TextIn(key, one))],
    };

    public double? Number(string key) => Value(key) is { } value ? NumberIn(key, value) : null;

    public int? Integer(string key) => Number(key) is not { } number ? null
        : double.IsInteger(number) && Math.Abs(number) <= int.MaxValue ? (int)number
        : throw Wrong(key, "a whole number");

    public double[]? Numbers(string key, int count) => Value(key) switch
    {
        null => null,
        TomlArray list when list.Count == count => [.. list.Select(item => NumberIn(key, item))],
        string text when text.Split(',') is var parts && parts.Length == count => [.. parts.Select(part => NumberIn(key, part))],
        _ => throw Wrong(key, Invariant($"a list of {count} numbers in square brackets")),
    };

    public bool? Switch(string key) => Value(key) switch
    {
        null => null,
        bool value => value,
        string text when bool.TryParse(text, out bool value) => value,
        _ => throw Wrong(key, "true or false"),
    };

    /// <summary>One of some words, in any case.</summary>
    public string? Choice(string key, params string[] choices) => Text(key) is not { } word ? null
        : Array.Find(choices, choice => choice.Equals(word.Trim().Replace('-', '_'), StringComparison.OrdinalIgnoreCase))
            ?? throw new BadFileException(
                path,
                $"'{key}' in {title} is {TextFile.Quote(word)}",
                $"It must be one of {string.Join(", ", choices)}.{Spelling.Suggest(word, choices)}");

    public T? Choice<T>(string key)
        where T : struct, Enum =>
        Choice(key, Array.ConvertAll(Enum.GetNames<T>(), name => name.ToLowerInvariant())) is { } word
            ? Enum.Parse<T>(word, ignoreCase: true)
            : null;

    /// <summary>Text in a flag's own form, such as a region. A list stands for its items with commas between them.</summary>
    public T? Parsed<T>(string key, Func<string, T> parse)
        where T : class
    {
        string? text = Value(key) is TomlArray list ? string.Join(',', list.Select(item => Invariant($"{item}"))) : Text(key);
        try
        {
            return text is null ? null : parse(text);
        }
        catch (OptionException error)
        {
            throw new BadFileException(path, $"'{key}' in {title} is wrong", error.Message);
        }
    }

    public List<RecipeTable> Tables(string key, string itemTitle)
    {
        IEnumerable<TomlTable> tables = Value(key) switch
        {
            null => [],
            TomlTableArray list => list,
            TomlArray list when list.All(item => item is TomlTable) => list.Cast<TomlTable>(),
            _ => throw Wrong(key, $"a series of tables, each under the line [[{key}]]"),
        };
        return [.. tables.Select((table, index) => new RecipeTable(path, Invariant($"{itemTitle} {index + 1}"), table))];
    }

    /// <summary>Call it after every key has been asked for.</summary>
    public void ThrowIfUnknownKeys(string advice = "")
    {
        if (values.Keys.FirstOrDefault(key => !known.Contains(key)) is { } unknown)
        {
            string suggestion = Spelling.Suggest(unknown, known).Trim();
            string remedy = suggestion.Length > 0 ? suggestion : $"Its keys are {string.Join(", ", known.Distinct())}.{advice}";
            throw new BadFileException(path, $"{TextFile.Quote(unknown)} is no key of {title}", remedy);
        }
    }

    /// <summary>A key that is missing is most often misspelt, so that is told first.</summary>
    public BadFileException Missing(string key)
    {
        string? near = values.Keys.FirstOrDefault(other => !known.Contains(other) && Spelling.Suggest(other, [key]).Length > 0);
        return near is null
            ? new BadFileException(path, $"{title} has no '{key}'", "Add it.")
            : new BadFileException(path, $"{TextFile.Quote(near)} is no key of {title}", $"Did you mean '{key}'?");
    }

    private object? Value(string key)
    {
        known.Add(key);
        return values.GetValueOrDefault(key);
    }

    // A control character is most likely a Windows path in double quotes, where \t and \n are escapes.
    private string TextIn(string key, object? value) => value is string { Length: > 0 } text && !text.Any(char.IsControl)
        ? text
        : throw Wrong(key, "text in quotes, and in single ones if it holds a backslash");

    private double NumberIn(string key, object? value) => value switch
    {
        long whole => whole,
        double real when double.IsFinite(real) => real,
        string text when !(text.Contains(',') && NumberText.MayBeThousands(text.Trim()))
            && NumberText.TryParse(text.Trim(), out double number) && double.IsFinite(number) => number,
        _ => throw Wrong(key, "a number with a decimal point"),
    };

    private string Resolve(string text) => text is ['~', '/', ..]
        ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), text[2..])
        : Path.Combine(Path.GetDirectoryName(path) ?? "", text);

    private BadFileException Wrong(string key, string wanted) =>
        new(path, $"'{key}' in {title} has the wrong kind of value", $"It must be {wanted}.");
}
