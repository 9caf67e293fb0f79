using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>JSON is built as nodes: keys stay explicit, and reflection would cost a tenth of a second at start-up.</summary>
internal static class Json
{
    /// <summary>A number, or null where it does not exist.</summary>
    public static JsonNode? Number(double? value) =>
        value is { } number && double.IsFinite(number) ? JsonValue.Create(number) : null;

    public static JsonArray Numbers(params IEnumerable<double> values)
    {
        var array = new JsonArray();
        foreach (double value in values)
        {
            array.Add(Number(value));
        }

        return array;
    }

    public static JsonArray Strings(IEnumerable<string> values) => Array(values, value => JsonValue.Create(value));

    /// <summary>Sets <c>warnings</c> to the texts, and <c>warning_kinds</c> to their kinds in the same order.</summary>
    public static JsonObject WithWarnings(this JsonObject json, IReadOnlyList<Warning> warnings)
    {
        json["warnings"] = Strings(warnings.Texts());
        json["warning_kinds"] = Strings(warnings.Select(warning => warning.Kind));
        return json;
    }

    /// <summary>Reads what <see cref="WithWarnings"/> wrote. The first release wrote no kinds.</summary>
    public static Warning[] Warnings(this JsonSource json)
    {
        IReadOnlyList<string> texts = json.Find("warnings")?.Items(text => text.Text()) ?? [];
        IReadOnlyList<string> kinds = json.Find("warning_kinds")?.Items(kind => kind.Text()) ?? [];
        return [.. texts.Select((text, index) => new Warning(kinds.ElementAtOrDefault(index) ?? Warning.OtherKind, text))];
    }

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => new([.. items.Select(convert)]);

    public static JsonArray Vector(Vector3D vector) => Numbers(vector.X, vector.Y, vector.Z);

    public static JsonArray Quaternion(Rotation rotation) => Numbers(rotation.W, rotation.X, rotation.Y, rotation.Z);

    /// <summary>Indented text that ends in a new line. It is not escaped for use inside HTML.</summary>
    public static string Format(JsonNode node)
    {
        using var text = new MemoryStream();
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var writer = new Utf8JsonWriter(text, options))
        {
            node.WriteTo(writer);
        }

        return System.Text.Encoding.UTF8.GetString(text.GetBuffer(), 0, (int)text.Length) + "\n";
    }
}
