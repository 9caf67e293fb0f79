namespace Pushbroom.Geometry.Control;

/// <summary>Decides whether points on the ground bear out a drift of the attitude, beyond one turn.</summary>
internal static class DriftEvidence
{
    /// <summary>The usual most of a drift from first line to last; it holds one that the points leave open.</summary>
    public const double PlausibleRad = 0.005;

    private const int Folds = 5;
    private const int FewestPoints = 8;
    private const double LeastStandardErrors = 2;

    // Over a short stretch the control's wobble looks like a drift, which would be far out at the capture's ends.
    private const double LeastSpan = 1.0 / 3;

    /// <summary>
    /// Leaves out each fifth of the points along the scan in turn, and asks whether a drift predicts them clearly better.
    /// </summary>
    /// <param name="points">Those that agree with each other.</param>
    /// <param name="phaseOf">Where in the capture a point lies, from -0.5 to 0.5.</param>
    /// <param name="fit">Fits some points, with a drift or without, and returns the measure of any point's miss.</param>
    public static bool IsBorneOut<T>(T[] points, Func<T, double> phaseOf, Func<T[], bool, Func<T, double>> fit)
    {
        T[] ordered = [.. points.OrderBy(phaseOf)];

        // The outermost two are not counted, so that a stray point cannot make the span.
        if (ordered.Length < FewestPoints || phaseOf(ordered[^2]) - phaseOf(ordered[1]) < LeastSpan)
        {
            return false;
        }

        var gains = new List<double>();
        for (int fold = 0; fold < Folds; fold++)
        {
            (int first, int end) = (fold * ordered.Length / Folds, (fold + 1) * ordered.Length / Folds);
            T[] rest = [.. ordered[..first], .. ordered[end..]];
            (Func<T, double> steadyMiss, Func<T, double> driftingMiss) = (fit(rest, false), fit(rest, true));
            gains.AddRange(ordered[first..end].Select(point => steadyMiss(point) - driftingMiss(point)));
        }

        double mean = gains.Average();
        double standardError = Math.Sqrt(gains.Average(gain => (gain - mean) * (gain - mean)) / (gains.Count - 1));
        return mean > LeastStandardErrors * standardError;
    }
}
