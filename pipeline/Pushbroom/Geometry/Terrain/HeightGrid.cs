using System.Buffers;
using System.Runtime.CompilerServices;
using Pushbroom.Kernels;
using static Pushbroom.Geometry.HeightBlock;

namespace Pushbroom.Geometry;

/// <summary>
/// A model's heights on one lattice, read a block at a time as rays come to need them. A missing node takes the nearest heights
/// in its row and column, weighted by nearness. Far from any, the ground eases to a level height.
/// </summary>
internal sealed class HeightGrid
{
    // How many nodes away a height counts; the easing takes the outer half. Less than a block, so that neighbours suffice.
    private const int Reach = 128;

    private readonly int blocksDown;
    private readonly int blocksAcross;
    private readonly Lazy<HeightSquare?>?[] read;
    private readonly HeightSquare?[] filled;
    private readonly HeightSquare level;
    private readonly Func<ReadOnlySpan<ushort>, HeightSquare> keep;

    /// <summary><paramref name="keep"/> makes a lasting copy of a block's codes.</summary>
    public HeightGrid(
        IReadOnlyList<HeightTile> tiles, HeightLattice lattice, double levelM, Func<ReadOnlySpan<ushort>, HeightSquare> keep)
    {
        (Tiles, Lattice, this.keep) = (tiles, lattice, keep);
        (blocksDown, blocksAcross) = (lattice.Rows / Side + 1, lattice.Columns / Side + 1);
        read = new Lazy<HeightSquare?>?[blocksDown * blocksAcross];
        filled = new HeightSquare?[read.Length];
        ushort[] levelCodes = new ushort[HeightSquare.Nodes];
        Encode([(float)Math.Clamp(levelM, LowestM, HighestM)], unitM: 1, levelCodes);
        Array.Fill(levelCodes, levelCodes[0]);
        level = new HeightSquare(levelCodes);
    }

    public IReadOnlyList<HeightTile> Tiles { get; }

    public HeightLattice Lattice { get; }

    /// <summary>Bilinear between nodes.</summary>
    [MethodImpl(Lanes.Inline)]
    public double HeightAtM(double row, double column)
    {
        if (!(row >= 0 && column >= 0 && row < blocksDown * Side && column < blocksAcross * Side))
        {
            return HeightM(level.Codes[0]);
        }

        (int top, int left) = (double.ConvertToIntegerNative<int>(row), double.ConvertToIntegerNative<int>(column));
        int block = (int)((uint)top / Side * blocksAcross + (uint)left / Side);
        ReadOnlySpan<ushort> codes = (filled[block] ?? Fill(block)).Codes;
        int node = (int)((uint)top % Side * Stride + (uint)left % Side);
        double upper = codes[node] + (codes[node + 1] - codes[node]) * (column - left);
        double lower = codes[node + Stride] + (codes[node + Stride + 1] - codes[node + Stride]) * (column - left);
        return HeightM(upper + (lower - upper) * (row - top));
    }

    /// <summary>Whether the model itself has no height for the node nearest to a place.</summary>
    public bool IsFilled(GeodeticPoint place) => Missing ==
        CodeAt((int)Math.Round(Lattice.RowOf(place.LatitudeDeg)), (int)Math.Round(Lattice.ColumnOf(place.LongitudeDeg)));

    /// <summary>Whether a tile covers the place, with a height or with a void.</summary>
    public bool IsInModel(GeodeticPoint place)
    {
        foreach (HeightTile tile in Tiles)
        {
            if (tile.Box.Contains(place) && tile.Holds(tile.CellOf(place)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Adds, to each missing node of a row or column, the last height that was passed on the way to it.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Sweep(ushort[] codes, int first, int step, (ushort Code, int Away) last, Neighbours[] neighbours)
    {
        for (int i = 0, node = first; i < Stride; i++, node += step, last.Away++)
        {
            if (codes[node] != Missing)
            {
                last = (codes[node], 0);
            }
            else if (last.Away < Reach)
            {
                neighbours[node].Add(last.Code, last.Away);
            }
        }
    }

    private HeightSquare? Block(int down, int across)
    {
        if ((uint)down >= blocksDown || (uint)across >= blocksAcross)
        {
            return null;
        }

        return (read[down * blocksAcross + across] ?? StartReading(down, across)).Value;
    }

    private Lazy<HeightSquare?> StartReading(int down, int across) =>
        LazyInitializer.EnsureInitialized(ref read[down * blocksAcross + across], () => new(() => ReadBlock(down, across)));

    private HeightSquare? ReadBlock(int down, int across)
    {
        ushort[] rented = ArrayPool<ushort>.Shared.Rent(HeightSquare.Nodes);
        Span<ushort> codes = rented.AsSpan(0, HeightSquare.Nodes);
        HeightSquare? square = Read(Tiles, Lattice, down * Side, across * Side, codes) ? keep(codes) : null;
        ArrayPool<ushort>.Shared.Return(rented);
        return square;
    }

    private ushort CodeAt(int row, int column) => row >= 0 && column >= 0 && Block(row / Side, column / Side) is { } square
        ? square.Codes[row % Side * Stride + column % Side]
        : Missing;

    /// <summary>Two threads may fill the same block; they come to the same heights.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private HeightSquare Fill(int block)
    {
        (int down, int across) = Math.DivRem(block, blocksAcross);
        HeightSquare? square = Block(down, across);
        if (square is not null && !square.Codes.Contains(Missing))
        {
            return filled[block] = square;
        }

        HeightSquare? nearby =
            square ?? Block(down - 1, across) ?? Block(down + 1, across) ?? Block(down, across - 1) ?? Block(down, across + 1);
        return filled[block] = nearby is null
            ? level
            : Mended(square?.Codes.ToArray() ?? new ushort[HeightSquare.Nodes], down * Side, across * Side);
    }

    /// <summary>Fills the missing nodes in place.</summary>
    [MethodImpl(Lanes.Hot)]
    private HeightSquare Mended(ushort[] codes, int firstRow, int firstColumn)
    {
        var neighbours = new Neighbours[codes.Length];
        void SweepFrom(int row, int column, int rowStep, int columnStep)
        {
            int first = row * Stride + column;
            (ushort, int) last =
                codes[first] == Missing ? Beyond(firstRow + row, firstColumn + column, -rowStep, -columnStep) : default;
            Sweep(codes, first, rowStep * Stride + columnStep, last, neighbours);
        }

        for (int i = 0; i < Stride; i++)
        {
            SweepFrom(i, 0, 0, 1);
            SweepFrom(i, Side, 0, -1);
            SweepFrom(0, i, 1, 0);
            SweepFrom(Side, i, -1, 0);
        }

        for (int node = 0; node < codes.Length; node++)
        {
            codes[node] = codes[node] == Missing ? neighbours[node].Blend(level.Codes[0]) : codes[node];
        }

        return new HeightSquare(codes);
    }

    /// <summary>The nearest height outwards from a node on a block's edge.</summary>
    [MethodImpl(Lanes.Hot)]
    private (ushort Code, int Away) Beyond(int row, int column, int rowStep, int columnStep)
    {
        for (int away = 0; away < Reach; away++)
        {
            if (CodeAt(row + away * rowStep, column + away * columnStep) is not Missing and var code)
            {
                return (code, away);
            }
        }

        return (Missing, Reach);
    }

    private struct Neighbours
    {
        private float weights;
        private float sum;
        private float nearness;

        public void Add(ushort code, int away)
        {
            float weight = 1f / away - 1f / Reach;
            (weights, sum) = (weights + weight, sum + weight * code);
            nearness = Math.Max(nearness, 2 - 2f * away / Reach);
        }

        public readonly ushort Blend(ushort levelCode) =>
            weights > 0 ? (ushort)(float.Lerp(levelCode, sum / weights, Math.Min(1, nearness)) + 0.5f) : levelCode;
    }
}
