using System.Globalization;
using System.Numerics.Tensors;
using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>The gain and offset of each band by which an ENVI header turns its stored values into radiance.</summary>
internal sealed class HeaderScaling(float[]? gains, float[]? offsets)
{
    /// <summary>It changes nothing where the header has neither.</summary>
    public static HeaderScaling Of(CubeInfo info) => new(PerBand(info, "data gain values"), PerBand(info, "data offset values"));

    public void Apply(LineBlock block)
    {
        for (int start = 0; (gains ?? offsets) is not null && start < block.Values.Length; start += block.Bands)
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

        // One value for all bands still holds after bands were selected or binned.
        if (Array.TrueForAll(values, value => value == values[0]))
        {
            return [.. Enumerable.Repeat(values[0], info.Shape.Bands)];
        }

        return values.Length == info.Shape.Bands && !info.HasAlteredBands
            ? values
            : throw info.Refusal($"its '{key}' are not one for each band", "Correct them, or make reflectance of all its bands.");
    }
}
