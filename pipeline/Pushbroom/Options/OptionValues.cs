namespace Pushbroom;

/// <summary>The options that a user gave, read by their keys. Each getter checks the value, and gives null for none.</summary>
/// <param name="Sources">The first that gives an option holds over the rest, as flags do over a recipe.</param>
internal sealed record OptionValues(params IOptionSource[] Sources)
{
    private static readonly AsyncLocal<OptionValues?> Current = new();

    /// <summary>The options of the job at hand, after which messages name them. Null where C# code set the options.</summary>
    public static OptionValues? InForce => Current.Value;

    /// <summary>Whether they are for a batch, in which a capture that cannot have a stage should still get a product.</summary>
    public bool IsForBatch { get; init; }

    /// <summary>Until the result is disposed, messages name options as these sources do.</summary>
    public IDisposable PutInForce()
    {
        var scope = new Scope(Current.Value);
        Current.Value = this;
        return scope;
    }

    /// <summary>Makes something of the options, and reports a mistake as one of the source that holds it.</summary>
    public T Read<T>(Func<OptionValues, T> make)
    {
        using IDisposable naming = PutInForce();
        try
        {
            return make(this);
        }
        catch (OptionException mistake) when (mistake.Key is not null)
        {
            throw SourceOf(mistake.Key).Blame(mistake);
        }
    }

    public string NameOf(OptionKey key) => SourceOf(key).NameOf(key);

    public bool Has(OptionKey key) => Value(key) is not null;

    /// <summary>The sources that give any of some options.</summary>
    public IOptionSource[] Giving(OptionKey[] keys) =>
        Array.FindAll(Sources, source => keys.Any(key => source.Value(key) is not null));

    /// <summary>The error for an option that must be given and is not.</summary>
    public OptionException Missing(OptionKey key) => new($"{NameOf(key)} is missing", key.Help) { Key = key };

    /// <summary>A list stands for its items with commas between them.</summary>
    public string? Text(OptionKey key) => Value(key) is null ? null : string.Join(',', Texts(key));

    /// <summary>A path. In a file, it counts from that file's folder.</summary>
    public string? Location(OptionKey key) => Locations(key) switch
    {
        [] => null,
        [var only] => only,
        _ => throw Wrong(key, "one path"),
    };

    public string[] Locations(OptionKey key) => Array.ConvertAll(Texts(key), SourceOf(key).Locate);

    public double? Number(OptionKey key) => Value(key) is { } value ? NumberIn(key, value) : null;

    public int? Integer(OptionKey key) => Number(key) switch
    {
        null => null,
        double number when double.IsInteger(number) && Math.Abs(number) <= int.MaxValue => (int)number,
        _ => throw Wrong(key, "a whole number"),
    };

    /// <summary>A list, of exactly <paramref name="count"/> numbers if that is given.</summary>
    public double[]? Numbers(OptionKey key, int? count = null)
    {
        if (Value(key) is not { } value)
        {
            return null;
        }

        object[] items = value is string text ? [.. text.Split(',')] : Items(key);
        return items.Length == (count ?? items.Length)
            ? Array.ConvertAll(items, item => NumberIn(key, item))
            : throw Wrong(key, Invariant($"{count} numbers with commas between them"));
    }

    public bool? Switch(OptionKey key) => Value(key) switch
    {
        null => null,
        bool isOn => isOn,
        string text when bool.TryParse(text, out bool isOn) => isOn,
        _ => throw Wrong(key, "true or false"),
    };

    /// <summary>One of the key's choices, in any letter case. It is returned as listed.</summary>
    public string? Choice(OptionKey key) => Text(key)?.Trim() is not { } word
        ? null
        : Array.Find(key.Choices, choice => choice.Equals(word, StringComparison.OrdinalIgnoreCase))
            ?? throw Wrong(key, $"one of {string.Join(", ", key.Choices)}", Spelling.Suggest(word, key.Choices));

    public T? Choice<T>(OptionKey key)
        where T : struct, Enum =>
        Choice(key) is { } word ? Enum.Parse<T>(word, ignoreCase: true) : null;

    /// <summary>Text in a form of its own, such as a region.</summary>
    public T? Parsed<T>(OptionKey key, Func<string, T> parse)
        where T : class
    {
        try
        {
            return Text(key) is { } text ? parse(text) : null;
        }
        catch (OptionException mistake) when (mistake.Key is null)
        {
            throw new OptionException($"{NameOf(key)}: {mistake.Cause}", mistake.Remedy) { Key = key };
        }
    }

    /// <summary>An option that no source gives belongs to the last, so a recipe's messages speak of keys.</summary>
    private IOptionSource SourceOf(OptionKey key) => Array.Find(Sources, source => source.Value(key) is not null) ?? Sources[^1];

    private object? Value(OptionKey key) => SourceOf(key).Value(key);

    private object[] Items(OptionKey key) => Value(key) switch
    {
        null => [],
        IEnumerable<object> list => [.. list],
        var one => [one],
    };

    // A control character is most likely a Windows path in double quotes, where \t and \n are escapes.
    private string[] Texts(OptionKey key) => Array.ConvertAll(Items(key), item => item switch
    {
        long or double => Invariant($"{item}"),
        string { Length: > 0 } text when !text.Any(char.IsControl) => text,
        _ => throw Wrong(key, "text in quotes, and in single ones if it holds a backslash"),
    });

    private double NumberIn(OptionKey key, object value)
    {
        if (value is string text && key.Unit is { } unit && text.TrimEnd().EndsWith(unit, StringComparison.OrdinalIgnoreCase))
        {
            value = text.TrimEnd()[..^unit.Length];
        }

        if (SourceOf(key).NumberIn(value) is not { } number || !double.IsFinite(number))
        {
            throw Wrong(key, "a number with a decimal point");
        }

        key.Check(number);
        return number;
    }

    private OptionException Wrong(OptionKey key, string wanted, string advice = "")
    {
        string given = string.Join(',', Items(key).Select(item => Invariant($"{item}")));
        string shown = given.Length <= 60 ? given : $"{given[..60]}...";
        string cause = $"{NameOf(key)} takes {wanted}, not '{shown}'";
        return new OptionException($"{cause}.{advice}") { Key = key, Cause = cause, Remedy = $"Give {wanted}.{advice}" };
    }

    private sealed class Scope(OptionValues? outer) : IDisposable
    {
        public void Dispose() => Current.Value = outer;
    }
}
