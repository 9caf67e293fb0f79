using Pushbroom.Cubes;

namespace Pushbroom.Analysis.Gains;

/// <summary>Finds what, other than the maneuver, makes two captures' SNRs differ.</summary>
internal static class Fairness
{
    // Photon-limited SNR goes with the root of the light, so these move a gain by about 1%, 5% and, at mid-latitudes, 4%.
    private const double MostExposureRatio = 1.02;
    private const double MostSignalRatio = 1.1;
    private const double MostSunDifferenceDeg = 5;

    public static void ThrowIfBandCountsDiffer(CubeInfo first, CubeInfo second)
    {
        if (first.Shape.Bands != second.Shape.Bands)
        {
            throw second.Refusal(
                Invariant($"it has {second.Shape.Bands} bands, and {first.Name} has {first.Shape.Bands}"),
                "Select and bin their bands alike.");
        }
    }

    /// <summary>How far apart the same bands lie, if that is over half a band's width or spacing; else null.</summary>
    public static double? WavelengthMismatchNm(CubeInfo first, CubeInfo second)
    {
        if (first.WavelengthsNm is not { } own || second.WavelengthsNm is not { } other)
        {
            return null;
        }

        double spacingNm = (own.Max() - own.Min()) / Math.Max(1, own.Count - 1);
        double apartNm = Statistics.Median([.. own.Select((centreNm, band) => Math.Abs(centreNm - other[band]))]);
        return apartNm > 0.5 * Math.Max(spacingNm, first.Bands[0].FwhmNm ?? 0) ? apartNm : null;
    }

    public static bool AreInOtherUnits(CubeInfo first, CubeInfo second) =>
        first.Quantity != second.Quantity && first.Quantity != Quantity.Unknown && second.Quantity != Quantity.Unknown;

    public static IEnumerable<Warning> Judge(Patch baseline, Patch candidate, bool areChosenByUs) =>
    [
        .. Differences(baseline, candidate)
            .Select(difference => new Warning("unfair-comparison", $"The comparison is unfair: {difference}.")),
        .. (areChosenByUs ? Snr.OfOwnChoice(baseline.Snr) : baseline.Snr).TypedWarnings.About("Baseline"),
        .. (areChosenByUs ? Snr.OfOwnChoice(candidate.Snr) : candidate.Snr).TypedWarnings.About("Candidate"),
    ];

    private static IEnumerable<string> Differences(Patch baseline, Patch candidate)
    {
        if (baseline.Info.Capture?.ExposureMs is > 0 and var ownMs
            && candidate.Info.Capture?.ExposureMs is > 0 and var otherMs
            && IsOutside(otherMs / ownMs, MostExposureRatio))
        {
            yield return Invariant($"the candidate's exposure is {otherMs:G4} ms and the baseline's {ownMs:G4} ms, ")
                + PhotonEffect(otherMs / ownMs);
        }

        double signal = Statistics.Median(SnrResult.Ratio([.. candidate.Snr.Mean], [.. baseline.Snr.Mean]));
        if (AreInOtherUnits(baseline.Info, candidate.Info))
        {
            yield return $"the candidate holds {Holds(candidate)} and the baseline {Holds(baseline)}";
        }
        else if (signal > 0 && IsOutside(signal, MostSignalRatio))
        {
            yield return Invariant($"the candidate's signal level is {signal:F2} times the baseline's, ") + PhotonEffect(signal);
        }

        (double ownDeg, double otherDeg) = (baseline.SolarZenithDeg, candidate.SolarZenithDeg);
        if (Math.Abs(ownDeg - otherDeg) > MostSunDifferenceDeg)
        {
            yield return Invariant($"the candidate's solar zenith angle is {otherDeg:F0}° and the baseline's {ownDeg:F0}°");
        }

        if (WavelengthMismatchNm(baseline.Info, candidate.Info) is { } apartNm)
        {
            yield return Invariant($"their bands lie {apartNm:F1} nm apart");
        }

        if (baseline.Info.Quantity == Quantity.Counts || candidate.Info.Quantity == Quantity.Counts)
        {
            yield return "raw counts have stripes, which binning lines does not average out, so the spatial gain reads low. "
                + $"Give {InputKeys.Calibration}, or go by the spectral gain";
        }
    }

    private static string Holds(Patch patch) => patch.Info.Quantity.ToString().ToLowerInvariant();

    private static bool IsOutside(double ratio, double most) => ratio > most || ratio < 1 / most;

    private static string PhotonEffect(double ratio) =>
        Invariant($"which alone gives a gain of {Math.Sqrt(ratio):F2} in photon noise");
}
