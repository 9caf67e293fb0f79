using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Reports;
using Pushbroom.Stages;

namespace Pushbroom.Cli.Commands;

internal sealed class SharpnessCommand() : CliCommand("sharpness", "Measure MTF, line spread and edge response on slanted edges.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> input = syntax.Argument("INPUT", InputFlags.InputHelp);
        Func<string[]> regions = syntax.Declare(SharpnessOptions.RegionKey, syntax.Values.Locations);
        Func<string?> bands = syntax.Text(
            "--bands", "LIST", $"The bands whose mean is measured: {BandList.Examples}. Default: all good bands.");
        syntax.Alias("--bands", "--band");
        syntax.Declare(SharpnessOptions.LineSpacingKey, SharpnessOptions.SampleSpacingKey);
        Func<double[]?> pixelSize =
            syntax.Numbers("--pixel-size", "M,M", "The older form of --line-spacing with --sample-spacing.", count: 2);
        Func<string?> output = syntax.Text("--output", "DIR", "Also write sharpness.html, with the curves, and sharpness.json.");
        var reading = new InputFlags(syntax);
        return terminal =>
        {
            RegionOrArea[] given = Array.ConvertAll(regions(), AreaFile.Parse);
            SelectBands? chosen = bands() is { } list ? SelectBands.Parse(list) : null;
            var options = new SharpnessOptions { PixelSize = Spacings(syntax.Values, pixelSize()) };
            options.Validate();
            using Cube cube = reading.OpenCalibrated(input()).WithoutPlaceWarning();
            options = options with { Regions = Array.ConvertAll(given, region => region.Inside(cube.Info)) };
            SharpnessResult result = Sharpness.Measure(chosen is null ? cube : cube.Then(chosen), options);
            if (output() is { } folder)
            {
                SharpnessReport.Write(result, cube.Info, folder);
            }

            terminal.Warn(result.TypedWarnings);
            return terminal.Result(SharpnessReport.ToJson(result), SharpnessReport.Table(result));
        };
    }

    private static (double AlongM, double AcrossM)? Spacings(OptionValues values, double[]? olderForm) =>
        (values.Number(SharpnessOptions.LineSpacingKey), values.Number(SharpnessOptions.SampleSpacingKey), olderForm) switch
        {
            (null, null, null) => null,
            ({ } alongM, { } acrossM, null) => (alongM, acrossM),
            (null, null, [var alongM, var acrossM]) => (alongM, acrossM),
            _ => throw new OptionException("Give both --line-spacing and --sample-spacing, and not --pixel-size with them."),
        };
}
