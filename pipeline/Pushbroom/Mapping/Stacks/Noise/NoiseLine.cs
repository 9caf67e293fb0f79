using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>One band's variance as slope × signal + intercept, which is photon noise and read noise.</summary>
/// <param name="Slope">Never negative.</param>
/// <param name="Intercept">The variance at a signal of 0.</param>
/// <param name="Least">With <paramref name="Most"/>, how far the line is followed beyond the signals it was fitted to.</param>
/// <param name="Most">The highest variance.</param>
/// <param name="Level">The mean of those signals.</param>
internal readonly record struct NoiseLine(double Slope, double Intercept, double Least, double Most, double Level)
{
    public static readonly NoiseLine Unknown = new(double.NaN, double.NaN, double.NaN, double.NaN, 0);

    private const int Rounds = 4;

    // A variance further above the line than this is texture.
    private const double MostOverFitted = 2;

    // Read noise leaves the darkest ground at least this share of the variance that was measured.
    private const double LeastShareInTheDark = 0.02;

    /// <summary>
    /// The least that a variance measured at one level allows: no more on brighter ground, and on darker ground, such as water
    /// in the infrared, as much less as photon noise alone would be.
    /// </summary>
    public static NoiseLine AtLeast(double variance, double level, double darkLevel)
    {
        double slope = level > darkLevel ? variance / (level - darkLevel) : 0;
        return new NoiseLine(slope, variance - slope * level, LeastShareInTheDark * variance, variance, level);
    }

    public static NoiseCurves ToCurves(NoiseLine[] bands)
    {
        float[] Terms(Func<NoiseLine, double> term) => PaddedSpectra.Terms(bands.Length, band => term(bands[band]));
        return new NoiseCurves(
            Terms(line => line.Slope), Terms(line => line.Intercept), Terms(line => line.Least), Terms(line => line.Most));
    }

    /// <summary>By least squares in relative terms, so that a little dark water counts as much as a lot of bright land.</summary>
    public static NoiseLine Fit(double[] signals, double[] variances)
    {
        (double slope, double intercept, double floor) = (0, 0, double.PositiveInfinity);
        (double darkest, double brightest, double sum, int count) = (double.PositiveInfinity, double.NegativeInfinity, 0, 0);
        for (int i = 0; i < signals.Length; i++)
        {
            if (variances[i] > 0)
            {
                (darkest, brightest) = (Math.Min(darkest, signals[i]), Math.Max(brightest, signals[i]));
                (floor, sum, count) = (Math.Min(floor, variances[i]), sum + signals[i], count + 1);
            }
        }

        double level = sum / count;
        for (int round = 0; round < Rounds; round++)
        {
            double total = 0, x = 0, y = 0, xx = 0, xy = 0;
            for (int i = 0; i < signals.Length; i++)
            {
                if (variances[i] > 0)
                {
                    double fitted = round == 0 ? variances[i] : Math.Max(floor, slope * signals[i] + intercept);
                    (double weight, double signal) = (1 / (fitted * fitted), signals[i] - level);
                    double variance = Math.Min(variances[i], MostOverFitted * fitted);
                    (total, x, y) = (total + weight, x + weight * signal, y + weight * variance);
                    (xx, xy) = (xx + weight * signal * signal, xy + weight * signal * variance);
                }
            }

            slope = (xy - x * y / total) / (xx - x * x / total);
            slope = double.IsFinite(slope) && slope > 0 ? slope : 0;
            intercept = (y - slope * x) / total - slope * level;
        }

        double least = 0.5 * Math.Max(floor, slope * darkest + intercept);
        return count > 0 ? new NoiseLine(slope, intercept, least, 1.5 * (slope * brightest + intercept), level) : Unknown;
    }
}
