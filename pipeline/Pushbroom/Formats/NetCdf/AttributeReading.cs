using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Formats.NetCdf;

/// <summary>Looks attributes up by any of their known names, in any letter case and however they were stored.</summary>
internal static class AttributeReading
{
    public static object? Value(this OrderedDictionary<string, object> attributes, params ReadOnlySpan<string> names)
    {
        foreach (string name in names)
        {
            foreach ((string key, object value) in attributes)
            {
                if (key.Equals(name, StringComparison.OrdinalIgnoreCase))
                {
                    return value;
                }
            }
        }

        return null;
    }

    public static string? Text(this OrderedDictionary<string, object> attributes, params ReadOnlySpan<string> names) =>
        attributes.Value(names) as string;

    public static double[]? Numbers(this OrderedDictionary<string, object> attributes, params ReadOnlySpan<string> names) =>
        attributes.Value(names) is { } value ? NumericArrays.ToDoubles(value) : null;

    public static double? Number(this OrderedDictionary<string, object> attributes, params ReadOnlySpan<string> names) =>
        attributes.Numbers(names) is [var first, ..] && double.IsFinite(first) ? first : null;

    public static string[]? Texts(this OrderedDictionary<string, object> attributes, string name) =>
        attributes.Value(name) switch { string[] texts => texts, string text => text.Split('\n'), _ => null };
}
