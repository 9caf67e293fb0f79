using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Pushbroom.Kernels;
using static Pushbroom.Geometry.HeightBlock;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Pushbroom.Geometry;

/// <summary>Fills a block's missing nodes from a tile on another grid: bilinear, but not beside a void.</summary>
internal static class HeightResampling
{
    private const int MostCellsRead = 1 << 22;

    public static void Paint(HeightTile tile, ReadOnlySpan<RowInTile> rows, Span<ushort> codes)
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

        // Codes are fetched in pairs, so the last needs one after it.
        ushort[] source = ArrayPool<ushort>.Shared.Rent(window.Rows * window.Columns + 1);
        tile.Read(window.FirstRow, window.FirstColumn, window.Columns, source.AsSpan(0, window.Rows * window.Columns));
        Span<ushort> found = stackalloc ushort[Stride + 2 * Lanes.Floats];
        for (int row = 0; row < rows.Length; row++)
        {
            Interpolate(window, source, rows[row], found);
            FillMissing(codes.Slice(row * Stride, Stride), found[..Stride]);
        }

        ArrayPool<ushort>.Shared.Return(source);
    }

    [MethodImpl(Lanes.Hot)]
    private static void Interpolate(in Window window, ushort[] source, in RowInTile path, Span<ushort> found)
    {
        Span<uint> upperPairs = stackalloc uint[Lanes.Floats], lowerPairs = stackalloc uint[Lanes.Floats];
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(source.AsSpan());
        for (int node = 0; node < Stride; node += Lanes.Floats)
        {
            Floats parts = Vector512.CreateSequence<float>(node, 1) * (1f / Side);
            Floats rows = At(path.Row, window.FirstRow, parts), columns = At(path.Column, window.FirstColumn, parts);
            Floats isKnown = IsOn(rows, window.Rows) & IsOn(columns, window.Columns);
            rows = Vector512.ClampNative(rows & isKnown, Floats.Zero, Vector512.Create(window.Rows - 1f));
            columns = Vector512.ClampNative(columns & isKnown, Floats.Zero, Vector512.Create(window.Columns - 1f));

            Floats top = Vector512.Floor(rows), left = Vector512.Floor(columns);
            Vector512<int> upper = Vector512.ConvertToInt32Native(top * window.Columns + left);
            Vector512<int> lower = Vector512.ConvertToInt32Native(Vector512.Ceiling(rows) * window.Columns + left);
            for (int lane = 0; lane < Lanes.Floats; lane++)
            {
                upperPairs[lane] = MemoryMarshal.Read<uint>(bytes[(upper[lane] * sizeof(ushort))..]);
                lowerPairs[lane] = MemoryMarshal.Read<uint>(bytes[(lower[lane] * sizeof(ushort))..]);
            }

            Floats above = BetweenPair(upperPairs, columns - left, ref isKnown);
            Floats below = BetweenPair(lowerPairs, columns - left, ref isKnown);
            Floats codes = (above + (below - above) * (rows - top) + Vector512.Create(0.5f)) & isKnown;
            found.Store(node, Vector512.Narrow(Vector512.ConvertToInt32Native(codes).AsUInt32(), Vector512<uint>.Zero));
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Floats At(in Parabola path, int first, Floats parts) =>
        Vector512.Create((float)(path.Start - first)) + (Vector512.Create((float)path.Slope) + parts * (float)path.Bend) * parts;

    /// <summary>The window ends short of the path only where its tile does.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Floats IsOn(Floats cells, int count) =>
        Vector512.GreaterThan(cells, Vector512.Create(-HeightTile.ReachCells))
        & Vector512.LessThan(cells, Vector512.Create(count - 1 + HeightTile.ReachCells));

    [MethodImpl(Lanes.Inline)]
    private static Floats BetweenPair(ReadOnlySpan<uint> gathered, Floats part, ref Floats isKnown)
    {
        Vector512<uint> pairs = gathered.Load(0);
        Floats first = Vector512.ConvertToSingle((pairs << 16 >> 16).AsInt32());
        Floats second = Vector512.ConvertToSingle((pairs >> 16).AsInt32());
        second = Vector512.ConditionalSelect(Vector512.GreaterThan(part, Floats.Zero), second, first);
        isKnown &= Vector512.GreaterThan(Vector512.MinNative(first, second), Vector512.Create((float)Missing));
        return first + (second - first) * part;
    }

    /// <summary>A part of a tile.</summary>
    private readonly record struct Window(int FirstRow, int FirstColumn, int Rows, int Columns)
    {
        public static Window? Under(ReadOnlySpan<RowInTile> rows, HeightTile tile)
        {
            const int RowsApart = 16;
            (double top, double bottom, double left, double right) = (tile.Rows, -1, tile.Columns, -1);
            for (int row = 0; row < rows.Length + RowsApart - 1; row += RowsApart)
            {
                RowInTile path = rows[Math.Min(row, rows.Length - 1)];
                for (double part = 0; part <= 1 && double.IsFinite(path.Row.Bend + path.Column.Bend); part += 0.125)
                {
                    (top, bottom) = (Math.Min(top, path.Row.At(part)), Math.Max(bottom, path.Row.At(part)));
                    (left, right) = (Math.Min(left, path.Column.At(part)), Math.Max(right, path.Column.At(part)));
                }
            }

            (int firstRow, int firstColumn) = ((int)Math.Max(0, top - 1), (int)Math.Max(0, left - 1));
            (int endRow, int endColumn) = ((int)Math.Min(tile.Rows, bottom + 3), (int)Math.Min(tile.Columns, right + 3));
            return endRow > firstRow && endColumn > firstColumn && bottom > -1 && right > -1
                ? new Window(firstRow, firstColumn, endRow - firstRow, endColumn - firstColumn)
                : null;
        }
    }
}
