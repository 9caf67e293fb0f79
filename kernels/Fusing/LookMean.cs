namespace Pushbroom.Kernels;

/// <summary>Per band: gain × value + offset brings a capture to the reference's brightness. Its noise is before that.</summary>
internal sealed record LookTerms(float[] Gains, float[] Offsets, NoiseCurves Noise);

/// <summary>
/// The inverse-variance mean of the looks at some pixels, and how it differs from the reference. All are padded.
/// </summary>
internal static class LookMean
{
    /// <summary>
    /// Adds precision × matched value to the sums, and precision to the precisions, where precision = 1 / (gain² × noise × the
    /// pixel's factor). A NaN value, term or factor adds nothing.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Add(
        ReadOnlySpan<float> spectra, ReadOnlySpan<float> noiseFactors, LookTerms terms, Span<float> sums, Span<float> precisions)
    {
        (float[] gains, float[] offsets, NoiseCurves noise) = terms;
        int stride = noise.Stride;
        Lanes.Require(gains.Length == stride && offsets.Length == stride && stride % Lanes.Floats == 0);
        Lanes.Require(spectra.Length == noiseFactors.Length * stride);
        Lanes.Require(sums.Length == spectra.Length && precisions.Length == spectra.Length);
        for (int band = 0; band < stride; band += Lanes.Floats)
        {
            (Vector512<float> gain, Vector512<float> offset) = (Lanes.Load<float>(gains, band), Lanes.Load<float>(offsets, band));
            for (int pixel = 0, at = band; pixel < noiseFactors.Length; pixel++, at += stride)
            {
                Vector512<float> value = spectra.Load(at);
                Vector512<float> precision = Vector512<float>.One / (gain * gain * noise.At(band, value) * noiseFactors[pixel]);
                Vector512<float> share = precision * (gain * value + offset);
                Vector512<float> isKnown = PaddedSpectra.IsFinite(share);
                sums.Store(at, Lanes.Load<float>(sums, at) + (share & isKnown));
                precisions.Store(at, Lanes.Load<float>(precisions, at) + (precision & isKnown));
            }
        }
    }

    /// <summary>
    /// Turns the sums into mean - own, and the precisions into the variance that noise gives that difference. The shares are the
    /// reference's part of that variance, which is the best weight for the mean. All three are 0 where a side is missing, and
    /// a value that only the looks have is filled from them.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Compare(
        Span<float> own,
        ReadOnlySpan<float> noiseFactors,
        NoiseCurves noise,
        Span<float> sums,
        Span<float> precisions,
        Span<float> shares)
    {
        int stride = noise.Stride;
        Lanes.Require(stride % Lanes.Floats == 0 && own.Length == noiseFactors.Length * stride);
        Lanes.Require(sums.Length == own.Length && precisions.Length == own.Length && shares.Length == own.Length);
        for (int band = 0; band < stride; band += Lanes.Floats)
        {
            for (int pixel = 0, at = band; pixel < noiseFactors.Length; pixel++, at += stride)
            {
                Vector512<float> value = Lanes.Load<float>(own, at);
                Vector512<float> meanVariance = Vector512<float>.One / Lanes.Load<float>(precisions, at);
                Vector512<float> mean = Lanes.Load<float>(sums, at) * meanVariance;
                Vector512<float> ownVariance = noise.At(band, value) * noiseFactors[pixel];
                (Vector512<float> difference, Vector512<float> variance) = (mean - value, ownVariance + meanVariance);
                Vector512<float> isKnown = PaddedSpectra.IsFinite(difference + variance);
                own.Store(at, Vector512.ConditionalSelect(Vector512.Equals(value, value), value, mean));
                sums.Store(at, difference & isKnown);
                precisions.Store(at, variance & isKnown);
                shares.Store(at, (ownVariance / variance) & isKnown);
            }
        }
    }
}
