namespace Pushbroom.Kernels;

/// <summary>Σ a[i] × b[i], added in the same order on all hardware, which <c>TensorPrimitives.Dot</c> does not do.</summary>
internal static class DotProduct
{
    [MethodImpl(Lanes.Hot)]
    public static double Of(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Lanes.Require(a.Length == b.Length);
        Vector512<double> sums = default;
        int i = 0;
        for (; i <= a.Length - Lanes.Doubles; i += Lanes.Doubles)
        {
            sums += a.Load(i) * b.Load(i);
        }

        Vector256<double> half = sums.GetLower() + sums.GetUpper();
        Vector128<double> quarter = half.GetLower() + half.GetUpper();
        double sum = quarter[0] + quarter[1];
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
