using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Reports;

namespace Pushbroom.Cli.Commands;

internal sealed class SharpnessCommand() : CliCommand("sharpness", "Measure MTF, line spread and edge response on slanted edges.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> input = syntax.Argument("INPUT", InputFlags.InputHelp);
        Func<string[]> regions = syntax.Declare(SharpnessOptions.RegionKey, syntax.Values.Locations);
        Func<string?> band = syntax.Text(
            "--band", "BAND", "The band to measure, as 40 (counted from 0) or 550nm. Default: the mean of all good bands.");
        Func<double[]?> pixelSize = syntax.Declare(SharpnessOptions.PixelSizeKey, key => syntax.Values.Numbers(key, 2));
        Func<string?> output = syntax.Text("--output", "DIR", "Also write sharpness.html, with the curves, and sharpness.json.");
        var reading = new InputFlags(syntax);
        return terminal =>
        {
            RegionOrArea[] given = Array.ConvertAll(regions(), AreaFile.Parse);
            double? bandNm = BandList.WavelengthNm(band() ?? "");
            var options = new SharpnessOptions
            {
                Band = band() is { } index && bandNm is null ? Syntax.ParseInteger("--band", index) : null,
                PixelSize = pixelSize() is [var alongM, var acrossM] ? (alongM, acrossM) : null,
            };
            options.Validate();
            using Cube cube = reading.OpenCalibrated(input()).WithoutPlaceWarning();
            options = options with { Regions = Array.ConvertAll(given, region => region.Inside(cube.Info)) };
            options = bandNm is { } nm ? options with { Band = BandList.BandAt(cube.Info, nm) } : options;
            SharpnessResult result = Sharpness.Measure(cube, options);
            if (output() is { } folder)
            {
                SharpnessReport.Write(result, cube.Info, folder);
            }

            terminal.Warn(result.TypedWarnings);
            return terminal.Result(SharpnessReport.ToJson(result), SharpnessReport.Table(result));
        };
    }
}
