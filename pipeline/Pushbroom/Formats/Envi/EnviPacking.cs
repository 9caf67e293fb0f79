using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>The keys by which an ENVI header turns its stored values into physical ones.</summary>
internal static class EnviPacking
{
    private const string Gains = "data gain values";
    private const string Offsets = "data offset values";
    private const string ReflectanceGains = "data reflectance gain values";
    private const string ReflectanceOffsets = "data reflectance offset values";
    private const string ReflectanceDivisor = "reflectance scale factor";

    private static readonly string[] Keys = [Gains, Offsets, ReflectanceGains, ReflectanceOffsets, ReflectanceDivisor];

    // These mean nothing once the values are unpacked.
    private static readonly string[] AboutStoredValues = ["z plot range", "default stretch"];

    /// <summary>
    /// Moves the keys from the header to the encoding. Each way starts from the stored values, so the first that changes them
    /// holds.
    /// </summary>
    public static ValueEncoding Take(EnviHeader header, ValueEncoding stored, int bands)
    {
        double[] PerBand(string key, double otherwise) => List(header, key, bands) ?? [otherwise];

        ValueEncoding packed = stored.Packed(PerBand(Gains, 1), PerBand(Offsets, 0));
        packed = packed.IsScaled ? packed : stored.Packed(PerBand(ReflectanceGains, 1), PerBand(ReflectanceOffsets, 0));
        packed = packed.IsScaled || header.Number(ReflectanceDivisor) is not (> 0 and < 1e30 and var divisor)
            ? packed
            : stored with { Scale = 1 / divisor };
        string[] keys = [.. Keys.Concat(packed.IsScaled ? AboutStoredValues : []).Where(header.Fields.ContainsKey)];
        Dictionary<string, string> fields = keys.ToDictionary(key => key, key => header.Fields[key]);
        Array.ForEach(keys, key => header.Fields.Remove(key));
        return keys.Length > 0 ? packed with { EnviFields = fields } : stored;
    }

    /// <summary>Whether the values were unpacked by the keys that make reflectance.</summary>
    public static bool MakesReflectance(ValueEncoding? encoding) =>
        encoding is { IsScaled: true, EnviFields: { } fields } && !fields.ContainsKey(Gains) && !fields.ContainsKey(Offsets);

    /// <summary>Some producers give one value for all bands. Any other list that does not fit would give wrong values.</summary>
    private static double[]? List(EnviHeader header, string key, int bands)
    {
        if (EnviHeader.Unwrap(header.Fields.GetValueOrDefault(key, "")).Length == 0)
        {
            return null;
        }

        int items = EnviHeader.Items(header.Fields[key]).Length;
        double[]? values = header.TryNumbers(key, bands, out string? fault)
            ?? (header.TryNumbers(key, items, out _)?.Distinct().ToArray() is [_] same ? same : header.TryNumbers(key, 1, out _));
        return values is not null && Array.TrueForAll(values, double.IsFinite)
            ? values
            : throw header.Refusal(
                $"its '{key}' cannot be applied, since {fault ?? "one is not finite"}", "Correct or remove them.");
    }
}
