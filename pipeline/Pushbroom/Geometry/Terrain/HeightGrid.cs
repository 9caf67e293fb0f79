using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Pushbroom.Kernels;
using static Pushbroom.Geometry.HeightBlock;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace Pushbroom.Geometry;

/// <summary>A model's heights on one lattice, read a block at a time as rays come to need them.</summary>
internal sealed class HeightGrid
{
    private readonly int blocksDown;
    private readonly int blocksAcross;
    private readonly Lazy<HeightSquare?>?[] read;
    private readonly HeightSquare?[] filled;
    private readonly HeightSquare level;
    private readonly Func<int, ArraySegment<ushort>> reserve;

    /// <summary><paramref name="reserve"/> gives lasting room for so many codes.</summary>
    public HeightGrid(
        IReadOnlyList<HeightTile> tiles, HeightLattice lattice, double levelM, Func<int, ArraySegment<ushort>> reserve)
    {
        (Tiles, Lattice, this.reserve) = (tiles, lattice, reserve);
        (blocksDown, blocksAcross) = (lattice.Rows / Side + 1, lattice.Columns / Side + 1);
        read = new Lazy<HeightSquare?>?[blocksDown * blocksAcross];
        ushort[] levelCodes = new ushort[HeightSquare.Nodes];
        Encode([(float)Math.Clamp(levelM, LowestM, HighestM)], unitM: 1, levelCodes);
        Array.Fill(levelCodes, levelCodes[0]);
        level = new HeightSquare(levelCodes);

        // The last stands for all ground off the lattice.
        filled = new HeightSquare?[read.Length + 1];
        filled[^1] = level;
    }

    public IReadOnlyList<HeightTile> Tiles { get; }

    public HeightLattice Lattice { get; }

    /// <summary>Bilinear between nodes, for a place in each lane.</summary>
    [MethodImpl(Lanes.Hot)]
    public Doubles HeightsAtM(Doubles rows, Doubles columns)
    {
        Doubles down = Vector512.Floor(rows * (1.0 / Side)), across = Vector512.Floor(columns * (1.0 / Side));
        Doubles isInside = IsBelow(down, blocksDown) & IsBelow(across, blocksAcross);
        Doubles blocks = Vector512.ConditionalSelect(isInside, down * blocksAcross + across, Vector512.Create(read.Length * 1.0));
        rows = (rows - down * Side) & isInside;
        columns = (columns - across * Side) & isInside;
        Doubles top = Vector512.Floor(rows), left = Vector512.Floor(columns), nodes = top * Stride + left;

        Span<ulong> gathered = stackalloc ulong[Lanes.Doubles];
        for (int lane = 0; lane < Lanes.Doubles; lane++)
        {
            int block = double.ConvertToIntegerNative<int>(blocks[lane]);
            gathered[lane] = CornersOf(filled[block] ?? Fill(block), double.ConvertToIntegerNative<int>(nodes[lane]));
        }

        Vector512<ulong> corners = Vector512.Create<ulong>(gathered);
        Doubles upper = BetweenPair(corners, columns - left), lower = BetweenPair(corners >> 32, columns - left);
        return HeightsM(upper + (lower - upper) * (rows - top));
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

    [MethodImpl(Lanes.Inline)]
    private static Doubles IsBelow(Doubles index, double count) =>
        Vector512.GreaterThanOrEqual(index, Doubles.Zero) & Vector512.LessThan(index, Vector512.Create(count));

    /// <summary>The codes of a node and the next in the lower half, and of the two below them in the upper.</summary>
    [MethodImpl(Lanes.Inline)]
    private static ulong CornersOf(HeightSquare square, int node)
    {
        ReadOnlySpan<byte> codes = MemoryMarshal.AsBytes(square.Codes.Slice(node, Stride + 2));
        return MemoryMarshal.Read<uint>(codes) | (ulong)MemoryMarshal.Read<uint>(codes[(Stride * sizeof(ushort))..]) << 32;
    }

    /// <summary>So far from the code in the lowest 16 bits to the code above it.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Doubles BetweenPair(Vector512<ulong> pairs, Doubles part)
    {
        Vector512<ulong> mask = Vector512.Create((ulong)ushort.MaxValue);
        Doubles first = Vector512.ConvertToDouble(pairs & mask), second = Vector512.ConvertToDouble(pairs >> 16 & mask);
        return first + (second - first) * part;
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
        HeightSquare? square = null;
        if (Read(Tiles, Lattice, down * Side, across * Side, codes))
        {
            ArraySegment<ushort> room = reserve(codes.Length);
            codes.CopyTo(room);
            square = new HeightSquare(room);
        }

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
        if (nearby is null)
        {
            return filled[block] = level;
        }

        ushort[] codes = square?.Codes.ToArray() ?? new ushort[HeightSquare.Nodes];
        VoidFilling.Fill(codes, (row, column) => CodeAt(down * Side + row, across * Side + column), level.Codes[0]);
        return filled[block] = new HeightSquare(codes);
    }
}
