using System.Text.Json.Nodes;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.NetCdf;

namespace Pushbroom.Cli.Commands;

internal sealed class ConvertCommand()
    : CliCommand("convert", "Write a cube in another format, with its values unchanged or after stages.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> input = syntax.Argument("INPUT", InputFlags.InputHelp);
        Func<string> output = syntax.OutputArgument($"The file to write: {CubeFormats.Outputs}.");
        syntax.Declare(ProcessKeys.Layout);
        var reading = new InputFlags(syntax, hasStages: true);
        return terminal =>
        {
            NetCdfLayout? layout = syntax.Values.Choice<NetCdfLayout>(ProcessKeys.Layout);
            NetCdfOptions? storage = layout is null ? null : new NetCdfOptions { Layout = layout.Value };
            Action<Cube> write = CubeFile.WriterFor(output(), storage);
            using Cube cube = reading.OpenCalibrated(input());
            write(cube);
            List<Warning> warnings = [.. cube.Info.TypedWarnings];
            if (cube.Info.Surface is not null && CubeFormats.OfOutput(output()) is not NetCdfFormat)
            {
                warnings.Add("surface-left-out", "The layer of water and cloud was left out: only a .nc file can hold it.");
            }

            terminal.Warn(warnings);
            JsonObject json = new JsonObject { ["output"] = output() }.WithWarnings(warnings);
            return terminal.Result(json, [["Wrote", output(), $"({cube.Info.Shape})"]]);
        };
    }
}
