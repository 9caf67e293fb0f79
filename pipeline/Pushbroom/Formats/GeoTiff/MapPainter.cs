using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;
using Pushbroom.Mapping;
using Pushbroom.Mapping.Maps;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>Makes a map's tiles on all cores and writes them in order, so that the file does not depend on the threads.</summary>
/// <param name="grid">The map's cells.</param>
/// <param name="layers">The captures on it.</param>
/// <param name="layout">The file's layout.</param>
/// <param name="tone">The stretch of an RGB picture; null for values.</param>
internal sealed class MapPainter(MapGrid grid, IReadOnlyList<MapLayer> layers, GeoTiffLayout layout, ToneCurve? tone)
{
    // Each job finds its cells' pixels anew, and holds its packed tiles until they are written.
    private const int BandsPerJob = 40;

    /// <summary>Returns the ground area that has data.</summary>
    public double Paint(GeoTiffWriter writer, CancellationToken cancellation)
    {
        var pyramid = new MapPyramid(layout, layers[0].HoldsLabels, writer);
        int[] tiles = [.. layers.SelectMany(layer => layer.Mesh.TilesIn(grid)).Distinct().Order()];
        int jobsPerTile = (layout.Shape.Bands - 1) / BandsPerJob + 1;
        double[] areasM2 = new double[grid.Tiles];
        int nextTile = 0;

        void WriteEmptyUpTo(int endTile)
        {
            for (; nextTile < endTile; nextTile++)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int band = 0; band < layout.Shape.Bands; band++)
                {
                    writer.Write(band, nextTile, pyramid.EmptyTile);
                    pyramid.Add(band, nextTile, null);
                }
            }
        }

        void Write(Painted job)
        {
            cancellation.ThrowIfCancellationRequested();
            WriteEmptyUpTo(job.Tile);
            using Scratch<byte> packed = job.Packed;
            foreach ((int index, (Range bytes, float[]? halved)) in job.Bands.Index())
            {
                writer.Write(job.FirstBand + index, job.Tile, packed.Span[bytes]);
                pyramid.Add(job.FirstBand + index, job.Tile, halved);
            }

            areasM2[job.Tile] = Math.Max(areasM2[job.Tile], job.AreaM2);
            nextTile = job.Tile + 1;
        }

        OrderedWork<Painted>.Run(
            tiles.Length * jobsPerTile, job => Paint(tiles[job / jobsPerTile], job % jobsPerTile * BandsPerJob, pyramid), Write);
        WriteEmptyUpTo(grid.Tiles);
        return areasM2.Sum();
    }

    /// <summary>Replaces values by the picture's levels, of which 0 is kept for no-data.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void ToLevels(ToneCurve tone, int channel, Span<float> values)
    {
        using var scratch = new Scratch<byte>(values.Length);
        Span<byte> levels = scratch.Span;
        tone.ToLevels(channel, values, levels);
        for (int cell = 0; cell < levels.Length; cell++)
        {
            values[cell] = float.IsNaN(values[cell]) ? float.NaN : Math.Max(levels[cell], (byte)1);
        }
    }

    private Painted Paint(int tile, int firstBand, MapPyramid pyramid)
    {
        var bands = new (Range Bytes, float[]? Halved)[Math.Min(BandsPerJob, layout.Shape.Bands - firstBand)];
        var packed = new Scratch<byte>(TilePacker.MostBytes(layout, bands.Length));
        using var blend = new TileBlend(layers, grid.Tile(tile));
        for (int index = 0, end = 0; index < bands.Length; index++)
        {
            Span<float> values = blend.Of(firstBand + index);
            if (tone is not null)
            {
                ToLevels(tone, firstBand + index, values);
            }

            int length = TilePacker.Pack(layout, TilePacker.Stored(layout, values), packed.Span[end..]);
            bands[index] = (end..(end + length), pyramid.Halve(values));
            end += length;
        }

        return new Painted(tile, firstBand, packed, bands, blend.AreaM2());
    }

    /// <summary>Some bands of a tile: where each lies in <c>Packed</c>, and its part in the first overview.</summary>
    private sealed record Painted(
        int Tile, int FirstBand, Scratch<byte> Packed, (Range Bytes, float[]? Halved)[] Bands, double AreaM2);
}
