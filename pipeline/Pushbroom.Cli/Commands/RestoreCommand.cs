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
        syntax.Declare(Restore.PsfKey, Restore.PsfKey.Flag, isRequired: true);
        syntax.Declare(Restore.ToKey, Restore.ToKey.Flag, isRequired: true);
        Func<string> output = syntax.RequiredText("--output", "DIR", "The folder for the cube, its quicklook and a summary.");
        syntax.Declare(Restore.NoiseGainKey, Restore.SpacingKey, ProcessKeys.Compress);
        var reading = new InputFlags(syntax);
        return terminal =>
        {
            var stage = (Restore)reading.Given.Stages.Single();
            var storage = new NetCdfOptions { Compresses = reading.Given.Compresses };
            using Cube cube = (reading.Given with { Stages = [] }).Open(input(), warnsOfCounts: true);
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
