using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Alignment;

/// <summary>One value per pixel, line by line. NaN is unknown.</summary>
internal sealed class GreyImage : IImageLines
{
    private readonly ArraySegment<float> values;
    private readonly int lines;
    private readonly int samples;

    public GreyImage(int lines, int samples)
        : this(lines, samples, new float[lines * samples])
    {
    }

    private GreyImage(int lines, int samples, ArraySegment<float> values) =>
        (this.lines, this.samples, this.values) = (lines, samples, values);

    public int Lines => lines;

    public int Samples => samples;

    public Span<float> Values
    {
        [MethodImpl(Lanes.Inline)]
        get => values;
    }

    public ref float this[int line, int sample]
    {
        [MethodImpl(Lanes.Inline)]
        get => ref Values[line * samples + sample];
    }

    /// <summary>Images of zeros in one piece of memory, which is then large enough for huge pages.</summary>
    public static GreyImage[] Several(int count, int lines, int samples)
    {
        int pixels = lines * samples;
        ArraySegment<float> all = HugePages.Aligned<float>(checked(count * pixels));
        all.AsSpan().Clear();
        var images = new GreyImage[count];
        for (int index = 0; index < count; index++)
        {
            images[index] = new GreyImage(lines, samples, all.Slice(index * pixels, pixels));
        }

        return images;
    }

    public Span<float> Line(int line) => Values.Slice(line * samples, samples);

    public GreyImage Copy()
    {
        GreyImage copy = Several(1, lines, samples)[0];
        Values.CopyTo(copy.Values);
        return copy;
    }

    public void CopyLine(int line, Span<float> copy) => Line(line).CopyTo(copy);

    /// <summary>A quantile of about 10,000 evenly spread pixels, of those that lie above a value.</summary>
    public double Quantile(double quantile, float above = float.NegativeInfinity)
    {
        int step = Values.Length / 10_000 | 1;
        using var scratch = new Scratch<double>(Values.Length / step);
        Span<double> spread = scratch.Span;
        for (int i = 0; i < spread.Length; i++)
        {
            spread[i] = Values[i * step] > above ? Values[i * step] : double.NaN;
        }

        return Statistics.Quantile(spread, quantile);
    }

    /// <summary>Makes some pixels unknown, and returns what they held.</summary>
    public TakenValues TakeOut(int[] pixels)
    {
        float[] taken = new float[pixels.Length];
        for (int index = 0; index < pixels.Length; index++)
        {
            (taken[index], Values[pixels[index]]) = (Values[pixels[index]], float.NaN);
        }

        return new TakenValues(pixels, taken);
    }

    [MethodImpl(Lanes.Hot)]
    public void Add(GreyImage other)
    {
        for (int pixel = 0; pixel < Values.Length; pixel++)
        {
            Values[pixel] += other.Values[pixel];
        }
    }

    /// <summary>The mean of the square that reaches so far each way, with zeros beyond the edges. NaN spreads.</summary>
    public GreyImage BoxMean(int reach)
    {
        float[] weights = new float[2 * reach + 1];
        Array.Fill(weights, 1f / weights.Length);
        float[] padded = new float[samples + 2 * reach];
        var mean = new GreyImage(lines, samples);
        for (int line = 0; line < lines; line++)
        {
            (int first, int end) = (Math.Max(0, line - reach), Math.Min(lines, line + reach + 1));
            LineFilter.Apply(
                Values[(first * samples)..], samples, weights.AsSpan(0, end - first), padded.AsSpan(reach, samples));
            LineFilter.Apply(padded, 1, weights, mean.Line(line));
        }

        return mean;
    }

    /// <summary>Makes each pixel a Gaussian mean of its known neighbours. Unknown ones stay unknown and do not spread.</summary>
    public void Blur(double sigmaPx)
    {
        int reach = (int)Math.Ceiling(2 * sigmaPx);
        float[] weights = new float[2 * reach + 1];
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = (float)Math.Exp(-0.5 * Math.Pow((i - reach) / sigmaPx, 2));
        }

        int width = Lanes.RoundUp(samples);
        (float[] padded, float[] blurred) = (new float[width + 2 * reach], new float[width]);
        Array.Fill(padded, float.NaN);

        // The latest lines, blurred across. The middle one is the next to be finished.
        float[] window = new float[weights.Length * width];
        Array.Fill(window, float.NaN);
        for (int line = 0; line < lines + reach; line++)
        {
            window.AsSpan(width).CopyTo(window);
            Span<float> newest = window.AsSpan(window.Length - width);
            newest.Fill(float.NaN);
            if (line < lines)
            {
                Line(line).CopyTo(padded.AsSpan(reach));
                KnownMean.Apply(padded, 1, weights, newest);
            }

            if (line >= reach)
            {
                KnownMean.Apply(window, width, weights, blurred);
                blurred.AsSpan(0, samples).CopyTo(Line(line - reach));
            }
        }
    }
}
