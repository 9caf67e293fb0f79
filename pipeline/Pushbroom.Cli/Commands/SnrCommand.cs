using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Stages;

namespace Pushbroom.Cli.Commands;

internal sealed class SnrCommand() : CliCommand("snr", "Measure the spatial and spectral signal-to-noise ratio of each band.")
{
    private const int MostRows = 15;

    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> input = syntax.Argument("INPUT", InputFlags.InputHelp);
        Func<string?> regionText =
            syntax.Text("--region", RegionOrArea.Form, "Where to measure. Default: the most uniform unsaturated region.");
        var reading = new InputFlags(syntax);
        return terminal =>
        {
            RegionOrArea? region = regionText() is { } text ? AreaFile.Parse(text) : null;
            using Cube cube = reading.Open(input());
            var warnings = new List<Warning>();
            CalibrationSet? calibration = reading.Calibration?.IfApplicable(cube.Info, warnings);
            SnrResult snr = Snr.Measure(cube, region?.Inside(cube.Info), calibration);
            terminal.Warn([.. warnings, .. snr.TypedWarnings]);
            return terminal.Result(snr.ToJson(), Headline(snr), Bands(snr));
        };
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
            yield return [Invariant($"One band in {step} is shown; --json gives all.")];
        }
    }
}
