using MathNet.Numerics.Statistics;

namespace Pushbroom;

/// <summary>Order statistics that pass over no-data.</summary>
internal static class Statistics
{
    /// <summary>Turns a median absolute deviation into the standard deviation of Gaussian noise.</summary>
    public const double SigmaPerMedianDeviation = 1.4826;

    /// <summary>The median of the values that are not NaN; NaN if there are none.</summary>
    public static double Median(ReadOnlySpan<double> values) => Quantile(values, 0.5);

    /// <summary>The interpolated quantile, 0 to 1, of the values that are not NaN; NaN if there are none.</summary>
    public static double Quantile(ReadOnlySpan<double> values, double quantile)
    {
        double[] known = Array.FindAll(values.ToArray(), value => !double.IsNaN(value));
        if (known.Length == 0)
        {
            return double.NaN;
        }

        // Math.NET's own quantiles give NaN next to an infinite value.
        double Ranked(int index) => ArrayStatistics.OrderStatisticInplace(known, index + 1);
        double position = quantile * (known.Length - 1);
        int below = (int)position;
        return position == below ? Ranked(below) : double.Lerp(Ranked(below), Ranked(below + 1), position - below);
    }
}
