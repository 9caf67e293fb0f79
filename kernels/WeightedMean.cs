namespace Pushbroom.Kernels;

/// <summary>For each layer of a stack in turn, one number per band.</summary>
/// <param name="gains">With <paramref name="offsets"/>, brings the layer to the reference's brightness.</param>
/// <param name="offsets">Added after the gain.</param>
/// <param name="weights">The reference's weight is 1.</param>
internal readonly ref struct LayerTerms(ReadOnlySpan<float> gains, ReadOnlySpan<float> offsets, ReadOnlySpan<float> weights)
{
    public readonly ReadOnlySpan<float> Gains = gains;
    public readonly ReadOnlySpan<float> Offsets = offsets;
    public readonly ReadOnlySpan<float> Weights = weights;
}

/// <summary>The stacking kernel.</summary>
internal static class WeightedMean
{
    /// <summary>
    /// value = (value + Σ weight (gain x layer + offset)) / (1 + Σ weight), over layers that follow one another in memory.
    /// A NaN counts in neither sum, so a value that no layer has is kept exactly, and one that only layers have is filled.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Stack(Span<float> values, int bands, ReadOnlySpan<float> layers, LayerTerms terms)
    {
        Lanes.Require(terms.Gains.Length == terms.Weights.Length && terms.Offsets.Length == terms.Weights.Length);
        Lanes.Require(bands > 0 && values.Length % bands == 0 && terms.Weights.Length % bands == 0);
        Lanes.Require(layers.Length == (long)values.Length * (terms.Weights.Length / bands));
        if (bands < Lanes.Floats)
        {
            StackFew(values, bands, layers, terms);
            return;
        }

        int lastBand = bands - Lanes.Floats;
        for (int pixel = 0; pixel < values.Length; pixel += bands)
        {
            // The last vector overlaps the one before it, so it is computed before that one is stored.
            Vector512<float> last = Mean(values, pixel, lastBand, bands, layers, terms);
            for (int band = 0; band < lastBand; band += Lanes.Floats)
            {
                values.Store(pixel + band, Mean(values, pixel, band, bands, layers, terms));
            }

            values.Store(pixel + lastBand, last);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Mean(
        ReadOnlySpan<float> values, int pixel, int band, int bands, ReadOnlySpan<float> layers, in LayerTerms terms)
    {
        Vector512<float> own = values.Load(pixel + band);
        Vector512<float> isKnown = Vector512.Equals(own, own);
        (Vector512<float> sum, Vector512<float> total) = (own & isKnown, Vector512<float>.One & isKnown);
        for (int term = band, at = pixel + band; term < terms.Weights.Length; term += bands, at += values.Length)
        {
            Vector512<float> weight = terms.Weights.Load(term);
            Vector512<float> share = weight * (terms.Gains.Load(term) * layers.Load(at) + terms.Offsets.Load(term));
            isKnown = Vector512.Equals(share, share);
            sum += share & isKnown;
            total += weight & isKnown;
        }

        return sum / total;
    }

    [MethodImpl(Lanes.Hot)]
    private static void StackFew(Span<float> values, int bands, ReadOnlySpan<float> layers, LayerTerms terms)
    {
        for (int i = 0; i < values.Length; i++)
        {
            (float sum, float total) = float.IsNaN(values[i]) ? (0, 0) : (values[i], 1);
            for (int term = i % bands, at = i; term < terms.Weights.Length; term += bands, at += values.Length)
            {
                float share = terms.Weights[term] * (terms.Gains[term] * layers[at] + terms.Offsets[term]);
                (sum, total) = float.IsNaN(share) ? (sum, total) : (sum + share, total + terms.Weights[term]);
            }

            values[i] = sum / total;
        }
    }
}
