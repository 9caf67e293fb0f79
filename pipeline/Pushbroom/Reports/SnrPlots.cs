using Pushbroom.Analysis;

namespace Pushbroom.Reports;

/// <summary>The horizontal axis for the curves of an SNR measurement.</summary>
internal static class SnrPlots
{
    public static string BandLabel(SnrResult snr) => snr.WavelengthsNm is null ? "Band" : "Wavelength (nm)";

    public static IReadOnlyList<double> BandAxis(SnrResult snr) =>
        snr.WavelengthsNm ?? [.. Enumerable.Range(0, snr.Mean.Count).Select(band => (double)band)];
}
