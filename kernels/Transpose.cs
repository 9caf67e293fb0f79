namespace Pushbroom.Kernels;

/// <summary>destination[column, row] = source[row, column]. Values are moved bit for bit, NaN too.</summary>
internal static class Transpose
{
    // Eight rows at a time stay in the first cache whatever their stride, and fill the destination in runs.
    private const int Tile = 8;

    /// <summary>The source's rows start <paramref name="stride"/> values apart; the destination is dense.</summary>
    public static void Copy<T>(ReadOnlySpan<T> source, int stride, int rows, int columns, Span<T> destination)
        where T : struct
    {
        int row = 0;
        for (; columns > 0 && row + Tile <= rows; row += Tile)
        {
            CopyTile(source[(row * stride)..], stride, columns, destination[row..], rows);
        }

        for (; row < rows; row++)
        {
            ReadOnlySpan<T> values = source.Slice(row * stride, columns);
            for (int column = 0; column < values.Length; column++)
            {
                destination[column * rows + row] = values[column];
            }
        }
    }

    private static void CopyTile<T>(ReadOnlySpan<T> source, int stride, int columns, Span<T> destination, int destinationStride)
        where T : struct
    {
        for (int column = 0; column < columns; column++)
        {
            Span<T> run = destination.Slice(column * destinationStride, Tile);
            run[0] = source[column];
            run[1] = source[column + stride];
            run[2] = source[column + 2 * stride];
            run[3] = source[column + 3 * stride];
            run[4] = source[column + 4 * stride];
            run[5] = source[column + 5 * stride];
            run[6] = source[column + 6 * stride];
            run[7] = source[column + 7 * stride];
        }
    }
}
