namespace Pushbroom.Mapping.Stacks;

/// <summary>
/// reference = gain x other + offset. The gain is for exposure and Sun, the offset for haze along another path.
/// </summary>
internal readonly record struct BrightnessMatch(double Gain, double Offset)
{
    // Levels that differ by less than about 3% cannot tell an offset from a gain; then it is all gain.
    private const double OffsetPenalty = 1e-3;

    /// <summary>
    /// Fits the typical signals of classes of pixels from dark to bright, in relative terms. A fit to single pixels would come
    /// out too flat, since noise and interpolation weaken their correlation. NaN leaves a class out.
    /// </summary>
    public static BrightnessMatch Fit(ReadOnlySpan<double> other, ReadOnlySpan<double> reference)
    {
        double floor = Math.Abs(0.1 * Statistics.Median(reference));
        double total = 0, x = 0, y = 0, xx = 0, xy = 0;
        for (int i = 0; i < other.Length; i++)
        {
            if (double.IsFinite(other[i] + reference[i]))
            {
                double weight = 1 / (reference[i] * reference[i] + floor * floor);
                total += weight * (1 + OffsetPenalty);
                (x, y) = (x + weight * other[i], y + weight * reference[i]);
                (xx, xy) = (xx + weight * other[i] * other[i], xy + weight * other[i] * reference[i]);
            }
        }

        double gain = (xy - x * y / total) / (xx - x * x / total);
        return double.IsFinite(gain) && gain > 0 ? new BrightnessMatch(gain, (y - gain * x) / total) : new BrightnessMatch(1, 0);
    }

    public double Apply(double signal) => Gain * signal + Offset;
}
