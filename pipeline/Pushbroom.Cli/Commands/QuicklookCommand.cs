using System.Text.Json.Nodes;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Reports;

namespace Pushbroom.Cli.Commands;

internal sealed class QuicklookCommand() : CliCommand("quicklook", "Draw cubes as RGB pictures in true ground proportions.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        var inputs = new ManyInputs(syntax);
        Func<string> output = syntax.RequiredText(
            "--output", "FILE.png|DIR", "The picture to write, or a folder for a NAME-quicklook.png of each capture.");
        syntax.Declare(ProcessKeys.Rgb);
        var reading = new InputFlags(syntax, hasStages: true);
        return terminal =>
        {
            bool isFile = OutputFolder.NamesFile(output());
            if (isFile && !output().EndsWith(".png", StringComparison.OrdinalIgnoreCase))
            {
                throw new OptionException($"The output '{output()}' must end in .png, or be a folder.");
            }

            if (isFile && inputs.Captures.Count > 1)
            {
                throw new OptionException(
                    Invariant($"'{output()}' is one picture, and there are {inputs.Captures.Count} captures. Give -o a folder."));
            }

            string PathOf(Capture capture) => isFile
                ? output()
                : Path.Combine(output(), $"{(capture.SharesName ? capture.UniqueName : capture.Name)}-quicklook.png");
            return inputs.Run(terminal, reading, capture => Draw(capture.Path, PathOf(capture), reading), ["Picture", "Size"]);
        };
    }

    private static Finding Draw(string input, string output, InputFlags reading)
    {
        using Cube cube = reading.OpenCalibrated(input);
        var quicklook = new Quicklook(cube.Info, reading.Given.QuicklookWavelengthsNm);
        cube.Run(quicklook);
        OutputFile.WriteBytes(output, quicklook.ToPng(), cube.Info.InputFiles);
        Warning[] warnings = [.. reading.SurfaceLeftOut, .. cube.Info.TypedWarnings, .. quicklook.TypedWarnings];
        JsonObject json = new JsonObject
        {
            ["output"] = output,
            ["width"] = quicklook.Layout.Width,
            ["height"] = quicklook.Layout.Height,
            ["bands"] = Json.Numbers(quicklook.Bands.Select(band => (double)band)),
            ["scale"] = quicklook.Scale is var (low, high) ? Json.Numbers(low, high) : null,
        }.WithWarnings(warnings);
        string size = Invariant($"{quicklook.Layout.Width} x {quicklook.Layout.Height}");
        string[][] scale = quicklook.Scale is var (purple, yellow)
            ? [["Purple", Invariant($"{purple:G3}")], ["Yellow", Invariant($"{yellow:G3}")]]
            : [];
        string[][] table = [["Wrote", output, $"({size})"], .. scale];
        return new Finding(json, warnings, [output, size], table);
    }
}
