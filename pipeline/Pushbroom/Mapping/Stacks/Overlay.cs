using System.Runtime.CompilerServices;
using Pushbroom.Alignment;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>A registered capture, seen on the reference's pixels.</summary>
/// <param name="Cube">The capture.</param>
/// <param name="Map">Where each pixel of the reference lies in it.</param>
/// <param name="IsUsed">Per pixel of the reference: whether the capture shows the same there.</param>
internal sealed record Overlay(Cube Cube, PixelMap Map, bool[] IsUsed)
{
    private const int BlocksPerWindow = 3;

    /// <summary>Takes the nearest pixel as it is. That is up to half a pixel off, but leaves the noise untouched.</summary>
    public bool TakesNearest { get; init; }

    /// <summary>The capture's spectra for whole lines of the reference, NaN where it is not used.</summary>
    public void Read(int firstLine, int lines, Span<float> spectra)
    {
        CubeShape shape = Cube.Info.Shape;
        using var points = new Scratch<SourcePoint>(lines * Map.Grid.Samples);
        (int lowest, int highest) = BlankUnused(firstLine, lines, spectra);

        // Captures that cross at an angle need many lines for one block; a window at a time bounds the memory.
        int linesPerWindow = BlocksPerWindow * shape.LinesPerBlock;
        for (int from = lowest; from <= highest; from += linesPerWindow)
        {
            int to = Math.Min(from + linesPerWindow - 1, highest);
            (int first, int end) = (Math.Max(0, from - 1), Math.Min(shape.Lines, to + 3));
            using LineBlock window = Cube.ReadLines(first, end - first);
            PointInto(window, (from, to), firstLine, points.Span);
            CubicResampling.Interpolate(window.Values, shape.Samples, shape.Bands, points.Span, spectra);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private PixelPosition? Source(int firstLine, int index)
    {
        (int line, int sample) = Math.DivRem(index, Map.Grid.Samples);
        if (!IsUsed[firstLine * Map.Grid.Samples + index])
        {
            return null;
        }

        PixelPosition position = Map[firstLine + line, sample];
        return TakesNearest ? new PixelPosition(Math.Round(position.Line), Math.Round(position.Sample)) : position;
    }

    /// <summary>Returns the range of the capture's lines that the other pixels fall on or after.</summary>
    private (int Lowest, int Highest) BlankUnused(int firstLine, int lines, Span<float> spectra)
    {
        (int lowest, int highest, int bands) = (int.MaxValue, -1, Cube.Info.Shape.Bands);
        for (int index = 0; index < lines * Map.Grid.Samples; index++)
        {
            if (Source(firstLine, index) is { } position)
            {
                (lowest, highest) = (Math.Min(lowest, (int)position.Line), Math.Max(highest, (int)position.Line));
            }
            else
            {
                spectra.Slice(index * bands, bands).Fill(float.NaN);
            }
        }

        return (lowest, highest);
    }

    private void PointInto(LineBlock window, (int From, int To) served, int firstLine, Span<SourcePoint> points)
    {
        for (int index = 0; index < points.Length; index++)
        {
            points[index] = Source(firstLine, index) is { } position
                && (int)position.Line >= served.From && (int)position.Line <= served.To
                ? new SourcePoint((float)(position.Line - window.FirstLine), (float)position.Sample)
                : SourcePoint.None;
        }
    }
}
