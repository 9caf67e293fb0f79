using Pushbroom.Analysis;

namespace Pushbroom.Reports;

/// <summary>The curves of a gain, after figures 14, 15 and 19 of Langer et al. As there, the baseline is dashed.</summary>
internal sealed class GainPlots(GainResult gain, string baselineLabel, string candidateLabel)
{
    private const int BaselineColour = 1;
    private const int CandidateColour = 0;
    private const int GainColour = 2;
    private const int Grey = 6;

    private readonly IReadOnlyList<double> axis = SnrPlots.BandAxis(gain.Baseline);
    private readonly string axisLabel = SnrPlots.BandLabel(gain.Baseline);

    private Stroke Solid => axis.Count < 5 ? Stroke.Dots : Stroke.Solid;

    private Stroke Dashed => axis.Count < 5 ? Stroke.Dots : Stroke.Dashed;

    public IEnumerable<Plot> All() =>
    [
        Ratio("Spectral SNR: mean over random noise", snr => snr.Spectral),
        Ratio("Spatial SNR: mean over standard deviation", snr => snr.Spatial),
        ByBand("Spectral gain", gain.SpectralByBand),
        ByBand("Spatial gain", gain.SpatialByBand),
        Signal(),
        Both(new Plot("Standard deviation", axisLabel, Units) { StartsAtZero = true }, snr => snr.StandardDeviation),
    ];

    private string Units => gain.Baseline.Units ?? "Value";

    private Plot Ratio(string title, Func<SnrResult, IReadOnlyList<double>> values) =>
        Both(new Plot(title, axisLabel, "SNR") { StartsAtZero = true }, values);

    private Plot Both(Plot plot, Func<SnrResult, IReadOnlyList<double>> values) => plot
        .Curve(candidateLabel, axis, values(gain.Candidate), Solid, CandidateColour)
        .Curve(baselineLabel, axis, values(gain.Baseline), Dashed, BaselineColour);

    private Plot ByBand(string title, IReadOnlyList<GainFigure> bands)
    {
        var plot = new Plot($"{title}, with its 95% interval", axisLabel, "Gain") { StartsAtZero = true };
        int[] known = [.. Enumerable.Range(0, bands.Count).Where(band => double.IsFinite(bands[band].Value))];
        double[] ends = known.Length > 0 ? [axis[known[0]], axis[known[^1]]] : [];
        return Ribbon(plot, band => bands[band].Low, band => bands[band].High, GainColour)
            .Curve("Measured", axis, [.. bands.Select(band => band.Value)], Solid, GainColour)
            .Curve(Invariant($"Expected: {gain.Expected:F2}"), ends, [gain.Expected, gain.Expected], Stroke.Dashed, Grey);
    }

    private Plot Signal()
    {
        var plot = new Plot("Mean signal in the region, ± 1 standard deviation", axisLabel, Units);
        foreach ((SnrResult snr, int colour) in new[] { (gain.Baseline, BaselineColour), (gain.Candidate, CandidateColour) })
        {
            (IReadOnlyList<double> mean, IReadOnlyList<double> deviation) = (snr.Mean, snr.StandardDeviation);
            Ribbon(plot, band => mean[band] - deviation[band], band => mean[band] + deviation[band], colour);
        }

        return Both(plot, snr => snr.Mean);
    }

    private Plot Ribbon(Plot plot, Func<int, double> low, Func<int, double> high, int colour)
    {
        IEnumerable<int> bands = Enumerable.Range(0, axis.Count);
        return plot.Area(null, [.. axis, .. axis.Reverse()], [.. bands.Select(low), .. bands.Reverse().Select(high)], colour);
    }
}
