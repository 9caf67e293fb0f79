namespace Pushbroom.Kernels;

/// <summary>Where a spectrum starts among a window's values, and its weight in each of two sums.</summary>
internal readonly record struct Tap(int Start, float Sharp, float Smooth);

/// <summary>Two weighted sums of the same spectra. NaN spreads.</summary>
internal static class TapSums
{
    /// <summary>
    /// Adds Σ weight × (gain × spectrum + offset) to each sum. The terms and the sums are padded; the window is not.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Add(
        ReadOnlySpan<float> window, int bands, ReadOnlySpan<Tap> taps, LookTerms terms, Span<float> sharp, Span<float> smooth)
    {
        int stride = PaddedSpectra.Stride(bands);
        Lanes.Require(sharp.Length == stride && smooth.Length == stride);
        Lanes.Require(terms.Gains.Length == stride && terms.Offsets.Length == stride);
        (float sharpTotal, float smoothTotal, int last) = (0, 0, 0);
        foreach (Tap tap in taps)
        {
            Lanes.Require(tap.Start >= 0 && tap.Start <= window.Length - bands);
            (sharpTotal, smoothTotal, last) = (sharpTotal + tap.Sharp, smoothTotal + tap.Smooth, Math.Max(last, tap.Start));
        }

        // The padding takes in the start of the next pixel, which the window's last one lacks.
        if (last + stride > window.Length)
        {
            AddAtEnd(window, bands, taps, terms, sharp, smooth);
            return;
        }

        // Two vectors at a time share each tap's weights, and hide the latency of the additions.
        for (int band = 0; band < stride; band += 2 * Lanes.Floats)
        {
            int next = Math.Min(band + Lanes.Floats, stride - Lanes.Floats);
            Vector512<float> sharpLow = default, smoothLow = default, sharpHigh = default, smoothHigh = default;
            foreach (ref readonly Tap tap in taps)
            {
                Vector512<float> low = window.Load(tap.Start + band), high = window.Load(tap.Start + next);
                sharpLow = Vector512.FusedMultiplyAdd(low, Vector512.Create(tap.Sharp), sharpLow);
                smoothLow = Vector512.FusedMultiplyAdd(low, Vector512.Create(tap.Smooth), smoothLow);
                sharpHigh = Vector512.FusedMultiplyAdd(high, Vector512.Create(tap.Sharp), sharpHigh);
                smoothHigh = Vector512.FusedMultiplyAdd(high, Vector512.Create(tap.Smooth), smoothHigh);
            }

            AddMatched(sharp, band, terms, sharpLow, sharpTotal);
            AddMatched(smooth, band, terms, smoothLow, smoothTotal);
            if (next > band)
            {
                AddMatched(sharp, next, terms, sharpHigh, sharpTotal);
                AddMatched(smooth, next, terms, smoothHigh, smoothTotal);
            }
        }
    }

    /// <summary>
    /// Turns the smooth sums into smooth - sharp, and gives its variance as noise × the pixel's factor. Both are 0 where either
    /// is not known.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Compare(
        ReadOnlySpan<float> sharp, ReadOnlySpan<float> noiseFactors, NoiseCurves noise, Span<float> smooth, Span<float> variances)
    {
        int stride = noise.Stride;
        Lanes.Require(stride % Lanes.Floats == 0 && sharp.Length == noiseFactors.Length * stride);
        Lanes.Require(smooth.Length == sharp.Length && variances.Length == sharp.Length);
        for (int band = 0; band < stride; band += Lanes.Floats)
        {
            for (int pixel = 0, at = band; pixel < noiseFactors.Length; pixel++, at += stride)
            {
                Vector512<float> difference = Lanes.Load<float>(smooth, at) - sharp.Load(at);
                Vector512<float> variance = noise.At(band, sharp.Load(at)) * noiseFactors[pixel];
                Vector512<float> isKnown = PaddedSpectra.IsFinite(difference + variance);
                smooth.Store(at, difference & isKnown);
                variances.Store(at, variance & isKnown);
            }
        }
    }

    /// <summary>A NaN becomes above + (below - above) × fraction. These spectra are not padded.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void FillMissing(Span<float> values, ReadOnlySpan<float> above, ReadOnlySpan<float> below, float fraction)
    {
        Lanes.Require(above.Length == values.Length && below.Length == values.Length);
        int at = 0;
        for (; at <= values.Length - Lanes.Floats; at += Lanes.Floats)
        {
            Vector512<float> value = Lanes.Load<float>(values, at);
            Vector512<float> between = above.Load(at) + (below.Load(at) - above.Load(at)) * fraction;
            values.Store(at, Vector512.ConditionalSelect(Vector512.Equals(value, value), value, between));
        }

        for (; at < values.Length; at++)
        {
            values[at] = float.IsNaN(values[at]) ? above[at] + (below[at] - above[at]) * fraction : values[at];
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void AddMatched(Span<float> sums, int band, LookTerms terms, Vector512<float> sum, float totalWeight)
    {
        Vector512<float> matched =
            Lanes.Load<float>(terms.Gains, band) * sum + Lanes.Load<float>(terms.Offsets, band) * totalWeight;
        sums.Store(band, Lanes.Load<float>(sums, band) + matched);
    }

    /// <summary>On a padded copy of the spectra.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void AddAtEnd(
        ReadOnlySpan<float> window, int bands, ReadOnlySpan<Tap> taps, LookTerms terms, Span<float> sharp, Span<float> smooth)
    {
        (float[] copy, Tap[] moved) = (new float[taps.Length * sharp.Length], taps.ToArray());
        for (int tap = 0; tap < moved.Length; tap++)
        {
            moved[tap] = taps[tap] with { Start = tap * sharp.Length };
            window.Slice(taps[tap].Start, bands).CopyTo(copy.AsSpan(moved[tap].Start));
        }

        Add(copy, bands, moved, terms, sharp, smooth);
    }
}
