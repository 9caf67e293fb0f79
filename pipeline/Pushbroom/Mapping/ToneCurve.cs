using MathNet.Numerics.Statistics;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping;

/// <summary>
/// A stretch that keeps water readable beside cloud. Each channel's darkest values set its black, which takes out most haze,
/// and its brightest its white; one curve for all three then lifts the clear ground and compresses the highlights.
/// </summary>
internal sealed class ToneCurve
{
    private const int MostSamples = 8000;
    private const double TypicalLevel = 0.42;
    private const double LeastKnee = 0.04;

    // Black lies about this share of the way to the typical value below the darkest, so that those keep some tone.
    private const double BlackMargin = 0.4;
    private const double LeastKeptHaze = 0.15;
    private const double MostKeptHaze = 0.3;

    // Seen through the atmosphere, in blue and in multiples of the darkest value: clear ground lies below the first, and
    // nothing below the second is white.
    private const double BrightestGround = 3;
    private const double DimmestWhite = 2.5;

    private readonly float[] black = new float[3];
    private readonly float[] white = new float[3];
    private readonly float knee;

    /// <summary>Fits the curve to red, green and blue planes of equal length, in which NaN is no-data.</summary>
    public ToneCurve(Memory<float>[] planes)
    {
        double[][] samples = [Sample(planes[0].Span), Sample(planes[1].Span), Sample(planes[2].Span)];
        Levels[] channels = Array.ConvertAll(samples, Levels.Of);
        bool isHazy = IsHazy(red: channels[0], blue: channels[2]);
        channels = isHazy ? ThroughHaze(channels, samples) : channels;

        // The same share of each channel's darkest value is kept, so dark water keeps its hue.
        double haze = 0, spread = 0;
        foreach (Levels levels in channels)
        {
            haze += Math.Max(0, levels.Dark);
            spread += levels.Typical - levels.Dark;
        }

        double keptHaze = haze > 0 ? Math.Clamp(BlackMargin * spread / haze, isHazy ? LeastKeptHaze : 0, MostKeptHaze) : 0;
        double typical = 0;
        for (int channel = 0; channel < 3; channel++)
        {
            Levels levels = channels[channel];
            double low = levels.Dark - keptHaze * Math.Max(0, levels.Dark);
            double range = Math.Max(levels.Bright - low, Math.Max(1e-6 * Math.Abs(low), 1e-30));
            (black[channel], white[channel]) = ((float)low, (float)(low + range));
            typical += (levels.Typical - low) / range / 3;
        }

        knee = (float)Math.Clamp(typical * (1 - TypicalLevel) / (TypicalLevel * (1 - typical)), LeastKnee, 1);
    }

    /// <summary>The levels of one channel: 0 is red.</summary>
    public void ToLevels(int channel, ReadOnlySpan<float> values, Span<byte> levels) =>
        Stretch.ToLevels(values, black[channel], white[channel], knee, levels);

    /// <summary>The planes as RGBA. A pixel that none of them has data for is transparent.</summary>
    public void ToPixels(Memory<float>[] planes, Span<uint> pixels)
    {
        const int Step = 1 << 14;
        pixels.Clear();
        byte[] levels = new byte[Step];
        for (int start = 0; start < pixels.Length; start += Step)
        {
            int count = Math.Min(Step, pixels.Length - start);
            for (int channel = 0; channel < 3; channel++)
            {
                ReadOnlySpan<float> values = planes[channel].Span.Slice(start, count);
                ToLevels(channel, values, levels.AsSpan(0, count));
                Interleave(values, levels, channel, pixels.Slice(start, count));
            }
        }
    }

    /// <summary>The atmosphere's own light is blue, and no cloud outshines it much more than tenfold.</summary>
    private static bool IsHazy(Levels red, Levels blue) =>
        red.Dark > 0 && blue.DarkShare > 0.05 && blue.DarkShare > 1.5 * red.DarkShare;

    /// <summary>The haze is a yardstick: it tells cloud from ground, and whether the brightest thing in sight is white.</summary>
    private static Levels[] ThroughHaze(Levels[] channels, double[][] samples)
    {
        (Levels red, Levels green, Levels blue) = (channels[0], channels[1], channels[2]);
        double clearShare = (double)samples[2].Count(value => value <= BrightestGround * blue.Dark) / samples[2].Length;
        double headroom = Math.Max(1, DimmestWhite * blue.DarkShare);

        // Without water the darkest things are plants. Haze has no bump in the green, so theirs is not taken for it.
        double greenHaze = 1.1 * green.Bright * Math.Sqrt(red.DarkShare * blue.DarkShare);
        Levels[] hazes = [red, green with { Dark = Math.Min(green.Dark, greenHaze) }, blue];

        // The mean lies between sea and land, where the median would serve one and bleach or blacken the other.
        double ClearMean(double[] sample) => MeanOfLeast(sample, (int)Math.Ceiling(clearShare * sample.Length));

        return [.. hazes.Select((levels, channel) =>
            levels with { Typical = ClearMean(samples[channel]), Bright = headroom * levels.Bright })];
    }

    private static double Quantile(double[] sample, double share) =>
        sample.Length == 0 ? 0 : ArrayStatistics.OrderStatisticInplace(sample, 1 + (int)(share * (sample.Length - 1)));

    private static double MeanOfLeast(double[] sample, int count)
    {
        if (count == 0)
        {
            return 0;
        }

        double greatest = ArrayStatistics.OrderStatisticInplace(sample, count), shortfall = 0;
        foreach (double value in sample)
        {
            shortfall += Math.Max(0, greatest - value);
        }

        return greatest - shortfall / count;
    }

    private static void Interleave(ReadOnlySpan<float> values, byte[] levels, int channel, Span<uint> pixels)
    {
        const uint Opaque = 0xFF000000;
        for (int i = 0; i < pixels.Length; i++)
        {
            pixels[i] |= float.IsNaN(values[i]) ? 0 : Opaque | (uint)levels[i] << (8 * channel);
        }
    }

    /// <summary>Some thousands of a plane's finite values.</summary>
    public static double[] Sample(ReadOnlySpan<float> plane)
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

        return sample[..kept];
    }

    private sealed record Levels(double Dark, double Typical, double Bright)
    {
        public double DarkShare => Bright > 0 ? Dark / Bright : 0;

        public static Levels Of(double[] sample) => new(Quantile(sample, 0.005), Quantile(sample, 0.5), Quantile(sample, 0.998));
    }
}
