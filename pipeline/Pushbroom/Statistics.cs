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
        double[] known = Known(values);
        if (known.Length == 0)
        {
            return double.NaN;
        }

        // Math.NET's own quantiles give NaN next to an infinite value.
        double position = quantile * (known.Length - 1);
        int below = (int)position;
        double low = ArrayStatistics.OrderStatisticInplace(known, below + 1);
        return position == below
            ? low
            : double.Lerp(low, ArrayStatistics.OrderStatisticInplace(known, below + 2), position - below);
    }

    private static double[] Known(ReadOnlySpan<double> values)
    {
        int count = 0;
        foreach (double value in values)
        {
            count += double.IsNaN(value) ? 0 : 1;
        }

        double[] known = new double[count];
        count = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                known[count++] = value;
            }
        }

        return known;
    }
}
