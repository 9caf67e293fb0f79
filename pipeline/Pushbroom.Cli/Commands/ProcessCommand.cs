using System.Text.Json.Nodes;
using Pushbroom.Batch;
using Pushbroom.Stages;

namespace Pushbroom.Cli.Commands;

internal sealed class ProcessCommand() : CliCommand("process", "Calibrate and georeference captures, with SNR, quicklooks and a report.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> input = syntax.Argument("INPUT", InputFlags.InputHelp);
        Func<string> output = syntax.RequiredText("--output", "DIR", "The folder for the products.");
        Func<int?> binLines = syntax.Integer("--bin-lines", "N", "Average every N lines.");
        Func<int?> binSamples = syntax.Integer("--bin-samples", "N", "Average every N samples.");
        Func<int?> binBands = syntax.Integer("--bin-bands", "N", "Average every N bands.");
        Func<string?> compress = syntax.Choice("--compress", ["deflate", "none"], "How the cube is stored; both are lossless. Default: deflate.");
        var reflectance = new ReflectanceFlags(syntax);
        var reading = new InputFlags(syntax);
        return terminal =>
        {
            var bin = new Bin(binLines() ?? 1, binSamples() ?? 1, binBands() ?? 1);
            var options = new ProcessOptions
            {
                Input = reading.Options(),
                Calibration = reading.Calibration,
                Stages = reflectance.Stage() is { } stage ? [stage with { IsOptional = true }, bin] : [bin],
                Compresses = compress() != "none",
            };
            JsonObject summary = CaptureProcessor.Process(input(), output(), Path.GetFileNameWithoutExtension(input()), options, default);
            terminal.Warn(summary["warnings"]!.AsArray().Select(warning => (string)warning!));
            return terminal.Result(summary);
        };
    }
}
