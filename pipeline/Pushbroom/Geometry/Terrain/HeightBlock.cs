using System.Buffers;
using System.Runtime.CompilerServices;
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
    private const int MostCellsRead = 1 << 22;

    /// <summary>NaN and heights that no ground has become <see cref="Missing"/>.</summary>
    public static void Encode(ReadOnlySpan<float> heights, float unitM, Span<ushort> codes) =>
        Quantise.ToCodes(heights, LowestM / unitM, HighestM / unitM, CodesPerM * unitM, codes[..heights.Length]);

    [MethodImpl(Lanes.Inline)]
    public static double HeightM(double code) => (code - 1) * (1 / CodesPerM) + LowestM;

    /// <summary>Each node from the first tile that has a height for it. False if none has any.</summary>
    public static bool Read(
        IEnumerable<HeightTile> tiles, HeightLattice lattice, int firstRow, int firstColumn, Span<ushort> codes)
    {
        GeodeticPoint northWest = lattice.PlaceOf(firstRow, firstColumn);
        GeodeticPoint southEast = lattice.PlaceOf(firstRow + Side, firstColumn + Side);
        var box = new GeoBox(southEast.LatitudeDeg, northWest.LatitudeDeg, northWest.LongitudeDeg, southEast.LongitudeDeg);
        codes.Clear(); // Every cell starts as Missing.
        foreach (HeightTile tile in tiles.Where(tile => tile.Box.Overlaps(box)))
        {
            if (codes.Contains(Missing))
            {
                var rows = new RowInTile[Stride];
                for (int row = 0; row < Stride; row++)
                {
                    rows[row] = RowInTile.Of(tile, lattice, firstRow + row, firstColumn);
                }

                Paint(tile, rows, codes);
            }
        }

        return codes.ContainsAnyExcept(Missing);
    }

    private static void Paint(HeightTile tile, ReadOnlySpan<RowInTile> rows, Span<ushort> codes)
    {
        if (Window.Under(rows, tile) is not { } window)
        {
            return;
        }

        if ((long)window.Rows * window.Columns > MostCellsRead && rows.Length > 1)
        {
            int half = rows.Length / 2;
            Paint(tile, rows[..half], codes[..(half * Stride)]);
            Paint(tile, rows[half..], codes[(half * Stride)..]);
            return;
        }

        ushort[] source = ArrayPool<ushort>.Shared.Rent(window.Rows * window.Columns);
        tile.Read(window.FirstRow, window.FirstColumn, window.Columns, source.AsSpan(0, window.Rows * window.Columns));
        for (int row = 0; row < rows.Length; row++)
        {
            PaintRow(tile, window, source, rows[row], codes.Slice(row * Stride, Stride));
        }

        ArrayPool<ushort>.Shared.Return(source);
    }

    [MethodImpl(Lanes.Hot)]
    private static void PaintRow(HeightTile tile, in Window window, ushort[] source, in RowInTile path, Span<ushort> codes)
    {
        if (path.FirstNode is var (tileRow, tileColumn))
        {
            int first = Math.Max(0, -tileColumn);
            int end = (uint)tileRow < tile.Rows ? Math.Min(Stride, tile.Columns - tileColumn) : 0;
            int start = (tileRow - window.FirstRow) * window.Columns + tileColumn - window.FirstColumn;
            if (end > first && !codes[first..end].ContainsAnyExcept(Missing))
            {
                source.AsSpan(start + first, end - first).CopyTo(codes[first..]);
                return;
            }

            for (int node = first; node < end; node++)
            {
                codes[node] = codes[node] == Missing ? source[start + node] : codes[node];
            }

            return;
        }

        for (int node = 0; node < Stride; node++)
        {
            (double Row, double Column) cell = (path.Row.At((double)node / Side), path.Column.At((double)node / Side));
            if (codes[node] == Missing && tile.Holds(cell))
            {
                codes[node] = window.Interpolate(source, cell.Row, cell.Column);
            }
        }
    }

    /// <summary>Where a row of a block runs in a tile's grid.</summary>
    private readonly record struct RowInTile(Parabola Row, Parabola Column)
    {
        /// <summary>The tile's node at the row's start, if the row runs from node to node.</summary>
        public (int Row, int Column)? FirstNode =>
            Math.Abs(Row.Start - Math.Round(Row.Start)) + Math.Abs(Row.Slope) + Math.Abs(Row.Bend)
            + Math.Abs(Column.Start - Math.Round(Column.Start)) + Math.Abs(Column.Slope - Side) + Math.Abs(Column.Bend) < 0.01
                ? ((int)Math.Round(Row.Start), (int)Math.Round(Column.Start))
                : null;

        public static RowInTile Of(HeightTile tile, HeightLattice lattice, int row, int firstColumn)
        {
            (double Row, double Column) start = tile.CellOf(lattice.PlaceOf(row, firstColumn));
            (double Row, double Column) middle = tile.CellOf(lattice.PlaceOf(row, firstColumn + Side / 2));
            (double Row, double Column) end = tile.CellOf(lattice.PlaceOf(row, firstColumn + Side));
            return new(
                Parabola.Through(start.Row, middle.Row, end.Row), Parabola.Through(start.Column, middle.Column, end.Column));
        }
    }

    /// <summary>A part of a tile.</summary>
    private readonly record struct Window(int FirstRow, int FirstColumn, int Rows, int Columns)
    {
        public static Window? Under(ReadOnlySpan<RowInTile> rows, HeightTile tile)
        {
            (double top, double bottom, double left, double right) = (tile.Rows, -1, tile.Columns, -1);
            foreach (RowInTile path in rows)
            {
                for (double part = 0; part <= 1 && double.IsFinite(path.Row.Bend + path.Column.Bend); part += 0.25)
                {
                    (top, bottom) = (Math.Min(top, path.Row.At(part)), Math.Max(bottom, path.Row.At(part)));
                    (left, right) = (Math.Min(left, path.Column.At(part)), Math.Max(right, path.Column.At(part)));
                }
            }

            (int firstRow, int firstColumn) = ((int)Math.Max(0, top), (int)Math.Max(0, left));
            (int endRow, int endColumn) = ((int)Math.Min(tile.Rows, bottom + 2), (int)Math.Min(tile.Columns, right + 2));
            return endRow > firstRow && endColumn > firstColumn && bottom > -1 && right > -1
                ? new Window(firstRow, firstColumn, endRow - firstRow, endColumn - firstColumn)
                : null;
        }

        /// <summary>Bilinear, and missing beside a void.</summary>
        [MethodImpl(Lanes.Inline)]
        public ushort Interpolate(ushort[] codes, double row, double column)
        {
            (row, column) = (Math.Clamp(row - FirstRow, 0, Rows - 1), Math.Clamp(column - FirstColumn, 0, Columns - 1));
            int node = (int)row * Columns + (int)column;
            (float down, float across) = ((float)(row - (int)row), (float)(column - (int)column));
            (int below, int beside) = (down > 0 ? Columns : 0, across > 0 ? 1 : 0);
            (ushort a, ushort b) = (codes[node], codes[node + beside]);
            (ushort c, ushort d) = (codes[node + below], codes[node + below + beside]);
            return a == Missing || b == Missing || c == Missing || d == Missing
                ? Missing
                : (ushort)(float.Lerp(float.Lerp(a, b, across), float.Lerp(c, d, across), down) + 0.5f);
        }
    }
}
