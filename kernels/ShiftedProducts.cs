namespace Pushbroom.Kernels;

/// <summary>
/// The correlation of a tile with an image at every shift: sums[v, u] += Σ tile[y, x] × image[y + v, x + u], added row by row
/// with fused multiplications. NaN spreads.
/// </summary>
internal static class ShiftedProducts
{
    /// <summary>The rows of sums come in multiples of this.</summary>
    public const int RowMultiple = 4;

    /// <summary>The columns of sums come in multiples of this.</summary>
    public const int ColumnMultiple = Lanes.Floats;

    [MethodImpl(Lanes.Hot)]
    public static void Accumulate(
        ReadOnlySpan<float> tile,
        (int Rows, int Columns, int Stride) size,
        ReadOnlySpan<float> image,
        int imageStride,
        Span<float> sums,
        int sumColumns)
    {
        Lanes.Require(sumColumns > 0 && sumColumns % ColumnMultiple == 0 && sums.Length % (RowMultiple * sumColumns) == 0);
        int sumRows = sums.Length / sumColumns;
        long lastRowStart = (size.Rows + sumRows - 2L) * imageStride;
        Lanes.Require(imageStride >= 0 && image.Length >= lastRowStart + size.Columns + sumColumns - 1);
        for (int v = 0; v < sumRows; v += RowMultiple)
        {
            for (int u = 0; u < sumColumns; u += ColumnMultiple)
            {
                // Four sums at once hide the latency of the additions.
                int first = v * sumColumns + u;
                Vector512<float> a = sums.Load(first), b = sums.Load(first + sumColumns);
                Vector512<float> c = sums.Load(first + 2 * sumColumns), d = sums.Load(first + 3 * sumColumns);
                for (int y = 0; y < size.Rows; y++)
                {
                    int at = (y + v) * imageStride + u;
                    foreach (float value in tile.Slice(y * size.Stride, size.Columns))
                    {
                        var weight = Vector512.Create(value);
                        a = Vector512.FusedMultiplyAdd(weight, image.Load(at), a);
                        b = Vector512.FusedMultiplyAdd(weight, image.Load(at + imageStride), b);
                        c = Vector512.FusedMultiplyAdd(weight, image.Load(at + 2 * imageStride), c);
                        d = Vector512.FusedMultiplyAdd(weight, image.Load(at + 3 * imageStride), d);
                        at++;
                    }
                }

                sums.Store(first, a);
                sums.Store(first + sumColumns, b);
                sums.Store(first + 2 * sumColumns, c);
                sums.Store(first + 3 * sumColumns, d);
            }
        }
    }
}
