using System.Runtime.CompilerServices;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Maps;

/// <summary>
/// A capture laid on a map as triangles between the corners of its pixels. Neighbours share their edges, so no cell falls
/// between them, and a scan that bends or turns back needs no search. Only each patch's bounds are kept.
/// </summary>
internal sealed class GroundMesh
{
    private const int PatchSide = 8;

    private readonly Geolocation geolocation;
    private readonly MapProjection projection;
    private readonly int samplesPerQuad;
    private readonly int patchesAcross;
    private readonly MapBox[] patches;

    /// <summary><paramref name="samplesPerQuad"/> is how far along the slit the places may be taken as linear.</summary>
    public GroundMesh(Geolocation geolocation, MapProjection projection, int samplesPerQuad)
    {
        (this.geolocation, this.projection, this.samplesPerQuad) = (geolocation, projection, samplesPerQuad);
        patchesAcross = (geolocation.Samples - 1) / (PatchSide * samplesPerQuad) + 1;
        patches = new MapBox[((geolocation.Lines - 1) / PatchSide + 1) * patchesAcross];
        Parallelism.For(patches.Length, patch => patches[patch] = BoundsOf(Nodes(patch)));
        Box = patches.Aggregate(MapBox.Empty, (all, patch) => all.With(patch));
    }

    public MapBox Box { get; }

    /// <summary>Whether some of the capture lies where the projection cannot show it.</summary>
    public bool LeavesProjection { get; private set; }

    /// <summary>The tiles that it may cover, with repeats.</summary>
    public IEnumerable<int> TilesIn(MapGrid grid) => patches.Where(patch => !patch.IsEmpty).SelectMany(grid.TilesUnder);

    /// <summary>Finds the pixel under the middle of each cell of a tile, and returns whether any cell has one.</summary>
    public bool Locate(MapGrid tile, Span<SourcePoint> pixels)
    {
        MapBox box = tile.Box;
        if (!Box.Meets(box))
        {
            return false;
        }

        pixels.Fill(SourcePoint.None);
        bool isSeen = false;
        for (int patch = 0; patch < patches.Length; patch++)
        {
            if (patches[patch].Meets(box))
            {
                isSeen |= Draw(Array.ConvertAll(Nodes(patch), node => node.InCellsOf(tile)), pixels);
            }
        }

        return isSeen;
    }

    private static MapBox BoundsOf(Node[] nodes) => nodes
        .Where(node => !double.IsNaN(node.X))
        .Aggregate(MapBox.Empty, (box, node) => box.With(new MapBox(node.X, node.Y, node.X, node.Y)));

    private static bool Draw(Node[] nodes, Span<SourcePoint> pixels)
    {
        const int Stride = PatchSide + 1;
        bool isSeen = false;
        for (int quad = 0; quad < PatchSide * PatchSide; quad++)
        {
            int corner = quad / PatchSide * Stride + quad % PatchSide;
            isSeen |= Draw(nodes[corner], nodes[corner + 1], nodes[corner + Stride], pixels);
            isSeen |= Draw(nodes[corner + Stride + 1], nodes[corner + Stride], nodes[corner + 1], pixels);
        }

        return isSeen;
    }

    [MethodImpl(Lanes.Hot)]
    private static bool Draw(in Node a, in Node b, in Node c, Span<SourcePoint> pixels)
    {
        // A cell on a shared edge must not be lost to rounding on both sides.
        const double Slack = 1e-7;
        const int Last = MapGrid.TileSide - 1;
        double twiceArea = (b.X - a.X) * (c.Y - a.Y) - (c.X - a.X) * (b.Y - a.Y);
        if (!(Math.Abs(twiceArea) > 0))
        {
            return false;
        }

        int left = (int)Math.Max(0, Math.Ceiling(Math.Min(a.X, Math.Min(b.X, c.X)) - Slack));
        int right = (int)Math.Min(Last, Math.Floor(Math.Max(a.X, Math.Max(b.X, c.X)) + Slack));
        int top = (int)Math.Max(0, Math.Ceiling(Math.Min(a.Y, Math.Min(b.Y, c.Y)) - Slack));
        int bottom = (int)Math.Min(Last, Math.Floor(Math.Max(a.Y, Math.Max(b.Y, c.Y)) + Slack));
        (bool isSeen, double perArea) = (false, 1 / twiceArea);
        for (int row = top; row <= bottom; row++)
        {
            for (int column = left; column <= right; column++)
            {
                double towardsB = ((column - a.X) * (c.Y - a.Y) - (c.X - a.X) * (row - a.Y)) * perArea;
                double towardsC = ((b.X - a.X) * (row - a.Y) - (column - a.X) * (b.Y - a.Y)) * perArea;
                if (towardsB >= -Slack && towardsC >= -Slack && towardsB + towardsC <= 1 + Slack)
                {
                    isSeen = true;
                    pixels[row * MapGrid.TileSide + column] = new SourcePoint(
                        (float)(a.Line + towardsB * (b.Line - a.Line) + towardsC * (c.Line - a.Line)),
                        (float)(a.Sample + towardsB * (b.Sample - a.Sample) + towardsC * (c.Sample - a.Sample)));
                }
            }
        }

        return isSeen;
    }

    /// <summary>Row by row. Those past the capture's end fall on its edge, and make triangles of no area.</summary>
    private Node[] Nodes(int patch)
    {
        var nodes = new Node[(PatchSide + 1) * (PatchSide + 1)];
        for (int index = 0; index < nodes.Length; index++)
        {
            (int down, int across) = Math.DivRem(index, PatchSide + 1);
            int line = Math.Min(patch / patchesAcross * PatchSide + down, geolocation.Lines);
            int sample = Math.Min((patch % patchesAcross * PatchSide + across) * samplesPerQuad, geolocation.Samples);
            nodes[index] = NodeAt(line - 0.5, sample - 0.5);
        }

        return nodes;
    }

    private Node NodeAt(double line, double sample)
    {
        // On the edge of a telemetry gap, only the side of the line that is known has a place.
        const double Nudge = 1e-3;
        GeodeticPoint? place = geolocation.PixelToGround(line, sample)
            ?? geolocation.PixelToGround(line - Nudge, sample)
            ?? geolocation.PixelToGround(line + Nudge, sample);
        (double x, double y) = place is null ? (double.NaN, double.NaN) : projection.Project(place.Value);
        if (place is not null && double.IsNaN(x))
        {
            LeavesProjection = true;
        }

        return new Node(x, y, line, sample);
    }

    private readonly record struct Node(double X, double Y, double Line, double Sample)
    {
        /// <summary>With the middles of cells at whole numbers.</summary>
        public Node InCellsOf(MapGrid tile) =>
            this with { X = (X - tile.Left) / tile.CellX - 0.5, Y = (tile.Top - Y) / tile.CellY - 0.5 };
    }
}
