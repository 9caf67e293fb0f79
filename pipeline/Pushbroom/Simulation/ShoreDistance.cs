using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Simulation;

/// <summary>How far sixteen places lie inland, in km; negative on water.</summary>
internal delegate Vector512<float> InlandKm(in Points groundEarthKm);

/// <summary>
/// The distance to the built-in shoreline, worked out a tile at a time as lines come to see it. Tiles lie on the faces of a cube
/// around the Earth, so two of a place's Earth-fixed coordinates find it without any projection.
/// </summary>
internal sealed class ShoreDistance
{
    public const float FurthestKm = 12;

    private const int Side = 128;
    private const int Stride = Side + 1;
    private const float NodesPerKm = 8;

    private readonly Shoreline world = Shoreline.Within(GeoBox.World);
    private readonly ConcurrentDictionary<Tile, Lazy<short[]>> tilesM = new();

    /// <summary>For the ground around the place with this vertical, and for one thread.</summary>
    public InlandKm Around(Vector3D up)
    {
        double[] parts = [up.X, up.Y, up.Z];
        int axis = Enumerable.Range(0, 3).MaxBy(index => Math.Abs(parts[index]));
        return new Reader(this, new Tile(axis, Math.Sign(parts[axis]), 0, 0)).Read;
    }

    private short[] NodesOf(Tile tile) =>
        tilesM.GetOrAdd(tile, static (key, owner) => new(() => owner.Measure(key)), this).Value;

    private short[] Measure(Tile tile)
    {
        GeodeticPoint[] corners =
            [.. Enumerable.Range(0, 4).Select(corner => Wgs84.ToGeodetic(tile.EarthM(corner / 2 * Side, corner % 2 * Side)))];
        Segment[] shore = [.. world.LinesIn(GeoBox.Around(corners, 1200 * FurthestKm))
            .Select(line => Array.ConvertAll(line, Wgs84.ToEarth))
            .SelectMany(line => line.Zip(line.Skip(1), (from, to) => new Segment(from, to - from)))];
        short[] nodesM = new short[Stride * Stride];
        Measure(tile, (0, 0, 2 * Side), shore, side: 0, nodesM);
        return nodesM;
    }

    /// <summary>
    /// Fills a square by quarters, each with only the segments that can be nearest to one of its nodes. The side is 1 on land
    /// and -1 on water, and 0 while the shore may run through the square.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void Measure(Tile tile, (int Row, int Column, int Size) square, ReadOnlySpan<Segment> shore, int side, short[] nodesM)
    {
        (int row, int column, int size) = square;
        if (row > Side || column > Side)
        {
            return;
        }

        // Towards a face's corners, the ground slopes away from it by up to 55°.
        double radiusM = (size - 1) * 1300 / NodesPerKm;
        Vector3D middleM = tile.EarthM(row + (size - 1) / 2.0, column + (size - 1) / 2.0);
        double nearestM = double.PositiveInfinity;
        foreach (Segment segment in shore)
        {
            nearestM = Math.Min(nearestM, segment.DistanceM(middleM));
        }

        side = side == 0 && nearestM >= radiusM ? (world.IsLand(Wgs84.ToGeodetic(middleM)) ? 1 : -1) : side;
        if (size == 1 || nearestM - radiusM > 1000 * FurthestKm)
        {
            for (int line = row; line < Math.Min(Stride, row + size); line++)
            {
                nodesM.AsSpan(line * Stride + column, Math.Min(size, Stride - column))
                    .Fill((short)(side * Math.Min(nearestM, 1000 * FurthestKm)));
            }

            return;
        }

        var near = new List<Segment>();
        foreach (Segment segment in shore)
        {
            if (segment.DistanceM(middleM) <= nearestM + 2 * radiusM)
            {
                near.Add(segment);
            }
        }

        for (int quarter = 0, half = size / 2; quarter < 4; quarter++)
        {
            (int, int, int) part = (row + quarter / 2 * half, column + quarter % 2 * half, half);
            Measure(tile, part, CollectionsMarshal.AsSpan(near), side, nodesM);
        }
    }

    private readonly record struct Segment(Vector3D FromM, Vector3D AlongM)
    {
        [MethodImpl(Lanes.Inline)]
        public double DistanceM(Vector3D earthM) =>
            (FromM + AlongM * Math.Clamp((earthM - FromM).Dot(AlongM) / AlongM.Dot(AlongM), 0, 1) - earthM).Length;
    }

    /// <summary>On the face at one end of an axis. Rows run along the next axis, and columns along the third.</summary>
    private readonly record struct Tile(int Axis, int Sign, int Down, int Across)
    {
        public Vector3D EarthM(double row, double column)
        {
            const double MetresPerNode = 1000 / NodesPerKm;
            Vector3D onFaceM = (Unit(1) * (Down * Side + row) + Unit(2) * (Across * Side + column)) * MetresPerNode;
            return Wgs84.Intersect(onFaceM + Unit(0) * (Sign * 1e7), Unit(0) * -Sign) ?? onFaceM;
        }

        private Vector3D Unit(int after) =>
            ((Axis + after) % 3) switch { 0 => new(1, 0, 0), 1 => new(0, 1, 0), _ => new(0, 0, 1) };
    }

    private sealed class Reader(ShoreDistance owner, Tile tile)
    {
        private short[]? nodesM;

        [MethodImpl(Lanes.Hot)]
        public Vector512<float> Read(in Points groundEarthKm)
        {
            (Vector512<float> rows, Vector512<float> columns) = tile.Axis switch
            {
                0 => (groundEarthKm.Y, groundEarthKm.Z),
                1 => (groundEarthKm.Z, groundEarthKm.X),
                _ => (groundEarthKm.X, groundEarthKm.Y),
            };
            Span<float> inlandKm = stackalloc float[Lanes.Floats];
            for (int lane = 0; lane < inlandKm.Length; lane++)
            {
                inlandKm[lane] = 0.001f * InlandM(rows[lane] * NodesPerKm, columns[lane] * NodesPerKm);
            }

            return Vector512.Create<float>(inlandKm);
        }

        [MethodImpl(Lanes.Inline)]
        private float InlandM(float row, float column)
        {
            (int top, int left) = ((int)MathF.Floor(row), (int)MathF.Floor(column));
            if (nodesM is null || (uint)(top - tile.Down * Side) >= Side || (uint)(left - tile.Across * Side) >= Side)
            {
                tile = tile with { Down = (int)MathF.Floor(row / Side), Across = (int)MathF.Floor(column / Side) };
                nodesM = owner.NodesOf(tile);
            }

            int node = (top - tile.Down * Side) * Stride + left - tile.Across * Side;
            float upper = nodesM[node] + (nodesM[node + 1] - nodesM[node]) * (column - left);
            float lower = nodesM[node + Stride] + (nodesM[node + Stride + 1] - nodesM[node + Stride]) * (column - left);
            return upper + (lower - upper) * (row - top);
        }
    }
}
