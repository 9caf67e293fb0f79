using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Maps;

/// <summary>One tile of a map, blended from its captures one band at a time, so that the sums stay in the cache.</summary>
internal sealed class TileBlend : IDisposable
{
    private const int Cells = MapGrid.TileCells;

    private readonly MapGrid tile;
    private readonly List<(MapLayer Layer, TileTaps Taps)> parts = [];
    private readonly Scratch<float> planes = new(3 * Cells);

    public TileBlend(IReadOnlyList<MapLayer> layers, MapGrid tile)
    {
        this.tile = tile;
        WeightsOfAllBands.Clear();
        foreach (MapLayer layer in layers)
        {
            if (layer.TapsIn(tile) is { } taps)
            {
                parts.Add((layer, taps));
            }
        }
    }

    private Span<float> WeightsOfAllBands => planes.Span[(2 * Cells)..];

    /// <summary>The weighted mean of the layers, with NaN where none has a value. It lasts until the next is asked for.</summary>
    public Span<float> Of(int band)
    {
        Span<float> values = planes.Span[..Cells];
        Span<float> weights = planes.Span.Slice(Cells, Cells);
        planes.Span[..(2 * Cells)].Clear();
        foreach ((MapLayer layer, TileTaps taps) in parts)
        {
            layer.Add(band, taps, values, weights);
        }

        TensorPrimitives.Add(WeightsOfAllBands, weights, WeightsOfAllBands);
        if (parts is [{ Layer.HoldsLabels: true }, ..])
        {
            // A class stands as it is, so its weight is only whether there is one.
            TensorPrimitives.Divide(weights, weights, weights);
        }

        TensorPrimitives.Divide(values, weights, values);
        return values;
    }

    /// <summary>The ground under the cells in which any band so far had a value.</summary>
    [MethodImpl(Lanes.Hot)]
    public double AreaM2()
    {
        ReadOnlySpan<float> weights = WeightsOfAllBands;
        double areaM2 = 0;
        for (int row = 0; row < MapGrid.TileSide; row++)
        {
            (int cells, int columnSum) = (0, 0);
            for (int column = 0; column < MapGrid.TileSide; column++)
            {
                int seen = weights[row * MapGrid.TileSide + column] > 0 ? 1 : 0;
                (cells, columnSum) = (cells + seen, columnSum + seen * column);
            }

            double middleX = tile.Left + (columnSum / (double)cells + 0.5) * tile.CellX;
            areaM2 += cells == 0 ? 0 : cells * tile.Projection.UnitAreaM2(middleX, tile.Top - (row + 0.5) * tile.CellY);
        }

        return areaM2 * tile.CellX * tile.CellY;
    }

    public void Dispose()
    {
        parts.ForEach(part => part.Taps.Dispose());
        planes.Dispose();
    }
}
