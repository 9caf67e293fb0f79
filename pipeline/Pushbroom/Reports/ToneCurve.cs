using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Reports;

/// <summary>
/// A stretch that keeps water readable beside cloud. Each channel's darkest values set its black, which takes out the haze,
/// and its brightest its white; one curve for all three then lifts the scene's darker half and compresses the highlights.
/// </summary>
internal sealed class ToneCurve
{
    private const int MostSamples = 8000;
    private const double LevelOfMedian = 0.42;

    // Black lies this share of the way to the median below the darkest values, so that they keep some tone.
    private const double BlackMargin = 0.12;

    private readonly float[] black = new float[3];
    private readonly float[] white = new float[3];
    private readonly float knee;

    /// <summary>Fits the curve to red, green and blue planes of equal length, in which NaN is no-data.</summary>
    public ToneCurve(Memory<float>[] planes)
    {
        double median = 0;
        for (int channel = 0; channel < 3; channel++)
        {
            double[] sorted = SortedSample(planes[channel].Span);
            double Quantile(double share) => sorted.Length == 0 ? 0 : sorted[(int)(share * (sorted.Length - 1))];

            double low = Quantile(0.005) - BlackMargin * (Quantile(0.5) - Quantile(0.005));
            double range = Math.Max(Quantile(0.998) - low, Math.Max(1e-6 * Math.Abs(low), 1e-30));
            (black[channel], white[channel]) = ((float)low, (float)(low + range));
            median += (Quantile(0.5) - low) / range / 3;
        }

        knee = (float)Math.Clamp(median * (1 - LevelOfMedian) / (LevelOfMedian * (1 - median)), 0.03, 1);
    }

    /// <summary>The planes as RGBA. A pixel with no data in any of them is transparent.</summary>
    public uint[] ToPixels(Memory<float>[] planes)
    {
        const int Step = 1 << 14;
        uint[] pixels = HugePages.Allocate<uint>(planes[0].Length);
        Array.Clear(pixels);
        byte[] levels = new byte[Step];
        for (int start = 0; start < pixels.Length; start += Step)
        {
            int count = Math.Min(Step, pixels.Length - start);
            for (int channel = 0; channel < 3; channel++)
            {
                ReadOnlySpan<float> values = planes[channel].Span.Slice(start, count);
                Stretch.ToLevels(values, black[channel], white[channel], knee, levels.AsSpan(0, count));
                Interleave(values, levels, channel, pixels.AsSpan(start, count));
            }
        }

        return pixels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Interleave(ReadOnlySpan<float> values, byte[] levels, int channel, Span<uint> pixels)
    {
        const uint Opaque = 0xFF000000;
        for (int i = 0; i < pixels.Length; i++)
        {
            pixels[i] |= float.IsNaN(values[i]) ? 0 : Opaque | (uint)levels[i] << (8 * channel);
        }
    }

    private static double[] SortedSample(ReadOnlySpan<float> plane)
    {
        // Steps of the golden ratio spread evenly over a picture of any width.
        int count = Math.Min(plane.Length, MostSamples);
        double[] sample = new double[count];
        int kept = 0;
        for (int i = 0; i < count; i++)
        {
            float value = plane[count == plane.Length ? i : (int)(i * 0.6180339887498949 % 1 * plane.Length)];
            sample[kept] = value;
            kept += float.IsFinite(value) ? 1 : 0;
        }

        sample = sample[..kept];
        Array.Sort(sample);
        return sample;
    }
}
