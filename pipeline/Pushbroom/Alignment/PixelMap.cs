using System.Runtime.CompilerServices;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Alignment;

/// <summary>
/// Where the pixels of one capture lie in another. It is exact on every line, since attitude changes from line to line, and
/// linear over 16 samples, where the slit's image bends by less than 0.001 px. On terrain it is exact on every sample too.
/// </summary>
internal sealed class PixelMap
{
    private const int SamplesPerNode = 16;
    private const int LinesPerJob = 32;

    private readonly PixelPosition[] nodes;
    private readonly int step;
    private readonly int nodesPerLine;

    /// <summary>
    /// For the cells of <paramref name="grid"/>, which may reach past <paramref name="from"/>; by default its pixels.
    /// </summary>
    public PixelMap(Geolocation from, Geolocation to, PixelGrid? grid = null)
    {
        Grid = grid ?? new PixelGrid(from.Lines, from.Samples);
        step = from.HasHeights ? 1 : Math.Max(1, SamplesPerNode / Grid.SamplesPerPixel);
        nodesPerLine = (Grid.Samples - 1) / step + 2;
        nodes = new PixelPosition[Grid.Lines * nodesPerLine];
        Parallelism.For((Grid.Lines + LinesPerJob - 1) / LinesPerJob, job => Locate(from, to, job * LinesPerJob));
    }

    public PixelGrid Grid { get; }

    /// <summary>It may lie outside the other capture, and is NaN where either has no geolocation.</summary>
    public PixelPosition this[int line, int sample]
    {
        [MethodImpl(Lanes.Inline)]
        get
        {
            (int node, int past) = Math.DivRem(sample, step);
            (PixelPosition left, PixelPosition right) =
                (nodes[line * nodesPerLine + node], nodes[line * nodesPerLine + node + 1]);
            double fraction = (double)past / step;
            return new(left.Line + (right.Line - left.Line) * fraction, left.Sample + (right.Sample - left.Sample) * fraction);
        }
    }

    /// <summary>Images of the other capture, on these pixels. <paramref name="imageGrid"/> says how they were binned.</summary>
    public GreyImage[] Pull(GreyImage[] images, PixelGrid imageGrid)
    {
        GreyImage[] pulled = GreyImage.Several(images.Length, Grid.Lines, Grid.Samples);
        Parallelism.For(Grid.Lines, [MethodImpl(Lanes.Hot)] (line) =>
        {
            for (int sample = 0; sample < Grid.Samples; sample++)
            {
                PixelPosition position = imageGrid.FromParent(this[line, sample]);
                (bool isInside, var spot) = (CubicSpot.IsInside(position, images[0]), new CubicSpot(position));
                for (int index = 0; index < images.Length; index++)
                {
                    pulled[index][line, sample] = isInside ? spot.In(images[index]) : float.NaN;
                }
            }
        });
        return pulled;
    }

    public GreyImage Pull(GreyImage image, PixelGrid imageGrid) => Pull([image], imageGrid)[0];

    /// <summary>The share of these pixels that <paramref name="other"/> holds.</summary>
    public double ShareInside(Geolocation other)
    {
        int inside = 0;
        Parallelism.For(Grid.Lines, [MethodImpl(Lanes.Hot)] (line) =>
        {
            int onLine = 0;
            for (int sample = 0; sample < Grid.Samples; sample++)
            {
                onLine += other.Contains(this[line, sample]) ? 1 : 0;
            }

            Interlocked.Add(ref inside, onLine);
        });
        return inside / ((double)Grid.Lines * Grid.Samples);
    }

    private void Locate(Geolocation from, Geolocation to, int firstLine)
    {
        for (int line = firstLine; line < Math.Min(Grid.Lines, firstLine + LinesPerJob); line++)
        {
            // A hint from beyond the ends could hide a second crossing of a curved scan, so then the search starts afresh.
            PixelPosition? near = line > firstLine ? nodes[(line - 1) * nodesPerLine] : null;
            near = near?.Line >= 0 && near?.Line < to.Lines ? near : null;
            for (int node = 0; node < nodesPerLine; node++)
            {
                Vector3D? groundEarthM = from.PixelToEarth(Grid.ParentLine(line), Grid.ParentSample(node * step));
                near = groundEarthM is null ? null : to.EarthToPixel(groundEarthM.Value, near);
                nodes[line * nodesPerLine + node] = near ?? new PixelPosition(double.NaN, double.NaN);
            }
        }
    }
}
