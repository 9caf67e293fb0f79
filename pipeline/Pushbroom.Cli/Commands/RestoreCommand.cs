using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Stages;

namespace Pushbroom.Cli.Commands;

internal sealed class RestoreCommand() : CliCommand("restore", "Sharpen a slew along track, and report what that costs in noise.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> input = syntax.Argument("INPUT", InputFlags.InputHelp);
        Func<string> psf = syntax.RequiredText(
            "--psf", "M", "The along-track blur's full width at half maximum. HYPSO's is about 520.");
        Func<string> to = syntax.RequiredText("--to", "M", "The width wanted, below --psf.");
        Func<string> output = syntax.RequiredText("--output", "DIR", "The folder for the cube, its quicklook and a summary.");
        Func<double?> mostGain = syntax.Number(
            "--max-noise-gain", "X",
            Invariant($"Stop short of --to where noise would grow more. Default: {Restore.DefaultNoiseGain}."));
        Func<double?> spacing = syntax.Number(
            "--line-spacing", "M", "An even distance between lines. Default: from the geolocation.");
        Func<string?> compress = syntax.Choice("--compress", ["deflate", "none"], "How the cube is stored. Default: deflate.");
        var reading = new InputFlags(syntax);
        return terminal =>
        {
            var stage = new Restore(Syntax.ParseNumber("--psf", psf()), Syntax.ParseNumber("--to", to()))
            {
                MostNoiseGain = mostGain() ?? Restore.DefaultNoiseGain,
                LineSpacingM = spacing(),
            };
            stage.Validate();
            var storage = new NetCdfOptions { Compresses = compress() != "none" };
            using Cube cube = reading.OpenCalibrated(input());
            RestoredProduct product = RestoredProduct.Write(cube, stage, output(), storage);
            terminal.Warn(product.Warnings);
            return terminal.Result(product.ToJson(), Table(product));
        };
    }

    private static IEnumerable<string[]> Table(RestoredProduct product)
    {
        RestoreOutcome outcome = product.Outcome;
        return
        [
            ["Line spacing", Invariant($"{outcome.LineSpacingM:G4} m")],
            ["Blur along track", Invariant($"from {product.Stage.PsfM} m to {outcome.WidthM:G4} m")],
            ["Noise", Invariant($"{outcome.NoiseGain:F2} times as much; SNR falls by {100 * (1 - 1 / outcome.NoiseGain):F0}%")],
            .. product.Files.Select(file => (string[])["Wrote", file]),
        ];
    }
}
