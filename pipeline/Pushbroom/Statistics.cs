namespace Pushbroom;

/// <summary>Order statistics of small sets, without the start-up cost of a numerics library.</summary>
internal static class Statistics
{
    /// <summary>Turns a median absolute deviation into the standard deviation of Gaussian noise.</summary>
    public const double SigmaPerMedianDeviation = 1.4826;

    /// <summary>The median of the values that are not NaN; NaN if there are none.</summary>
    public static double Median(ReadOnlySpan<double> values) => Quantile(values, 0.5);

    /// <summary>The interpolated quantile, 0 to 1, of the values that are not NaN; NaN if there are none.</summary>
    public static double Quantile(ReadOnlySpan<double> values, double quantile)
    {
        double[] sorted = values.ToArray();
        Array.Sort(sorted);
        int first = Array.FindIndex(sorted, value => !double.IsNaN(value)); // NaN sorts first.
        if (first < 0)
        {
            return double.NaN;
        }

        double position = first + quantile * (sorted.Length - 1 - first);
        int below = (int)position;
        return position == below ? sorted[below] : double.Lerp(sorted[below], sorted[below + 1], position - below);
    }
}
