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
    private const int BandsPerJob = 16;
    private const int JobsPerThread = 4;

    private readonly byte[] emptyTile = PackValues(layout, [.. Enumerable.Repeat(float.NaN, TileSums.Cells)]);

    /// <summary>Returns the ground area that has data.</summary>
    public double Paint(GeoTiffWriter writer, CancellationToken cancellation)
    {
        IEnumerable<(int Tile, int FirstBand)> jobs =
            from tile in Enumerable.Range(0, grid.Tiles)
            from part in Enumerable.Range(0, (layout.Shape.Bands - 1) / BandsPerJob + 1)
            select (tile, part * BandsPerJob);
        double[] areasM2 = new double[grid.Tiles];
        foreach ((int Tile, int FirstBand)[] batch in jobs.Chunk(JobsPerThread * Parallelism.Threads))
        {
            cancellation.ThrowIfCancellationRequested();
            var done = new (byte[][] Packed, double AreaM2)[batch.Length];
            Parallelism.For(batch.Length, job => done[job] = Paint(grid.Tile(batch[job].Tile), batch[job].FirstBand));
            foreach (((int tile, int firstBand), (byte[][] packed, double areaM2)) in batch.Zip(done))
            {
                areasM2[tile] = Math.Max(areasM2[tile], areaM2);
                for (int band = 0; band < packed.Length; band++)
                {
                    writer.Write(firstBand + band, tile, packed[band]);
                }
            }
        }

        return areasM2.Sum();
    }

    private static byte[] PackValues(GeoTiffLayout layout, ReadOnlySpan<float> values)
    {
        using var stored = new Scratch<byte>(layout.TileBytes);
        ValueCodec.Encode(layout.Encoding, values, stored.Span);
        return TilePacker.Pack(layout, stored.Span);
    }

    /// <summary>Level 0 is kept for no-data.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void MarkNoData(ReadOnlySpan<float> values, Span<byte> levels)
    {
        for (int cell = 0; cell < levels.Length; cell++)
        {
            levels[cell] = float.IsNaN(values[cell]) ? (byte)0 : Math.Max(levels[cell], (byte)1);
        }
    }

    private (byte[][] Packed, double AreaM2) Paint(MapGrid tile, int firstBand)
    {
        byte[][] packed = [.. Enumerable.Repeat(emptyTile, Math.Min(BandsPerJob, layout.Shape.Bands - firstBand))];
        if (!layers.Any(layer => layer.Mesh.Box.Meets(tile.Box)))
        {
            return (packed, 0);
        }

        using var sums = TileSums.Blend(layers, tile, firstBand, packed.Length);
        double areaM2 = sums.AreaM2(tile);
        for (int band = 0; band < packed.Length && areaM2 > 0; band++)
        {
            packed[band] = tone is null ? PackValues(layout, sums.Values(band)) : PackLevels(band, sums.Values(band));
        }

        return (packed, areaM2);
    }

    private byte[] PackLevels(int channel, ReadOnlySpan<float> values)
    {
        using var levels = new Scratch<byte>(values.Length);
        tone!.ToLevels(channel, values, levels.Span);
        MarkNoData(values, levels.Span);
        return TilePacker.Pack(layout, levels.Span);
    }
}
