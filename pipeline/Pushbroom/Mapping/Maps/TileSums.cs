using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Maps;

/// <summary>Some bands of one tile of a map: weighted sums while captures are added, and then their means.</summary>
internal sealed class TileSums : IDisposable
{
    public const int Cells = MapGrid.TileSide * MapGrid.TileSide;

    private readonly Scratch<float> planes;

    private TileSums(int bands)
    {
        Bands = bands;
        planes = new Scratch<float>(2 * bands * Cells);
        planes.Span.Clear();
    }

    public int Bands { get; }

    /// <summary>The weighted mean of the layers, with NaN where none has a value.</summary>
    public static TileSums Blend(IReadOnlyList<MapLayer> layers, MapGrid tile, int firstBand, int bands)
    {
        var sums = new TileSums(bands);
        foreach (MapLayer layer in layers)
        {
            layer.Add(tile, firstBand, sums);
        }

        for (int band = 0; band < bands; band++)
        {
            if (layers[0].HoldsLabels)
            {
                // A class stands as it is, so its weight is only whether there is one.
                TensorPrimitives.Divide(sums.Weights(band), sums.Weights(band), sums.Weights(band));
            }

            TensorPrimitives.Divide(sums.Values(band), sums.Weights(band), sums.Values(band));
        }

        return sums;
    }

    public Span<float> Values(int band) => planes.Span.Slice(2 * band * Cells, Cells);

    public Span<float> Weights(int band) => planes.Span.Slice((2 * band + 1) * Cells, Cells);

    /// <summary>The ground under the cells in which any of these bands has a value.</summary>
    [MethodImpl(Lanes.Hot)]
    public double AreaM2(MapGrid tile)
    {
        using var scratch = new Scratch<float>(Cells);
        Span<float> weights = scratch.Span;
        Weights(0).CopyTo(weights);
        for (int band = 1; band < Bands; band++)
        {
            TensorPrimitives.Add(weights, Weights(band), weights);
        }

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

    public void Dispose() => planes.Dispose();
}
