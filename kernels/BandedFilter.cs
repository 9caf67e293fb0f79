namespace Pushbroom.Kernels;

/// <summary>
/// Multiplies spectra by a banded matrix, in place: out[b] = Σ weight(b, d) × in[b + d] for d from -reach to reach.
/// NaN counts as zero, and stays NaN in its own band.
/// </summary>
internal static class BandedFilter
{
    // Spectra that share a matrix go four at a time: each weight is loaded once, and the four sums hide each other's latency.
    private const int Together = 4;

    public static int WeightCount(int bands, int reach) => Padded(bands) * (2 * reach + 1);

    /// <summary>Where a weight belongs: the bands of one vector lie together, tap after tap.</summary>
    [MethodImpl(Lanes.Inline)]
    public static int WeightIndex(int band, int offset, int reach) =>
        (band / Lanes.Floats * (2 * reach + 1) + offset + reach) * Lanes.Floats + band % Lanes.Floats;

    /// <summary>The size of the scratch space, which must be zero before its first use and can then be used again.</summary>
    public static int ScratchCount(int bands, int reach) => Together * (Padded(bands) + 2 * reach);

    /// <summary>Filters <paramref name="count"/> spectra that start <paramref name="stride"/> apart.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Apply(Span<float> values, int stride, int count, int bands, ReadOnlySpan<float> weights, int reach, Span<float> scratch)
    {
        Lanes.Require(weights.Length == WeightCount(bands, reach) && scratch.Length == ScratchCount(bands, reach));
        int row = scratch.Length / Together;
        int taps = 2 * reach + 1;
        for (int first = 0; first < count; first += Together)
        {
            // Past the last spectrum the rows hold stale numbers, whose results are dropped.
            int present = Math.Min(Together, count - first);
            for (int i = 0; i < present; i++)
            {
                CopyWithoutNaN(values.Slice((first + i) * stride, bands), scratch.Slice(i * row + reach, bands));
            }

            for (int band = 0; band < bands; band += Lanes.Floats)
            {
                ReadOnlySpan<float> tapWeights = weights.Slice(band * taps, taps * Lanes.Floats);
                Vector512<float> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
                for (int tap = 0; tap < taps; tap++)
                {
                    Vector512<float> weight = tapWeights.Load(tap * Lanes.Floats);
                    sum0 = Vector512.FusedMultiplyAdd(scratch.Load(band + tap), weight, sum0);
                    sum1 = Vector512.FusedMultiplyAdd(scratch.Load(band + tap + row), weight, sum1);
                    sum2 = Vector512.FusedMultiplyAdd(scratch.Load(band + tap + 2 * row), weight, sum2);
                    sum3 = Vector512.FusedMultiplyAdd(scratch.Load(band + tap + 3 * row), weight, sum3);
                }

                int start = first * stride + band;
                int width = Math.Min(Lanes.Floats, bands - band);
                Replace(values.Slice(start, width), sum0);
                Replace(present > 1 ? values.Slice(start + stride, width) : [], sum1);
                Replace(present > 2 ? values.Slice(start + 2 * stride, width) : [], sum2);
                Replace(present > 3 ? values.Slice(start + 3 * stride, width) : [], sum3);
            }
        }
    }

    private static int Padded(int bands) => (bands + Lanes.Floats - 1) / Lanes.Floats * Lanes.Floats;

    [MethodImpl(Lanes.Inline)]
    private static void CopyWithoutNaN(ReadOnlySpan<float> spectrum, Span<float> row)
    {
        if (spectrum.Length < Lanes.Floats)
        {
            for (int i = 0; i < spectrum.Length; i++)
            {
                row[i] = float.IsNaN(spectrum[i]) ? 0 : spectrum[i];
            }

            return;
        }

        for (int i = 0; i < spectrum.Length; i += Lanes.Floats)
        {
            int start = Math.Min(i, spectrum.Length - Lanes.Floats);
            Vector512<float> value = spectrum.Load(start);
            row.Store(start, Vector512.AndNot(value, Vector512.IsNaN(value)));
        }
    }

    /// <summary>Overwrites up to a vector of values, except those that are NaN.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void Replace(Span<float> values, Vector512<float> results)
    {
        if (values.Length == Lanes.Floats)
        {
            Vector512<float> old = values.Load(0);
            values.Store(0, Vector512.ConditionalSelect(Vector512.IsNaN(old), old, results));
        }
        else if (values.Length == Lanes.Floats / 2)
        {
            var old = Vector256.Create<float>(values);
            Vector256.ConditionalSelect(Vector256.IsNaN(old), old, results.GetLower()).CopyTo(values);
        }
        else if (values.Length > 0)
        {
            ReplaceEach(values, results);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void ReplaceEach(Span<float> values, Vector512<float> results)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = float.IsNaN(values[i]) ? values[i] : results[i];
        }
    }
}
