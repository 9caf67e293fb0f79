namespace Pushbroom.Analysis;

/// <summary>A band's noise is what a regression on the other bands cannot explain: scenes are correlated, noise is not.</summary>
internal static class NoiseRegression
{
    // The first of these that does so keeps the correlation matrix invertible where bands repeat one another.
    private static readonly double[] Ridges = [1e-12, 1e-9, 1e-6, 1e-3];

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
                double[] precision = InverseDiagonal(Correlation(statistics, bands), bands.Length);
                for (int i = 0; i < bands.Length; i++)
                {
                    double residual = statistics.Scatter(bands[i], bands[i]) / precision[i];
                    noise[bands[i]] = Math.Sqrt(residual / (degreesOfFreedom - (bands.Length - 1)));
                }
            }
        }

        return noise;
    }

    private static SymmetricSystem Correlation(RegionStatistics statistics, int[] bands)
    {
        double[] scales = Array.ConvertAll(bands, band => 1 / Math.Sqrt(statistics.Scatter(band, band)));
        SymmetricSystem With(double ridge)
        {
            var correlation = new SymmetricSystem(bands.Length);
            for (int i = 0; i < bands.Length; i++)
            {
                Span<double> row = correlation.Row(i);
                for (int j = 0; j <= i; j++)
                {
                    row[j] = statistics.Scatter(bands[i], bands[j]) * scales[i] * scales[j] + (i == j ? ridge : 0);
                }
            }

            return correlation;
        }

        SymmetricSystem system = With(Ridges[0]);
        for (int next = 1; next < Ridges.Length && double.IsNaN(system.FactorAt(0, 0)); next++)
        {
            system = With(Ridges[next]);
        }

        return system;
    }

    private static double[] InverseDiagonal(SymmetricSystem system, int size)
    {
        double[] diagonal = new double[size], unit = new double[size];
        for (int i = 0; i < size; i++)
        {
            unit[i] = 1;
            diagonal[i] = system.Solve(unit)[i];
            unit[i] = 0;
        }

        return diagonal;
    }
}
