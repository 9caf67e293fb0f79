using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Reports;

/// <summary>
/// A stretch that keeps water readable beside cloud. Each channel's darkest values set its black, which takes out most haze,
/// and its brightest its white; one curve for all three then lifts the scene's darker half and compresses the highlights.
/// </summary>
internal sealed class ToneCurve
{
    private const int MostSamples = 8000;
    private const double LevelOfMedian = 0.42;

    // Black lies about this share of the way to the median below the darkest values, so that they keep some tone.
    private const double BlackMargin = 0.4;
    private const double MostKeptHaze = 0.3;

    private readonly float[] black = new float[3];
    private readonly float[] white = new float[3];
    private readonly float knee;

    /// <summary>Fits the curve to red, green and blue planes of equal length, in which NaN is no-data.</summary>
    public ToneCurve(Memory<float>[] planes)
    {
        Levels[] channels = Array.ConvertAll(planes, plane => Levels.Of(plane.Span));

        // The same share of each channel's darkest value is kept, so dark water keeps its hue.
        double haze = channels.Sum(channel => Math.Max(0, channel.Dark));
        double spread = channels.Sum(channel => channel.Median - channel.Dark);
        double keptHaze = haze > 0 ? Math.Min(MostKeptHaze, BlackMargin * spread / haze) : 0;
        double median = 0;
        for (int channel = 0; channel < 3; channel++)
        {
            Levels levels = channels[channel];
            double low = levels.Dark - keptHaze * Math.Max(0, levels.Dark);
            double range = Math.Max(levels.Bright - low, Math.Max(1e-6 * Math.Abs(low), 1e-30));
            (black[channel], white[channel]) = ((float)low, (float)(low + range));
            median += (levels.Median - low) / range / 3;
        }

        knee = (float)Math.Clamp(median * (1 - LevelOfMedian) / (LevelOfMedian * (1 - median)), 0.03, 1);
    }

    /// <summary>The levels of one channel: 0 is red.</summary>
    public void ToLevels(int channel, ReadOnlySpan<float> values, Span<byte> levels) =>
        Stretch.ToLevels(values, black[channel], white[channel], knee, levels);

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

    private sealed record Levels(double Dark, double Median, double Bright)
    {
        public static Levels Of(ReadOnlySpan<float> plane)
        {
            double[] sorted = SortedSample(plane);
            double Quantile(double share) => sorted.Length == 0 ? 0 : sorted[(int)(share * (sorted.Length - 1))];
            return new Levels(Quantile(0.005), Quantile(0.5), Quantile(0.998));
        }
    }
}
