using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>One of the other captures of a stack, with its brightness match and its weight in each band.</summary>
internal sealed record StackLayer(Overlay Overlay, BrightnessMatch[] Matches, double[] Weights);

/// <summary>The weighted mean of a reference and its layers, computed as it is read. It does not own the captures.</summary>
internal sealed class StackedCube(CubeInfo info, Cube reference, StackLayer[] layers) : Cube(info)
{
    private readonly float[] gains = Joined(layers, (layer, band) => layer.Matches[band].Gain);
    private readonly float[] offsets = Joined(layers, (layer, band) => layer.Matches[band].Offset);
    private readonly float[] weights = Joined(layers, (layer, band) => layer.Weights[band]);
    private readonly int[] usableBands = info.UsableBands();

    public override void Read(LineBlock block)
    {
        reference.Read(block);
        int length = block.Values.Length;
        using var spectra = new Scratch<float>(checked(length * layers.Length));
        for (int i = 0; i < layers.Length; i++)
        {
            layers[i].Overlay.Read(block.FirstLine, block.Lines, spectra.Span.Slice(i * length, length));
        }

        List<int> replaced = BlankReplaceable(block);
        WeightedMean.Stack(block.Values, block.Bands, spectra.Span, new LayerTerms(gains, offsets, weights));
        foreach (int pixel in replaced)
        {
            // A band that is bad in the other captures stays missing.
            ReadOnlySpan<float> spectrum = block.Values.Slice(pixel * block.Bands, block.Bands);
            block.Quality[pixel] = LineBlock.LacksAny(spectrum, usableBands) ? PixelQuality.Invalid : PixelQuality.Good;
        }
    }

    /// <summary>How many captures go into each pixel, given the reference's flags.</summary>
    public byte[] CountCaptures(PixelQuality[] referenceQuality)
    {
        byte[] counts = new byte[referenceQuality.Length];
        for (int pixel = 0; pixel < counts.Length; pixel++)
        {
            int others = CountLayers(pixel);
            bool keepsOwn = referenceQuality[pixel] == PixelQuality.Good
                || (referenceQuality[pixel] == PixelQuality.Saturated && others == 0);
            counts[pixel] = (byte)(others + (keepsOwn ? 1 : 0));
        }

        return counts;
    }

    private static float[] Joined(StackLayer[] layers, Func<StackLayer, int, double> term)
    {
        int bands = layers[0].Weights.Length;
        float[] joined = new float[layers.Length * bands];
        for (int i = 0; i < joined.Length; i++)
        {
            joined[i] = (float)term(layers[i / bands], i % bands);
        }

        return joined;
    }

    private int CountLayers(int pixel)
    {
        int count = 0;
        foreach (StackLayer layer in layers)
        {
            count += layer.Overlay.IsUsed[pixel] ? 1 : 0;
        }

        return count;
    }

    /// <summary>Takes the reference out of its flagged pixels where another capture can stand in, and lists those.</summary>
    private List<int> BlankReplaceable(LineBlock block)
    {
        var replaced = new List<int>();
        ReadOnlySpan<PixelQuality> quality = block.Quality;
        for (int pixel = 0; pixel < quality.Length; pixel++)
        {
            if (quality[pixel] != PixelQuality.Good && CountLayers(block.FirstLine * block.Samples + pixel) > 0)
            {
                block.Values.Slice(pixel * block.Bands, block.Bands).Fill(float.NaN);
                replaced.Add(pixel);
            }
        }

        return replaced;
    }
}
