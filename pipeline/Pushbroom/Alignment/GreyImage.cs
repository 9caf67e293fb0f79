using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Alignment;

/// <summary>One value per pixel, line by line. NaN is unknown.</summary>
internal sealed class GreyImage(int lines, int samples)
{
    public int Lines => lines;

    public int Samples => samples;

    public float[] Values { get; } = new float[lines * samples];

    public ref float this[int line, int sample]
    {
        [MethodImpl(Lanes.Inline)]
        get => ref Values[line * samples + sample];
    }

    public Span<float> Line(int line) => Values.AsSpan(line * samples, samples);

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

    /// <summary>A copy in which some pixels are unknown.</summary>
    public GreyImage Without(bool[] isHidden)
    {
        var rest = new GreyImage(lines, samples);
        Parallelism.For(lines, [MethodImpl(Lanes.Hot)] (line) =>
        {
            for (int pixel = line * samples; pixel < (line + 1) * samples; pixel++)
            {
                rest.Values[pixel] = isHidden[pixel] ? float.NaN : Values[pixel];
            }
        });
        return rest;
    }

    /// <summary>The mean of each cell of a grid that lies inside the image; unknown where over a quarter of it is.</summary>
    public GreyImage Binned(PixelGrid grid)
    {
        var binned = new GreyImage(grid.Lines, grid.Samples);
        Parallelism.For(grid.Lines, row => BinRow(grid, row, binned.Line(row)));
        return binned;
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
                Values.AsSpan(first * samples), samples, weights.AsSpan(0, end - first), padded.AsSpan(reach, samples));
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

        int width = (samples + Lanes.Floats - 1) / Lanes.Floats * Lanes.Floats;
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

    /// <summary>Cubic convolution, with the edge pixels repeated. Unknown outside the image or beside an unknown pixel.</summary>
    [MethodImpl(Lanes.Hot)]
    public float At(PixelPosition position)
    {
        if (!(position.Line >= 0 && position.Line <= lines - 1 && position.Sample >= 0 && position.Sample <= samples - 1))
        {
            return float.NaN;
        }

        (int line, int sample) = ((int)position.Line, (int)position.Sample);
        var down = TapWeights.Cubic((float)(position.Line - line));
        var across = TapWeights.Cubic((float)(position.Sample - sample));
        return down.Apply(
            AlongLine(Math.Max(line - 1, 0), sample, across),
            AlongLine(line, sample, across),
            AlongLine(Math.Min(line + 1, lines - 1), sample, across),
            AlongLine(Math.Min(line + 2, lines - 1), sample, across));
    }

    [MethodImpl(Lanes.Hot)]
    private void BinRow(PixelGrid grid, int row, Span<float> cells)
    {
        for (int column = 0; column < cells.Length; column++)
        {
            (float sum, int known) = (0, 0);
            for (int line = row * grid.LinesPerPixel; line < (row + 1) * grid.LinesPerPixel; line++)
            {
                foreach (float value in Line(line).Slice(column * grid.SamplesPerPixel, grid.SamplesPerPixel))
                {
                    (sum, known) = float.IsNaN(value) ? (sum, known) : (sum + value, known + 1);
                }
            }

            cells[column] = 4 * known >= 3 * grid.LinesPerPixel * grid.SamplesPerPixel ? sum / known : float.NaN;
        }
    }

    [MethodImpl(Lanes.Inline)]
    private float AlongLine(int line, int sample, TapWeights weights) => weights.Apply(
        this[line, Math.Max(sample - 1, 0)],
        this[line, sample],
        this[line, Math.Min(sample + 1, samples - 1)],
        this[line, Math.Min(sample + 2, samples - 1)]);
}
