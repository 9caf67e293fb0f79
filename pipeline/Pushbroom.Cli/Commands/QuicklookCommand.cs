using System.Text.Json.Nodes;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Reports;

namespace Pushbroom.Cli.Commands;

internal sealed class QuicklookCommand() : CliCommand("quicklook", "Draw a cube as an RGB picture in true ground proportions.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> input = syntax.Argument("INPUT", InputFlags.InputHelp);
        Func<string> output = syntax.RequiredText("--output", "FILE.png", "The picture to write.");
        syntax.Declare(ProcessKeys.Rgb);
        var reading = new InputFlags(syntax, hasStages: true);
        return terminal =>
        {
            if (!output().EndsWith(".png", StringComparison.OrdinalIgnoreCase))
            {
                throw new OptionException($"The output '{output()}' must end in .png.");
            }

            using Cube cube = reading.OpenCalibrated(input());
            var quicklook = new Quicklook(cube.Info, reading.Given.QuicklookWavelengthsNm);
            cube.Run(quicklook);
            OutputFile.WriteBytes(output(), quicklook.ToPng(), cube.Info.InputFiles);
            Warning[] warnings = [.. cube.Info.TypedWarnings, .. quicklook.TypedWarnings];
            terminal.Warn(warnings);
            var json = new JsonObject
            {
                ["output"] = output(),
                ["width"] = quicklook.Layout.Width,
                ["height"] = quicklook.Layout.Height,
                ["bands"] = Json.Numbers(quicklook.Bands.Select(band => (double)band)),
                ["scale"] = quicklook.Scale is var (low, high) ? Json.Numbers(low, high) : null,
            }.WithWarnings(warnings);
            string size = Invariant($"({quicklook.Layout.Width} x {quicklook.Layout.Height})");
            string[][] scale = quicklook.Scale is var (purple, yellow)
                ? [["Purple", Invariant($"{purple:G3}")], ["Yellow", Invariant($"{yellow:G3}")]]
                : [];
            return terminal.Result(json, [["Wrote", output(), size], .. scale]);
        };
    }
}
