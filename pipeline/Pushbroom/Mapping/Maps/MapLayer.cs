using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Kernels;
using Pushbroom.Mapping.Stacks;

namespace Pushbroom.Mapping.Maps;

/// <summary>The bands of a capture that a map shows, each readable by itself.</summary>
internal interface IPlaneSource
{
    /// <summary>A window of one plane, line by line. Called from several threads at once.</summary>
    void Read(int plane, Region window, Span<float> values);
}

/// <summary>One capture's part in a map.</summary>
/// <param name="Mesh">Where it lies.</param>
/// <param name="Planes">What it shows.</param>
/// <param name="Shape">Its size.</param>
/// <param name="Bins">The pixels that are averaged first, so that a map coarser than the capture skips none.</param>
internal sealed record MapLayer(GroundMesh Mesh, IPlaneSource Planes, CubeShape Shape, PixelGrid Bins)
{
    private const int ValuesPerRead = 1 << 18;

    // Not zero, so that a capture that yields still fills what the other lacks.
    private const float YieldingWeight = 1e-12f;

    /// <summary>Masks of its pixels in which another capture is to show alone.</summary>
    public bool[][] Yields { get; init; } = [];

    /// <summary>Whether its values are classes. A cell then takes that of one pixel, and of one capture.</summary>
    public bool HoldsLabels { get; init; }

    /// <summary>For each plane, what makes it as bright as the capture it was registered on; null leaves it as it is.</summary>
    public BrightnessMatch[]? Matches { get; init; }

    /// <summary>A weight that falls to nothing at every edge of a capture leaves no step where it ends inside another.</summary>
    [MethodImpl(Lanes.Inline)]
    public static float Feather(CubeShape shape, float line, float sample)
    {
        static float Along(float position, int count) =>
            Math.Max(1e-3f, Math.Min(position + 0.5f, count - 0.5f - position)) / count;

        return Along(line, shape.Lines) * Along(sample, shape.Samples);
    }

    /// <summary>Bins no larger than a cell. The last may be incomplete. Classes are not averaged.</summary>
    public static PixelGrid BinsFor(CubeInfo info, double resolutionM)
    {
        (CubeShape shape, GroundSampling sampling) = (info.Shape, GroundSampling.Of(info.Geolocation!)!);
        resolutionM = info.Quantity == Quantity.Classes ? 0 : resolutionM;
        int lines = (int)Math.Clamp(resolutionM / sampling.AlongM, 1, shape.Lines);
        int samples = (int)Math.Clamp(resolutionM / sampling.AcrossM, 1, shape.Samples);
        return new PixelGrid((shape.Lines - 1) / lines + 1, (shape.Samples - 1) / samples + 1, 0, 0, lines, samples);
    }

    /// <summary>Values of one of its planes, as the map shows them.</summary>
    public float[] Matched(int plane, float[] values) =>
        Matches?[plane] is { } match ? Array.ConvertAll(values, value => (float)match.Apply(value)) : values;

    /// <summary>Adds weight × value and weight to the cells of a tile that it covers, for consecutive bands.</summary>
    public void Add(MapGrid tile, int firstBand, TileSums sums)
    {
        using var pixels = new Scratch<SourcePoint>(TileSums.Cells);
        if (!Mesh.Locate(tile, pixels.Span))
        {
            return;
        }

        using var allTaps = new Scratch<Tap>(TileSums.Cells);
        Span<Tap> taps = allTaps.Span[..FindTaps(pixels.Span, allTaps.Span, out Region window)];
        using var plane = new Scratch<float>(window.Lines * window.Samples);
        for (int band = 0; band < sums.Bands; band++)
        {
            ReadBinned(firstBand + band, window, plane.Span);
            if (Matches?[firstBand + band] is { } match)
            {
                TensorPrimitives.Multiply(plane.Span, (float)match.Gain, plane.Span);
                TensorPrimitives.Add(plane.Span, (float)match.Offset, plane.Span);
            }

            if (HoldsLabels)
            {
                Choose(taps, plane.Span, window, sums.Values(band), sums.Weights(band));
            }
            else
            {
                Accumulate(taps, plane.Span, window, sums.Values(band), sums.Weights(band));
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Accumulate(
        ReadOnlySpan<Tap> taps, ReadOnlySpan<float> plane, Region window, Span<float> sums, Span<float> weights)
    {
        foreach (ref readonly Tap tap in taps)
        {
            float value = tap.Interpolate(plane, window);
            if (!float.IsNaN(value))
            {
                sums[tap.Cell] += tap.Weight * value;
                weights[tap.Cell] += tap.Weight;
            }
        }
    }

    /// <summary>The capture of most weight holds, and any class holds over none.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Choose(
        ReadOnlySpan<Tap> taps, ReadOnlySpan<float> plane, Region window, Span<float> labels, Span<float> weights)
    {
        foreach (ref readonly Tap tap in taps)
        {
            float label = tap.Nearest(plane, window);
            float weight = label == 0 ? YieldingWeight * tap.Weight : tap.Weight;
            if (!float.IsNaN(label) && weight > weights[tap.Cell])
            {
                (labels[tap.Cell], weights[tap.Cell]) = (label, weight);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void AddToBins(ReadOnlySpan<float> line, int samplesPerBin, Span<float> sums, Span<float> counts)
    {
        for (int bin = 0, sample = 0; bin < sums.Length; bin++)
        {
            for (int end = Math.Min(line.Length, sample + samplesPerBin); sample < end; sample++)
            {
                if (!float.IsNaN(line[sample]))
                {
                    (sums[bin], counts[bin]) = (sums[bin] + line[sample], counts[bin] + 1);
                }
            }
        }
    }

    /// <summary>Returns their number, and the bins that they read.</summary>
    [MethodImpl(Lanes.Hot)]
    private int FindTaps(ReadOnlySpan<SourcePoint> pixels, Span<Tap> taps, out Region window)
    {
        (int count, int top, int bottom, int left, int right) = (0, int.MaxValue, 0, int.MaxValue, 0);
        for (int cell = 0; cell < pixels.Length; cell++)
        {
            (float line, float sample) = pixels[cell];
            if (!float.IsNaN(line))
            {
                PixelPosition bin = Bins.FromParent(new PixelPosition(line, sample));
                double row = Math.Clamp(bin.Line, 0, Bins.Lines - 1);
                double column = Math.Clamp(bin.Sample, 0, Bins.Samples - 1);
                taps[count++] = new Tap(cell, row, column, WeightAt(line, sample));
                (top, bottom) = (Math.Min(top, (int)row), Math.Max(bottom, (int)row));
                (left, right) = (Math.Min(left, (int)column), Math.Max(right, (int)column));
            }
        }

        window = new Region(top, Math.Min(bottom + 2, Bins.Lines), left, Math.Min(right + 2, Bins.Samples));
        return count;
    }

    [MethodImpl(Lanes.Inline)]
    private float WeightAt(float line, float sample)
    {
        float weight = Feather(Shape, line, sample);
        int row = Math.Clamp((int)(line + 0.5f), 0, Shape.Lines - 1);
        int column = Math.Clamp((int)(sample + 0.5f), 0, Shape.Samples - 1);
        foreach (bool[] yields in Yields)
        {
            if (yields[row * Shape.Samples + column])
            {
                return YieldingWeight * weight;
            }
        }

        return weight;
    }

    private void ReadBinned(int plane, Region bins, Span<float> means)
    {
        if (Bins is { LinesPerPixel: 1, SamplesPerPixel: 1 })
        {
            Planes.Read(plane, bins, means);
            return;
        }

        (int firstLine, int endLine) =
            (bins.FirstLine * Bins.LinesPerPixel, Math.Min(bins.EndLine * Bins.LinesPerPixel, Shape.Lines));
        (int left, int right) =
            (bins.FirstSample * Bins.SamplesPerPixel, Math.Min(bins.EndSample * Bins.SamplesPerPixel, Shape.Samples));
        int linesPerRead = Math.Max(1, ValuesPerRead / (right - left));
        using var values = new Scratch<float>(linesPerRead * (right - left));
        using var counts = new Scratch<float>(means.Length);
        means.Clear();
        counts.Span.Clear();
        for (int line = firstLine; line < endLine; line++)
        {
            int offset = (line - firstLine) % linesPerRead;
            if (offset == 0)
            {
                Planes.Read(plane, new Region(line, Math.Min(line + linesPerRead, endLine), left, right), values.Span);
            }

            int start = (line - firstLine) / Bins.LinesPerPixel * bins.Samples;
            ReadOnlySpan<float> row = values.Span.Slice(offset * (right - left), right - left);
            AddToBins(row, Bins.SamplesPerPixel, means.Slice(start, bins.Samples), counts.Span[start..]);
        }

        TensorPrimitives.Divide(means, counts.Span, means);
    }

    /// <summary>A cell, where it lies among the bins, and the capture's weight there.</summary>
    private readonly struct Tap(int cell, double row, double column, float weight)
    {
        public readonly int Cell = cell;
        public readonly float Weight = weight;

        private readonly int top = (int)row;
        private readonly int left = (int)column;
        private readonly float down = (float)(row - (int)row);
        private readonly float across = (float)(column - (int)column);

        public float Nearest(ReadOnlySpan<float> plane, Region window)
        {
            (int row, int column) = (down > 0.5f ? top + 1 : top, across > 0.5f ? left + 1 : left);
            return plane[(row - window.FirstLine) * window.Samples + column - window.FirstSample];
        }

        /// <summary>Bilinear over the neighbours that have a value; NaN if they hold less than half the weight.</summary>
        [MethodImpl(Lanes.Inline)]
        public float Interpolate(ReadOnlySpan<float> plane, Region window)
        {
            int at = (top - window.FirstLine) * window.Samples + left - window.FirstSample;
            (int below, int beside) = (down > 0 ? window.Samples : 0, across > 0 ? 1 : 0);
            (float a, float b, float c, float d) = (plane[at], plane[at + beside], plane[at + below], plane[at + below + beside]);
            (float upper, float lower) = (a + across * (b - a), c + across * (d - c));
            float value = upper + down * (lower - upper);
            return float.IsNaN(value) ? AroundGaps([a, b, c, d]) : value;
        }

        private float AroundGaps(ReadOnlySpan<float> corners)
        {
            float sum = 0, total = 0;
            for (int corner = 0; corner < corners.Length; corner++)
            {
                if (!float.IsNaN(corners[corner]))
                {
                    float share = (corner < 2 ? 1 - down : down) * (corner % 2 == 0 ? 1 - across : across);
                    (sum, total) = (sum + share * corners[corner], total + share);
                }
            }

            return total >= 0.5f ? sum / total : float.NaN;
        }
    }
}
