namespace Pushbroom.Kernels;

/// <summary>
/// Multiplies spectra by a banded matrix, in place: out[b] = Σ weight(b, d) × in[b + d] for d from -reach to reach.
/// NaN counts as zero, and stays NaN in its own band.
/// </summary>
internal static class BandedFilter
{
    // Spectra that share a matrix go four at a time: each weight is loaded once, and the four sums hide each other's latency.
    private const int Together = 4;

    public static int PackedLength(int bands, int reach) => Padded(bands) * (2 * reach + 1);

    /// <summary>
    /// Lays out the middle taps of a matrix with one row per band: the bands of one vector lie together, tap after tap, and the
    /// last vector overlaps the one before it.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Pack(ReadOnlySpan<float> matrix, int bands, int reach, Span<float> packed)
    {
        int rowLength = matrix.Length / bands;
        int taps = 2 * reach + 1;
        Lanes.Require(packed.Length == PackedLength(bands, reach) && taps <= rowLength);
        for (int next = 0; next < bands; next += Lanes.Floats)
        {
            int first = Math.Max(0, Math.Min(next, bands - Lanes.Floats));
            for (int lane = 0; lane < Math.Min(bands, Lanes.Floats); lane++)
            {
                ReadOnlySpan<float> row = matrix.Slice((first + lane) * rowLength + (rowLength - taps) / 2, taps);
                for (int tap = 0; tap < row.Length; tap++)
                {
                    packed[next * taps + tap * Lanes.Floats + lane] = row[tap];
                }
            }
        }
    }

    /// <summary>
    /// The size of the scratch space, which must be zero before its first use and then serves any shorter reach too.
    /// </summary>
    public static int ScratchLength(int bands, int reach) => Together * (Padded(bands) + 2 * (Padded(reach) + Lanes.Floats));

    /// <summary>Filters the spectra that start <paramref name="stride"/> apart, from the first value on.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Apply(
        Span<float> values, int stride, int bands, ReadOnlySpan<float> packed, int reach, Span<float> scratch)
    {
        Lanes.Require(packed.Length == PackedLength(bands, reach) && scratch.Length >= ScratchLength(bands, reach));
        int rowLength = scratch.Length / Together;
        int margin = (rowLength - Padded(bands)) / 2;
        int lastStart = (values.Length - bands) / stride * stride;
        for (int start = 0; start <= values.Length - bands; start += bands < Lanes.Floats ? stride : Together * stride)
        {
            if (bands < Lanes.Floats)
            {
                FilterFew(values.Slice(start, bands), packed, reach, scratch);
                continue;
            }

            // Where fewer than four are left, the last stands in for the rest.
            Span<float> first = values.Slice(start, bands);
            Span<float> second = values.Slice(Math.Min(start + stride, lastStart), bands);
            Span<float> third = values.Slice(Math.Min(start + 2 * stride, lastStart), bands);
            Span<float> fourth = values.Slice(Math.Min(start + 3 * stride, lastStart), bands);
            CopyWithoutNaN(first, scratch[margin..]);
            CopyWithoutNaN(second, scratch[(margin + rowLength)..]);
            CopyWithoutNaN(third, scratch[(margin + 2 * rowLength)..]);
            CopyWithoutNaN(fourth, scratch[(margin + 3 * rowLength)..]);
            FilterFour(scratch[(margin - reach)..], rowLength, packed, first, second, third, fourth);
        }
    }

    private static int Padded(int count) => (count + Lanes.Floats - 1) / Lanes.Floats * Lanes.Floats;

    [MethodImpl(Lanes.Hot)]
    private static void FilterFour(
        ReadOnlySpan<float> rows, int rowLength, ReadOnlySpan<float> packed,
        Span<float> first, Span<float> second, Span<float> third, Span<float> fourth)
    {
        int bands = first.Length;
        int taps = packed.Length / Padded(bands);
        for (int next = 0; next < bands; next += Lanes.Floats)
        {
            int band = Math.Min(next, bands - Lanes.Floats);
            Vector512<float> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
            for (int firstTap = 0; firstTap < taps; firstTap += Lanes.Floats)
            {
                var window0 = new SlidingWindow(rows, band + firstTap);
                var window1 = new SlidingWindow(rows, band + firstTap + rowLength);
                var window2 = new SlidingWindow(rows, band + firstTap + 2 * rowLength);
                var window3 = new SlidingWindow(rows, band + firstTap + 3 * rowLength);
                Vector512<int> places = Vector512<int>.Indices;
                for (int tap = firstTap, end = Math.Min(taps, firstTap + Lanes.Floats); tap < end; tap++)
                {
                    Vector512<float> weight = packed.Load(next * taps + tap * Lanes.Floats);
                    sum0 = Vector512.FusedMultiplyAdd(window0.At(places), weight, sum0);
                    sum1 = Vector512.FusedMultiplyAdd(window1.At(places), weight, sum1);
                    sum2 = Vector512.FusedMultiplyAdd(window2.At(places), weight, sum2);
                    sum3 = Vector512.FusedMultiplyAdd(window3.At(places), weight, sum3);
                    places += Vector512<int>.One;
                }
            }

            ReplaceNumbers(first, band, sum0);
            ReplaceNumbers(second, band, sum1);
            ReplaceNumbers(third, band, sum2);
            ReplaceNumbers(fourth, band, sum3);
        }
    }

    private static void FilterFew(Span<float> spectrum, ReadOnlySpan<float> packed, int reach, Span<float> scratch)
    {
        spectrum.CopyTo(scratch);
        for (int band = 0; band < spectrum.Length; band++)
        {
            float sum = 0;
            for (int other = Math.Max(0, band - reach); other <= Math.Min(spectrum.Length - 1, band + reach); other++)
            {
                bool isLeftOut = other != band && float.IsNaN(scratch[other]);
                sum += isLeftOut ? 0 : scratch[other] * packed[(other - band + reach) * Lanes.Floats + band];
            }

            spectrum[band] = sum;
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void CopyWithoutNaN(ReadOnlySpan<float> spectrum, Span<float> row)
    {
        for (int next = 0; next < spectrum.Length; next += Lanes.Floats)
        {
            int band = Math.Min(next, spectrum.Length - Lanes.Floats);
            Vector512<float> value = spectrum.Load(band);
            row.Store(band, Vector512.AndNot(value, Vector512.IsNaN(value)));
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void ReplaceNumbers(Span<float> spectrum, int band, Vector512<float> results)
    {
        spectrum.Prefetch(band + spectrum.Length);
        Vector512<float> old = spectrum.Load(band);
        spectrum.Store(band, Vector512.ConditionalSelect(Vector512.IsNaN(old), old, results));
    }
}
