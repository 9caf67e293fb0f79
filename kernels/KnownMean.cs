namespace Pushbroom.Kernels;

/// <summary>A weighted mean of an odd number of rows that passes over NaN. It is NaN where the middle row is.</summary>
internal static class KnownMean
{
    /// <summary>Row k starts at k × stride. The result is whole vectors long, and lies outside the rows.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Apply(ReadOnlySpan<float> rows, int stride, ReadOnlySpan<float> weights, Span<float> result)
    {
        Lanes.Require(stride >= 0 && weights.Length % 2 == 1 && result.Length % Lanes.Floats == 0);
        Lanes.Require(rows.Length >= (weights.Length - 1L) * stride + result.Length);
        for (int start = 0; start < result.Length; start += Lanes.Floats)
        {
            Vector512<float> sum = default, total = default;
            for (int k = 0; k < weights.Length; k++)
            {
                Vector512<float> values = rows.Load(start + k * stride);
                Vector512<float> isUnknown = Vector512.IsNaN(values);
                sum += Vector512.AndNot(values * weights[k], isUnknown);
                total += Vector512.AndNot(Vector512.Create(weights[k]), isUnknown);
            }

            Vector512<float> middle = rows.Load(start + weights.Length / 2 * stride);
            result.Store(start, Vector512.ConditionalSelect(Vector512.IsNaN(middle), middle, sum / total));
        }
    }
}
