using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Pushbroom.Kernels;

namespace Pushbroom.Geometry;

/// <summary>
/// Makes the squares of a <see cref="HeightGrid"/> from a model's tiles. A square repeats the first row and column of its
/// neighbours, and holds each height as a code of two bytes.
/// </summary>
internal static class HeightBlock
{
    public const int Side = 256;
    public const int Stride = Side + 1;
    public const ushort Missing = 0;

    // Beyond the Dead Sea and Everest lie only the sea floor and undeclared fill values.
    public const float LowestM = -500;
    public const float HighestM = 9000;

    private const float CodesPerM = 4;

    /// <summary>NaN and heights that no ground has become <see cref="Missing"/>.</summary>
    public static void Encode(ReadOnlySpan<float> heights, float unitM, Span<ushort> codes) =>
        Quantise.ToCodes(heights, LowestM / unitM, HighestM / unitM, CodesPerM * unitM, codes[..heights.Length]);

    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> HeightsM(Vector512<double> codes) =>
        (codes - Vector512<double>.One) * (1 / CodesPerM) + Vector512.Create((double)LowestM);

    /// <summary>Each node from the first tile that has a height for it. False if none has any.</summary>
    public static bool Read(
        IEnumerable<HeightTile> tiles, HeightLattice lattice, int firstRow, int firstColumn, Span<ushort> codes)
    {
        GeodeticPoint northWest = lattice.PlaceOf(firstRow, firstColumn);
        GeodeticPoint southEast = lattice.PlaceOf(firstRow + Side, firstColumn + Side);
        var box = new GeoBox(southEast.LatitudeDeg, northWest.LatitudeDeg, northWest.LongitudeDeg, southEast.LongitudeDeg);
        codes.Clear(); // Every cell starts as Missing.
        foreach (HeightTile tile in tiles)
        {
            if (!tile.Box.Overlaps(box) || !codes.Contains(Missing))
            {
                continue;
            }

            RowInTile RowAt(int row) => RowInTile.Of(tile, lattice, firstRow + row, firstColumn);
            if (RowAt(0).FirstNode is var (top, left) && RowAt(Side).FirstNode == (top + Side, left))
            {
                Copy(tile, top, left, codes);
            }
            else
            {
                HeightResampling.Paint(tile, RowInTile.Through(RowAt(0), RowAt(Side / 2), RowAt(Side)), codes);
            }
        }

        return codes.ContainsAnyExcept(Missing);
    }

    public static void FillMissing(Span<ushort> codes, ReadOnlySpan<ushort> source)
    {
        int known = codes.LastIndexOfAnyExcept(Missing) + 1;
        source[known..].CopyTo(codes[known..]);
        for (int node = 0; node < known; node++)
        {
            codes[node] = codes[node] == Missing ? source[node] : codes[node];
        }
    }

    /// <summary>For a block whose nodes are the tile's own, from a row and column that may lie outside it.</summary>
    private static void Copy(HeightTile tile, int top, int left, Span<ushort> codes)
    {
        (int firstRow, int firstColumn) = (Math.Max(0, top), Math.Max(0, left));
        int rows = Math.Min(tile.Rows, top + Stride) - firstRow;
        int columns = Math.Min(tile.Columns, left + Stride) - firstColumn;
        if (rows <= 0 || columns <= 0)
        {
            return;
        }

        ushort[] source = ArrayPool<ushort>.Shared.Rent(rows * columns);
        tile.Read(firstRow, firstColumn, columns, source.AsSpan(0, rows * columns));
        for (int row = 0; row < rows; row++)
        {
            Span<ushort> run = codes.Slice((firstRow - top + row) * Stride + firstColumn - left, columns);
            FillMissing(run, source.AsSpan(row * columns, columns));
        }

        ArrayPool<ushort>.Shared.Return(source);
    }
}
