using System.Globalization;
using System.Text.Json;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>
/// A value in a JSON file that is being read. Whatever is missing or of the wrong kind is an error that says where.
/// </summary>
/// <param name="Value">The value.</param>
/// <param name="Where">The keys and indices that lead to it.</param>
/// <param name="Path">The file.</param>
/// <param name="Remedy">What to tell the user to do about any fault in it.</param>
internal readonly record struct JsonSource(JsonElement Value, string Where, string Path, string Remedy)
{
    public bool IsList => Value.ValueKind == JsonValueKind.Array;

    public JsonSource this[string key] => Find(key) ?? throw Fault($"has no '{key}'");

    public static bool LooksLikeJson(string text) => Unwrapped(text).AsSpan().TrimStart() is ['{' or '[', ..];

    public static JsonSource Parse(string text, string path, string remedy)
    {
        try
        {
            var options = new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
            using var document = JsonDocument.Parse(Unwrapped(text), options);
            return new JsonSource(document.RootElement.Clone(), "", path, remedy);
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            throw new BadFileException(
                path, Invariant($"line {((error as JsonException)?.LineNumber ?? 0) + 1} is not valid JSON"), remedy);
        }
    }

    /// <summary>A member, or null if it is absent or null.</summary>
    public JsonSource? Find(string key)
    {
        JsonElement parent = Value.ValueKind == JsonValueKind.Object ? Value : throw Fault("is not an object");
        JsonElement member = Decoded(() => parent.TryGetProperty(key, out JsonElement found) ? found : default);
        return member.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null
            ? null
            : this with { Value = member, Where = Where.Length == 0 ? key : $"{Where}.{key}" };
    }

    public string[] Keys()
    {
        JsonElement parent = Value.ValueKind == JsonValueKind.Object ? Value : throw Fault("is not an object");
        return Decoded(() => parent.EnumerateObject().Select(member => member.Name).Distinct().ToArray());
    }

    public List<T> Items<T>(Func<JsonSource, T> read)
    {
        var items = new List<T>();
        foreach (JsonElement item in IsList ? Value.EnumerateArray() : throw Fault("is not a list"))
        {
            items.Add(read(this with { Value = item, Where = Invariant($"{Where}[{items.Count}]") }));
        }

        return items;
    }

    /// <summary>A string, or a number as it is written.</summary>
    public string Text()
    {
        JsonElement value = Value;
        return value.ValueKind switch
        {
            JsonValueKind.String => Decoded(() => value.GetString()!),
            JsonValueKind.Number => value.GetRawText(),
            _ => throw Fault("is neither text nor a number"),
        };
    }

    /// <summary>A finite number, which may be in quotes.</summary>
    public double Number() =>
        double.TryParse(Text(), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw Fault("is not a number");

    public int Integer() => Number() is var value && double.IsInteger(value) && Math.Abs(value) <= int.MaxValue
        ? (int)value
        : throw Fault("is not a whole number");

    public Instant Time() => Instant.TryParse(Text(), out Instant time) && time.UnixSeconds is > -4.2e8 and < 7.3e9
        ? time
        : throw Fault("is not an ISO 8601 time between 1957 and 2200");

    /// <summary>The error for this value; <paramref name="predicate"/> says what is wrong with it.</summary>
    public BadFileException Fault(string predicate) => new(Path, $"{(Where.Length == 0 ? "it" : Where)} {predicate}", Remedy);

    /// <summary>Blanks comment lines and the fences of text pasted from Markdown, with which no line of JSON starts.</summary>
    private static string Unwrapped(string text) =>
        string.Join('\n', text.Split('\n').Select(line => line is ['#' or '`', ..] or ['/', '/', ..] ? "" : line));

    // The parser lets an escaped half of a surrogate pair through, and fails only when the text is asked for.
    private T Decoded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            throw Fault("holds text that is not valid Unicode");
        }
    }
}
