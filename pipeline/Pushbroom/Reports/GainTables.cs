using System.Globalization;
using Pushbroom.Analysis;
using Pushbroom.Analysis.Gains;
using Pushbroom.Mapping;

namespace Pushbroom.Reports;

/// <summary>The figures of a gain and of a stack in words, for both the terminal and the page.</summary>
internal static class GainTables
{
    private const int MostBandRows = 12;

    public static (string Label, string Value)[] Headline(GainResult gain) =>
    [
        ("Spectral gain (95% interval)", gain.Spectral.ToString()),
        ("Spatial gain (95% interval)", gain.Spatial.ToString()),
        ("Expected", Invariant($"{gain.Expected:F2} = √{gain.Expected * gain.Expected:0.##}")),
    ];

    public static (string Label, string Value)[] Headline(StackResult stack) =>
    [
        .. stack.Gain is { } gain ? Headline(gain) : [("Gain", "not measured")],
        ("Pixels stacked", Percent(stack.OnReference.StackedShare)),
        ("Those pixels' own gain", Figure(stack.OnReference.OverallGain, "0.00")),
    ];

    /// <summary>What the new lines reach; nothing unless the stack was refined.</summary>
    public static (string Label, string Value)[] Refined(StackResult stack) => stack.Refinement is not { } reached ? [] :
    [
        ("Line spacing", Invariant($"{reached.ReferenceSpacingM / reached.Factor:G3} m, from {reached.ReferenceSpacingM:G3} m")),
        ("Widest gap in what was seen", Invariant($"{reached.SamplingM:G3} m")),
        ("Noise over one capture's", Invariant($"{reached.NoiseOnSmoothGround:F2}; in detail {reached.NoiseOnDetail:F2}")),
        ("Looks fell on the same lines", Percent(reached.SameLinesShare)),
        ("No other look for detail", Percent(reached.UnseenShare)),
    ];

    /// <summary>Langer et al.'s table IV, on its side. The first row is the header.</summary>
    public static string[][] Scenes(GainResult gain)
    {
        string[] Row(string label, Func<GainScene, string> cell) =>
            [label, cell(gain.BaselineScene!), cell(gain.CandidateScene!)];
        return
        [
            ["", "Baseline", "Candidate"],
            Row("Start", scene => scene.Cube.Info.Acquired?.ToString() ?? "-"),
            Row("Exposure", scene => Figure(scene.Cube.Info.Capture?.ExposureMs, "0.0 ms")),
            Row("Line spacing", scene => Figure(scene.LineSpacingM, "0.# m")),
            ["Lines binned", "1", Figure(gain.BinLines, "0")],
            Row("Solar zenith", scene => Figure(scene.Patch.SolarZenithDeg, "0.0°")),
            Row("Region", scene => scene.Patch.Snr.Region.ToString()),
            Row("Pixels", scene => Figure(scene.Patch.Snr.Pixels, "0")),
            Row("Signal, median band", scene => Figure(Statistics.Median([.. scene.Patch.Snr.Mean]), "G4")),
            Row("Spectral SNR, median band", scene => Figure(scene.Patch.Snr.MedianSpectral, "0.0")),
            Row("Spatial SNR, median band", scene => Figure(scene.Patch.Snr.MedianSpatial, "0.0")),
        ];
    }

    /// <summary>A dozen evenly spread bands. The first row is the header.</summary>
    public static IEnumerable<string[]> Bands(GainResult gain)
    {
        yield return ["band", "nm", "spectral gain", "spatial gain"];
        int step = (gain.SpectralByBand.Count + MostBandRows - 1) / MostBandRows;
        for (int band = step / 2; band < gain.SpectralByBand.Count; band += step)
        {
            string wavelength = Figure(gain.Baseline.WavelengthsNm?[band], "0.0");
            yield return [Figure(band, "0"), wavelength, $"{gain.SpectralByBand[band]}", $"{gain.SpatialByBand[band]}"];
        }

        if (step > 1)
        {
            yield return [Invariant($"One band in {step} is shown; the CSV and the JSON have all.")];
        }
    }

    /// <summary>One column per capture other than the reference. The first row is the header.</summary>
    public static string[][] Others(StackResult stack)
    {
        string[] Row(string label, Func<StackedCapture, string> cell) => [label, .. stack.Others.Select(cell)];
        return
        [
            Row("Capture", other => Path.GetFileName(Path.TrimEndingDirectorySeparator(other.Source))),
            Row("Overlap", other => Percent(other.Registration.OverlapShare)),
            Row("Used", other => Percent(other.UsedShare)),
            .. stack.Method == StackMethod.Mean
                ? [Row("Of that, made worse", other => Figure(other.DegradedShare, "0%"))]
                : (string[][])[],
            Row("Registered by", other => other.Registration.FellBackOnTelemetry
                ? "telemetry alone"
                : Figure(other.Registration.TiePoints, "0 tie points")),
            Row("Moved by", other => Figure(other.Registration.ShiftM, "0 m")),
            Row("Roll, pitch, yaw", other => other.Registration.AttitudeCorrection is { } turn
                ? Invariant($"{turn.RollDeg:F3}°, {turn.PitchDeg:F3}°, {turn.YawDeg:F3}°")
                : "-"),
            Row("Residual after attitude", other => Figure(other.Registration.AttitudeResidualPx, "0.000 px")),
            Row("Residual", other => Figure(other.Registration.ResidualPx, "0.000 px")),
            Row("Lines x samples binned", other => Invariant($"{other.BinLines} x {other.BinSamples}")),
            Row("Brightness factor", other => Figure(other.BrightnessFactor, "0.000")),
            Row("Weight", other => Figure(other.Weight, "0.00")),
        ];
    }

    private static string Percent(double share) => Invariant($"{100 * share:F1}%");

    private static string Figure(double? value, string format) =>
        value is { } number && double.IsFinite(number) ? number.ToString(format, CultureInfo.InvariantCulture) : "-";
}
