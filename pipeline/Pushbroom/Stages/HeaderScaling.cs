using System.Globalization;
using System.Numerics.Tensors;
using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>
/// Applies the gain and offset of each band by which an ENVI header turns its stored values into radiance. They are otherwise
/// carried along unapplied, which they cannot be once the bands or the quantity change.
/// </summary>
internal sealed class HeaderScaling : IStage
{
    private const string GainsKey = "data gain values";
    private const string OffsetsKey = "data offset values";

    private static readonly string[] AboutStoredValues =
    [
        GainsKey, OffsetsKey, "data reflectance gain values", "data reflectance offset values", "reflectance scale factor",
        "z plot range", "default stretch",
    ];

    public string Description => "apply the header's gains and offsets";

    /// <summary>The header's fields without those that describe the values as stored.</summary>
    public static Dictionary<string, string> OtherFields(CubeInfo info) =>
        info.HeaderFields.Where(field => !AboutStoredValues.Contains(field.Key)).ToDictionary();

    /// <summary>Returns the input itself where the header has neither.</summary>
    public Cube Apply(Cube input)
    {
        (float[]? gains, float[]? offsets) = (PerBand(input.Info, GainsKey), PerBand(input.Info, OffsetsKey));
        if (gains is null && offsets is null)
        {
            return input;
        }

        CubeInfo scaled = input.Info with { HeaderFields = OtherFields(input.Info), SaturationLevel = null };
        return DerivedCube.InPlace(this, input, scaled, block => Scale(block, gains, offsets));
    }

    private static void Scale(LineBlock block, float[]? gains, float[]? offsets)
    {
        for (int start = 0; start < block.Values.Length; start += block.Bands)
        {
            Span<float> spectrum = block.Values.Slice(start, block.Bands);
            if (gains is not null)
            {
                TensorPrimitives.Multiply(spectrum, gains, spectrum);
            }

            if (offsets is not null)
            {
                TensorPrimitives.Add(spectrum, offsets, spectrum);
            }
        }
    }

    private static float[]? PerBand(CubeInfo info, string key)
    {
        if (!info.HeaderFields.TryGetValue(key, out string? list))
        {
            return null;
        }

        float[] values = Array.ConvertAll(
            list.Split(['{', '}', ',', ' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries),
            item => float.TryParse(item, CultureInfo.InvariantCulture, out float value) ? value : float.NaN);
        if (values.Length == 0 || !Array.TrueForAll(values, float.IsFinite))
        {
            throw info.Refusal($"its '{key}' are not all numbers", "Correct or remove them in the header.");
        }

        // Some producers give one value for all bands.
        if (Array.TrueForAll(values, value => value == values[0]))
        {
            return [.. Enumerable.Repeat(values[0], info.Shape.Bands)];
        }

        return values.Length == info.Shape.Bands
            ? values
            : throw info.Refusal($"its '{key}' are not one for each band", "Correct or remove them in the header.");
    }
}
