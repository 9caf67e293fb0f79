using Pushbroom.Analysis;
using Pushbroom.Cubes;

namespace Pushbroom.Mapping.Stacks;

/// <summary>What a stack says of each of its pixels, line by line. The gains are only computed when asked for.</summary>
internal sealed class PixelLayers(int samples, byte[] counts, Func<float[]> findGains)
{
    private readonly Lazy<float[]> gains = new(findGains);
    private double? overallGain;

    /// <summary>The captures that go into it.</summary>
    public byte[] Counts => counts;

    /// <summary>
    /// The reference's error over the stack's; NaN where there is no reference to compare with, or no known noise.
    /// </summary>
    public float[] Gains => gains.Value;

    public bool HasGains => Array.Exists(Gains, float.IsFinite);

    /// <summary>The share of the pixels that two or more captures go into.</summary>
    public double StackedShare => 1 - (double)(counts.AsSpan().Count((byte)0) + counts.AsSpan().Count((byte)1)) / counts.Length;

    /// <summary>The gain of those pixels together; NaN if there are none.</summary>
    public double OverallGain => overallGain ??= GainOver(Whole, leastCount: 2);

    private Region Whole => new(0, counts.Length / samples, 0, samples);

    /// <summary>
    /// A gain measured in a region of these pixels, lowered to what that region's pixels gained. Unless it answers for the region
    /// alone, it is also held to what all pixels with as many captures gained.
    /// </summary>
    public GainResult Hold(GainResult measured, bool isLocal)
    {
        Region region = measured.Baseline.Region;
        int captures = counts[(region.FirstLine + region.EndLine) / 2 * samples + (region.FirstSample + region.EndSample) / 2];
        double inRegion = GainOver(region, leastCount: 1);
        double most = isLocal ? inRegion : double.MinNumber(inRegion, GainOver(Whole, Math.Max(2, captures)));
        GainFigure Lowered(GainFigure gain, GainFigure mean)
        {
            double scale = mean.Value > most ? most / mean.Value : 1;
            return new GainFigure(gain.Value * scale, gain.Low * scale, gain.High * scale);
        }

        return measured with
        {
            Spectral = Lowered(measured.Spectral, measured.Spectral),
            Spatial = Lowered(measured.Spatial, measured.Spatial),
            SpectralByBand = [.. measured.SpectralByBand.Select(band => Lowered(band, measured.Spectral))],
            SpatialByBand = [.. measured.SpatialByBand.Select(band => Lowered(band, measured.Spatial))],
        };
    }

    /// <summary>Other pixels, each of which takes its numbers from one of these.</summary>
    public PixelLayers Picked(int newLines, int newSamples, Func<int, int, (int Line, int Sample)> source)
    {
        T[] Pick<T>(T[] layer)
        {
            var picked = new T[newLines * newSamples];
            for (int pixel = 0; pixel < picked.Length; pixel++)
            {
                (int line, int sample) = source(pixel / newSamples, pixel % newSamples);
                picked[pixel] = layer[line * samples + sample];
            }

            return picked;
        }

        return new PixelLayers(newSamples, Pick(counts), () => Pick(Gains));
    }

    /// <summary>With new lines after each one. They have the lesser count of their neighbours, and no gain.</summary>
    public PixelLayers Refined(int factor)
    {
        T[] Spread<T>(T[] layer, Func<T, T, T> between)
        {
            var spread = new T[layer.Length * factor];
            for (int pixel = 0; pixel < layer.Length; pixel++)
            {
                int first = pixel / samples * factor * samples + pixel % samples;
                T next = layer[pixel + samples < layer.Length ? pixel + samples : pixel];
                spread[first] = layer[pixel];
                for (int step = 1; step < factor; step++)
                {
                    spread[first + step * samples] = between(layer[pixel], next);
                }
            }

            return spread;
        }

        return new PixelLayers(samples, Spread(counts, Math.Min), () => Spread(Gains, (_, _) => float.NaN));
    }

    /// <summary>The error of many pixels before, over their error after. Those of unknown gain are left out.</summary>
    private double GainOver(Region region, int leastCount)
    {
        (float[] known, double sum, long pixels) = (Gains, 0, 0);
        for (int line = region.FirstLine; line < region.EndLine; line++)
        {
            for (int pixel = line * samples + region.FirstSample; pixel < line * samples + region.EndSample; pixel++)
            {
                if (counts[pixel] >= leastCount && !float.IsNaN(known[pixel]))
                {
                    (sum, pixels) = (sum + 1 / (known[pixel] * known[pixel]), pixels + 1);
                }
            }
        }

        return Math.Sqrt(pixels / sum);
    }
}
