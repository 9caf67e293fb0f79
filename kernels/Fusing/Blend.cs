namespace Pushbroom.Kernels;

/// <summary>The last step of fusing, on padded spectra.</summary>
internal static class Blend
{
    /// <summary>
    /// With taken = trust × the pixel's confidence and weight = share × taken, value += weight × difference; a value is kept
    /// where that step is not finite. Each pixel's weights are summed, and so are weight × taken × level, which is what the
    /// step added to the pixel's variance.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Apply(
        Span<float> values,
        ReadOnlySpan<float> differences,
        ReadOnlySpan<float> shares,
        ReadOnlySpan<float> trust,
        ReadOnlySpan<float> confidences,
        ReadOnlySpan<float> levels,
        Span<(float Weight, float Added)> totals)
    {
        int stride = values.Length / Math.Max(1, totals.Length);
        Lanes.Require(stride % Lanes.Floats == 0 && values.Length == stride * totals.Length);
        Lanes.Require(differences.Length == values.Length && shares.Length == values.Length);
        Lanes.Require(trust.Length == values.Length && levels.Length == values.Length);
        for (int pixel = 0; pixel < totals.Length; pixel++)
        {
            Vector512<float> weights = default, added = default;
            for (int at = pixel * stride; at < (pixel + 1) * stride; at += Lanes.Floats)
            {
                Vector512<float> taken = trust.Load(at) * confidences[pixel];
                Vector512<float> weight = shares.Load(at) * taken;
                Vector512<float> step = weight * differences.Load(at);
                values.Store(at, Lanes.Load<float>(values, at) + (step & PaddedSpectra.IsFinite(step)));
                weights += weight;
                added += weight * taken * levels.Load(at);
            }

            totals[pixel] = (PaddedSpectra.Total(weights), PaddedSpectra.Total(added));
        }
    }
}
