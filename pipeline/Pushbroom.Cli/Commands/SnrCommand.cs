using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Stages;

namespace Pushbroom.Cli.Commands;

internal sealed class SnrCommand() : CliCommand("snr", "Measure the spatial and spectral signal-to-noise ratio of each band.")
{
    private const int MostRows = 15;

    private static readonly string[] Header = ["Region", "Spatial SNR", "Spectral SNR"];
    private static readonly string[] BandKeys = ["wavelengths_nm", "mean", "standard_deviation", "noise", "spatial", "spectral"];

    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        var inputs = new ManyInputs(syntax);
        Func<string?> regionText =
            syntax.Text("--region", RegionOrArea.Form, "Where to measure. Default: the most uniform unsaturated region.");
        var reading = new InputFlags(syntax);
        return terminal =>
        {
            RegionOrArea? region = regionText() is { } text ? AreaFile.Parse(text) : null;
            return inputs.Run(terminal, reading, capture => Measure(capture.Path, reading, region), Header, BandKeys);
        };
    }

    private static Finding Measure(string path, InputFlags reading, RegionOrArea? region)
    {
        using Cube cube = reading.Open(path);
        var warnings = new List<Warning>();
        CalibrationSet? calibration = reading.Calibration?.IfApplicable(cube.Info, warnings);
        SnrResult snr = Snr.Measure(cube, region?.Inside(cube.Info), calibration);
        string[] row = [$"{snr.Region}", Figure(snr.MedianSpatial, "F1"), Figure(snr.MedianSpectral, "F1")];
        return new Finding(snr.ToJson(), [.. warnings, .. snr.TypedWarnings], row, Headline(snr), Bands(snr));
    }

    private static string Figure(double value, string format) =>
        double.IsFinite(value) ? value.ToString(format, System.Globalization.CultureInfo.InvariantCulture) : "-";

    private static IEnumerable<string[]> Headline(SnrResult snr) =>
    [
        ["Region", Invariant($"{snr.Region} ({snr.Pixels} pixels)")],
        ["Spatial SNR", $"{Figure(snr.MedianSpatial, "F1")} in the median band"],
        ["Spectral SNR", $"{Figure(snr.MedianSpectral, "F1")} in the median band"],
    ];

    private static IEnumerable<string[]> Bands(SnrResult snr)
    {
        yield return ["band", "nm", "mean", "noise", "spatial", "spectral"];
        int step = (snr.Mean.Count + MostRows - 1) / MostRows;
        for (int band = step / 2; band < snr.Mean.Count; band += step)
        {
            yield return
            [
                Figure(band, "F0"), Figure(snr.WavelengthsNm?[band] ?? double.NaN, "F1"), Figure(snr.Mean[band], "G5"),
                Figure(snr.Noise[band], "G3"), Figure(snr.Spatial[band], "F1"), Figure(snr.Spectral[band], "F1"),
            ];
        }

        if (step > 1)
        {
            yield return [Invariant($"One band in {step} is shown; --csv gives all.")];
        }
    }
}
