namespace Pushbroom.Analysis.Gains;

/// <summary>
/// The ratio of two patches' SNRs, with a jackknife interval: the ratio is taken again without each strip of samples in turn.
/// Unlike a formula in the number of pixels, that also sees texture and stripes, which all bands share.
/// </summary>
internal static class GainEstimate
{
    private const int Strips = 8;
    private const double StudentT = 2.365; // Two-sided 95%, with Strips - 1 degrees of freedom.

    public static GainResult Between(Patch baseline, Patch candidate)
    {
        bool isWideEnough = Math.Min(baseline.Info.Shape.Samples, candidate.Info.Shape.Samples) >= Strips;
        var trials = new (SnrResult Baseline, SnrResult Candidate)[isWideEnough ? Strips : 0];
        Parallelism.For(trials.Length, strip =>
            trials[strip] = (baseline.WithoutStrip(strip, Strips), candidate.WithoutStrip(strip, Strips)));

        (GainFigure Mean, GainFigure[] ByBand) Compare(Func<SnrResult, IReadOnlyList<double>> snr)
        {
            double[] gains = Ratios(snr(baseline.Snr), snr(candidate.Snr));
            int[] bands = UsedBands(baseline, candidate, gains);
            double[][] repeats = Array.ConvertAll(trials, trial => Ratios(snr(trial.Baseline), snr(trial.Candidate)));
            var byBand = new GainFigure[gains.Length];
            Array.Fill(byBand, new GainFigure(double.NaN, double.NaN, double.NaN));
            foreach (int band in bands)
            {
                byBand[band] = WithInterval(gains[band], Array.ConvertAll(repeats, repeat => repeat[band]));
            }

            return (WithInterval(Mean(gains, bands), Array.ConvertAll(repeats, repeat => Mean(repeat, bands))), byBand);
        }

        (var spatial, var spectral) = (Compare(snr => snr.Spatial), Compare(snr => snr.Spectral));
        return new GainResult(baseline.Snr, candidate.Snr)
        {
            Spatial = spatial.Mean,
            SpatialByBand = spatial.ByBand,
            Spectral = spectral.Mean,
            SpectralByBand = spectral.ByBand,
        };
    }

    /// <summary>The mean spectral gain alone.</summary>
    public static double Spectral(Patch baseline, Patch candidate)
    {
        double[] gains = Ratios(baseline.Snr.Spectral, candidate.Snr.Spectral);
        return Mean(gains, UsedBands(baseline, candidate, gains));
    }

    private static double[] Ratios(IReadOnlyList<double> baseline, IReadOnlyList<double> candidate) =>
        SnrResult.Ratio([.. candidate], [.. baseline]);

    /// <summary>A band with no signal has an SNR near zero, and the ratio of two such would swamp the mean.</summary>
    private static int[] UsedBands(Patch baseline, Patch candidate, double[] gains) =>
    [
        .. baseline.Info.UsableBands().Intersect(candidate.Info.UsableBands())
            .Where(band => double.IsFinite(gains[band]) && baseline.Snr.Spectral[band] >= 1 && candidate.Snr.Mean[band] > 0),
    ];

    private static double Mean(double[] gains, int[] bands) => bands.Sum(band => gains[band]) / bands.Length;

    private static GainFigure WithInterval(double value, double[] repeats)
    {
        double mean = repeats.Sum() / repeats.Length;
        double squares = repeats.Length > 0 ? repeats.Sum(repeat => (repeat - mean) * (repeat - mean)) : double.NaN;
        double reach = StudentT * Math.Sqrt(squares * (Strips - 1) / Strips);
        return new GainFigure(value, Math.Max(0, value - reach), value + reach);
    }
}
