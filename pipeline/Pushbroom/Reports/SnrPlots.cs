using Pushbroom.Analysis;

namespace Pushbroom.Reports;

/// <summary>The curves of an SNR measurement.</summary>
internal static class SnrPlots
{
    public static string BandLabel(SnrResult snr) => snr.WavelengthsNm is null ? "Band" : "Wavelength (nm)";

    public static IReadOnlyList<double> BandAxis(SnrResult snr) =>
        snr.WavelengthsNm ?? [.. Enumerable.Range(0, snr.Mean.Count).Select(band => (double)band)];

    public static Plot Ratios(SnrResult snr) => new Plot("Signal-to-noise ratio", BandLabel(snr), "SNR") { StartsAtZero = true }
        .Curve("Spectral: mean / noise", BandAxis(snr), snr.Spectral, StrokeOf(snr))
        .Curve("Spatial: mean / standard deviation", BandAxis(snr), snr.Spatial, StrokeOf(snr));

    public static Plot Signal(SnrResult snr) =>
        new Plot("Mean signal in the region", BandLabel(snr), snr.Units ?? "Value").Curve(null, BandAxis(snr), snr.Mean, StrokeOf(snr));

    private static Stroke StrokeOf(SnrResult snr) => snr.Mean.Count < 5 ? Stroke.Dots : Stroke.Solid;
}
