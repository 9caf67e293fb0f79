namespace Pushbroom;

/// <summary>The bell curve that blurs are modelled with, and the width of curves made from it.</summary>
internal static class Gaussian
{
    public const double FwhmPerSigma = 2.3548200450309493;

    /// <summary>The density of unit area.</summary>
    public static double Density(double x, double sigma) =>
        Math.Exp(-0.5 * x * x / (sigma * sigma)) / (sigma * Math.Sqrt(Math.Tau));

    /// <summary>The area to the left of <paramref name="x"/>: a blurred step from 0 to 1.</summary>
    public static double Step(double x, double sigma) =>
        0.5 * MathNet.Numerics.SpecialFunctions.Erfc(-x / (sigma * Math.Sqrt(2)));

    /// <summary>The full width at half maximum of a curve that peaks within one <paramref name="scale"/> of zero.</summary>
    public static double WidthAtHalfMaximum(Func<double, double> curve, double scale)
    {
        double step = scale / 8;
        double peakAt = Enumerable.Range(-8, 17).MaxBy(index => curve(index * step)) * step;
        double half = curve(peakAt) / 2;
        return Crossing(curve, half, peakAt, step) - Crossing(curve, half, peakAt, -step);
    }

    /// <summary>
    /// Where a curve first passes a level, walking in steps from a start; NaN if it does not within 200 of them.
    /// </summary>
    public static double Crossing(Func<double, double> curve, double level, double start, double step)
    {
        double before = curve(start) - level;
        for (int index = 1; index <= 200; index++)
        {
            double after = curve(start + index * step) - level;
            if (before * after <= 0)
            {
                return start + (index - after / (after - before)) * step;
            }

            before = after;
        }

        return double.NaN;
    }
}
