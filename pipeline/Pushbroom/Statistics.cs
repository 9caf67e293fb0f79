using MathNet.Numerics.Statistics;

namespace Pushbroom;

/// <summary>Order statistics that pass over no-data.</summary>
internal static class Statistics
{
    /// <summary>Turns a median absolute deviation into the standard deviation of Gaussian noise.</summary>
    public const double SigmaPerMedianDeviation = 1.4826;

    private const int MostSorted = 32;

    /// <summary>The median of the values that are not NaN; NaN if there are none.</summary>
    public static double Median(ReadOnlySpan<double> values) => Quantile(values, 0.5);

    /// <summary>The interpolated quantile, 0 to 1, of the values that are not NaN; NaN if there are none.</summary>
    public static double Quantile(ReadOnlySpan<double> values, double quantile)
    {
        int count = 0;
        foreach (double value in values)
        {
            count += double.IsNaN(value) ? 0 : 1;
        }

        if (count == 0)
        {
            return double.NaN;
        }

        double position = quantile * (count - 1);
        int below = (int)position;
        int above = position == below ? below : below + 1;
        (double low, double high) =
            count <= MostSorted ? BySorting(values, below, above) : BySelecting(values, count, below, above);
        return position == below ? low : double.Lerp(low, high, position - below);
    }

    /// <summary>The known values of two ranks. Registration asks this of a few values many thousand times.</summary>
    private static (double Low, double High) BySorting(ReadOnlySpan<double> values, int below, int above)
    {
        Span<double> known = stackalloc double[MostSorted];
        int count = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                int place = count++;
                for (; place > 0 && known[place - 1] > value; place--)
                {
                    known[place] = known[place - 1];
                }

                known[place] = value;
            }
        }

        return (known[below], known[above]);
    }

    private static (double Low, double High) BySelecting(ReadOnlySpan<double> values, int count, int below, int above)
    {
        double[] known = new double[count];
        CopyKnown(values, known);

        // Math.NET's own quantiles give NaN next to an infinite value.
        double low = ArrayStatistics.OrderStatisticInplace(known, below + 1);
        return (low, above == below ? low : ArrayStatistics.OrderStatisticInplace(known, above + 1));
    }

    private static int CopyKnown(ReadOnlySpan<double> values, Span<double> known)
    {
        int count = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                known[count++] = value;
            }
        }

        return count;
    }
}
