namespace Pushbroom.Kernels;

/// <summary>The sums behind means, variances and covariances, in double precision. NaN spreads: leave such spectra out.</summary>
internal static class Moments
{
    /// <summary>
    /// With d = value - origin, adds d to the sums and d² to the squares, band by band, for each of some spectra.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Accumulate(
        ReadOnlySpan<float> spectra, ReadOnlySpan<double> origin, Span<double> sums, Span<double> squares)
    {
        int bands = origin.Length;
        Lanes.Require(sums.Length == bands && squares.Length == bands && (bands == 0 || spectra.Length % bands == 0));
        for (int start = 0; start < spectra.Length && bands > 0; start += bands)
        {
            int i = 0;
            for (; i <= bands - Lanes.Doubles; i += Lanes.Doubles)
            {
                Vector512<double> deviation = LoadWidened(spectra, start + i) - origin.Load(i);
                sums.Store(i, sums.Load(i) + deviation);
                squares.Store(i, squares.Load(i) + deviation * deviation);
            }

            for (; i < bands; i++)
            {
                double deviation = spectra[start + i] - origin[i];
                sums[i] += deviation;
                squares[i] += deviation * deviation;
            }
        }
    }

    /// <summary>products[j] += Σ row[band] × row[firstOther + j], over all rows.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AccumulateProducts(
        ReadOnlySpan<double> rows, int rowLength, int band, int firstOther, Span<double> products)
    {
        Lanes.Require(firstOther >= 0 && firstOther + products.Length <= rowLength);
        Lanes.Require((uint)band < rowLength && rows.Length % rowLength == 0);
        int j = 0;
        for (; j <= products.Length - Lanes.Doubles; j += Lanes.Doubles)
        {
            Vector512<double> sum = products.Load(j);
            for (int start = 0; start < rows.Length; start += rowLength)
            {
                sum += rows.Load(start + firstOther + j) * rows[start + band];
            }

            products.Store(j, sum);
        }

        for (; j < products.Length; j++)
        {
            for (int start = 0; start < rows.Length; start += rowLength)
            {
                products[j] += rows[start + firstOther + j] * rows[start + band];
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> LoadWidened(ReadOnlySpan<float> values, int index) =>
        Vector512.WidenLower(Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(values), (uint)index).ToVector512Unsafe());
}
