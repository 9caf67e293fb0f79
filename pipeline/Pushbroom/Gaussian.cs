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
        return Search.Crossing(curve, half, peakAt, step) - Search.Crossing(curve, half, peakAt, -step);
    }
}
