using System.Runtime.CompilerServices;

namespace Pushbroom.Analysis;

/// <summary>A band's noise is what a regression on the other bands cannot explain: scenes are correlated, noise is not.</summary>
internal static class NoiseRegression
{
    // Keeps the correlation matrix invertible where bands repeat one another.
    private const double Ridge = 1e-12;

    public static double[] Estimate(RegionStatistics statistics)
    {
        double[] deviations = statistics.AlongTrackDeviation;

        // Until it is regressed, a band's noise is 0 if it is constant and NaN if it is missing.
        double[] noise = Array.ConvertAll(deviations, deviation => double.IsNaN(deviation) ? double.NaN : 0);
        long degreesOfFreedom = statistics.DegreesOfFreedom;
        for (int start = 0; start < noise.Length; start += statistics.BandsPerGroup)
        {
            int count = Math.Min(statistics.BandsPerGroup, noise.Length - start);
            int[] varying = [.. Enumerable.Range(start, count).Where(band => deviations[band] > 0)];

            // A small region cannot carry many regressors, so it uses runs of neighbouring bands.
            int mostPerRun = (int)Math.Clamp(degreesOfFreedom / 3, 1, RegionStatistics.MostBandsPerGroup);
            int runs = (varying.Length + mostPerRun - 1) / mostPerRun;
            for (int run = 0; run < runs; run++)
            {
                int[] bands = varying[(run * varying.Length / runs)..((run + 1) * varying.Length / runs)];
                double[] precision = InverseDiagonal(Correlation(statistics, bands));
                for (int i = 0; i < bands.Length; i++)
                {
                    double residual = statistics.Scatter(bands[i], bands[i]) / precision[i];
                    noise[bands[i]] = Math.Sqrt(residual / (degreesOfFreedom - (bands.Length - 1)));
                }
            }
        }

        return noise;
    }

    /// <summary>The lower triangle.</summary>
    private static double[][] Correlation(RegionStatistics statistics, int[] bands)
    {
        double[] scales = Array.ConvertAll(bands, band => 1 / Math.Sqrt(statistics.Scatter(band, band)));
        double[][] rows = new double[bands.Length][];
        for (int i = 0; i < bands.Length; i++)
        {
            rows[i] = new double[i + 1];
            for (int j = 0; j <= i; j++)
            {
                rows[i][j] = statistics.Scatter(bands[i], bands[j]) * scales[i] * scales[j];
            }
        }

        return rows;
    }

    /// <summary>By Cholesky, in place. A library's would refuse the singular matrices that repeated bands give.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] InverseDiagonal(double[][] lower)
    {
        int size = lower.Length;
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = lower[i][j] - Dot(lower[i], lower[j], 0, j);
                lower[i][j] = j < i ? rest / lower[j][j] : Math.Sqrt(Math.Max(rest, 0) + Ridge);
            }
        }

        double[] diagonal = new double[size];
        double[] column = new double[size];
        for (int j = 0; j < size; j++)
        {
            for (int i = j; i < size; i++)
            {
                column[i] = ((i == j ? 1 : 0) - Dot(lower[i], column, j, i)) / lower[i][i];
            }

            diagonal[j] = Dot(column, column, j, size);
        }

        return diagonal;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(double[] a, double[] b, int first, int end)
    {
        double sum = 0;
        for (int i = first; i < end; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
