namespace Pushbroom.Kernels;

/// <summary>A weighted sum of rows: result[i] = Σ weights[k] × rows[k × stride + i], added in order of k. NaN spreads.</summary>
internal static class LineFilter
{
    private const int Wide = 4 * Lanes.Floats;

    /// <summary><paramref name="result"/> must not overlap <paramref name="rows"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Apply(ReadOnlySpan<float> rows, int stride, ReadOnlySpan<float> weights, Span<float> result)
    {
        Lanes.Require(stride >= 0 && weights.Length > 0 && rows.Length >= (weights.Length - 1L) * stride + result.Length);
        if (result.Length < Wide)
        {
            ApplyShort(rows, stride, weights, result);
            return;
        }

        // Four sums at once hide the latency of the additions. The last round overlaps the one before it.
        for (int next = 0; next < result.Length; next += Wide)
        {
            int start = Math.Min(next, result.Length - Wide);
            Vector512<float> a = default, b = default, c = default, d = default;
            for (int k = 0, at = start; k < weights.Length; k++, at += stride)
            {
                var weight = Vector512.Create(weights[k]);
                a += weight * rows.Load(at);
                b += weight * rows.Load(at + Lanes.Floats);
                c += weight * rows.Load(at + 2 * Lanes.Floats);
                d += weight * rows.Load(at + 3 * Lanes.Floats);
            }

            result.Store(start, a);
            result.Store(start + Lanes.Floats, b);
            result.Store(start + 2 * Lanes.Floats, c);
            result.Store(start + 3 * Lanes.Floats, d);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void ApplyShort(ReadOnlySpan<float> rows, int stride, ReadOnlySpan<float> weights, Span<float> result)
    {
        for (int i = 0; i < result.Length; i++)
        {
            float sum = 0;
            for (int k = 0; k < weights.Length; k++)
            {
                sum += weights[k] * rows[k * stride + i];
            }

            result[i] = sum;
        }
    }
}
