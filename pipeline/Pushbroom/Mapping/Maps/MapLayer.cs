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

    /// <summary>Null if it covers none of the tile's cells.</summary>
    public TileTaps? TapsIn(MapGrid tile)
    {
        using var pixels = new Scratch<SourcePoint>(MapGrid.TileCells);
        return Mesh.Locate(tile, pixels.Span) ? FindTaps(pixels.Span) : null;
    }

    /// <summary>Adds weight × value and weight to the cells of a tile that it covers.</summary>
    public void Add(int band, TileTaps taps, Span<float> sums, Span<float> weights)
    {
        Region window = taps.Window;
        using var padded = new Scratch<float>((window.Lines + 1) * window.Samples + 1);
        Span<float> plane = padded.Span[..(window.Lines * window.Samples)];
        ReadBinned(band, window, plane);
        if (Matches?[band] is { } match)
        {
            TensorPrimitives.Multiply(plane, (float)match.Gain, plane);
            TensorPrimitives.Add(plane, (float)match.Offset, plane);
        }

        if (HoldsLabels)
        {
            Choose(taps.All, plane, window.Samples, sums, weights);
        }
        else
        {
            BilinearBlend.Add(taps.All, padded.Span, window.Samples, sums, weights);
        }
    }

    /// <summary>The capture of most weight holds, and any class holds over none.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Choose(
        ReadOnlySpan<CellTaps> taps, ReadOnlySpan<float> plane, int stride, Span<float> labels, Span<float> weights)
    {
        foreach (ref readonly CellTaps cells in taps)
        {
            for (int lane = 0, cell = cells.FirstCell; lane < Lanes.Floats; lane++, cell++)
            {
                int toNearest = (cells.Down[lane] > 0.5f ? stride : 0) + (cells.Across[lane] > 0.5f ? 1 : 0);
                float label = plane[cells.At[lane] + toNearest];
                float weight = label == 0 ? YieldingWeight * cells.Weight[lane] : cells.Weight[lane];
                if (!float.IsNaN(label) && weight > weights[cell])
                {
                    (labels[cell], weights[cell]) = (label, weight);
                }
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

    [MethodImpl(Lanes.Hot)]
    private TileTaps FindTaps(ReadOnlySpan<SourcePoint> pixels)
    {
        Region window = BinsUnder(pixels);
        var scratch = new Scratch<CellTaps>(pixels.Length / Lanes.Floats);
        Span<CellTaps> taps = scratch.Span;
        int count = 0;
        for (int cell = 0; cell < pixels.Length; cell++)
        {
            (float line, float sample) = pixels[cell];
            if (float.IsNaN(line))
            {
                continue;
            }

            int lane = cell % Lanes.Floats;
            if (count == 0 || taps[count - 1].FirstCell != cell - lane)
            {
                taps[count++] = new CellTaps { FirstCell = cell - lane };
            }

            (double row, double column) = BinAt(line, sample);
            (int top, int left) = ((int)row, (int)column);
            ref CellTaps cells = ref taps[count - 1];
            cells.At[lane] = (top - window.FirstLine) * window.Samples + left - window.FirstSample;
            cells.Down[lane] = (float)(row - top);
            cells.Across[lane] = (float)(column - left);
            cells.Weight[lane] = WeightAt(line, sample);
        }

        return new TileTaps(scratch, count, window);
    }

    [MethodImpl(Lanes.Hot)]
    private Region BinsUnder(ReadOnlySpan<SourcePoint> pixels)
    {
        (int top, int bottom, int left, int right) = (int.MaxValue, 0, int.MaxValue, 0);
        foreach ((float line, float sample) in pixels)
        {
            if (!float.IsNaN(line))
            {
                (double row, double column) = BinAt(line, sample);
                (top, bottom) = (Math.Min(top, (int)row), Math.Max(bottom, (int)row));
                (left, right) = (Math.Min(left, (int)column), Math.Max(right, (int)column));
            }
        }

        return new Region(top, Math.Min(bottom + 2, Bins.Lines), left, Math.Min(right + 2, Bins.Samples));
    }

    [MethodImpl(Lanes.Inline)]
    private (double Row, double Column) BinAt(float line, float sample)
    {
        PixelPosition bin = Bins.FromParent(new PixelPosition(line, sample));
        return (Math.Clamp(bin.Line, 0, Bins.Lines - 1), Math.Clamp(bin.Sample, 0, Bins.Samples - 1));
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
}
