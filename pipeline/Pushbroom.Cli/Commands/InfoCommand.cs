using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Stages;

namespace Pushbroom.Cli.Commands;

internal sealed class InfoCommand() : CliCommand("info", "Show a cube's size, bands, time and place.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> input = syntax.Argument("INPUT", InputFlags.InputHelp);
        var reading = new InputFlags(syntax);
        return terminal =>
        {
            using Cube cube = reading.OpenCalibrated(input());
            JsonObject json = cube.Info.ToJson();
            CalibrationSet? calibration = reading.Calibration?.AppliedTo(cube.Info);
            json["calibration"] = calibration is null ? null : ToJson(calibration);
            terminal.Warn(cube.Info.TypedWarnings);
            return terminal.Result(json, [.. Rows(cube.Info, json), .. calibration is null ? [] : Rows(calibration)]);
        };
    }

    private static JsonObject ToJson(CalibrationSet calibration)
    {
        var json = new JsonObject { ["set"] = calibration.Name, ["other_sets"] = Json.Strings(calibration.OtherSets) };
        foreach ((string step, string? path) in calibration.Sources!.ByStep())
        {
            json[step] = path;
        }

        return json;
    }

    private static IEnumerable<string[]> Rows(CalibrationSet calibration)
    {
        string others = calibration.OtherSets.Count > 0 ? $" (others that fit: {string.Join(", ", calibration.OtherSets)})" : "";
        yield return ["Calibration", calibration.Name + others];
        foreach ((string step, string? path) in calibration.Sources!.ByStep())
        {
            yield return [$"  {step}", path ?? "none"];
        }
    }

    private static IEnumerable<string[]> Rows(CubeInfo info, JsonObject json)
    {
        yield return ["Size", Invariant($"{info.Shape.Lines} lines x {info.Shape.Samples} samples x {info.Shape.Bands} bands")];
        string? units = info.Units is null or "counts" ? null : $"in {info.Units}";
        string?[] values = [(string?)json["quantity"], units, info.Encoding?.Type.ToString().ToLowerInvariant()];
        yield return ["Values", string.Join(", ", values.OfType<string>())];
        yield return ["Wavelengths", info.WavelengthsNm is { } nm ? Invariant($"{nm[0]:F1} to {nm[^1]:F1} nm") : "unknown"];
        if (info.Capture is { } capture)
        {
            string rate = capture.LinesPerSecond is { } fps ? Invariant($" at {fps:0.##} lines/s") : "";
            yield return ["Camera", Invariant($"{capture.Instrument}, {capture.ExposureMs:0.##} ms{rate}")];
        }

        if (info.Acquired is { } acquired)
        {
            yield return ["Acquired", acquired.ToString()];
        }

        if (InfoJson.Centre(info) is { } centre)
        {
            yield return ["Centre", Invariant($"latitude {centre.LatitudeDeg:F4}, longitude {centre.LongitudeDeg:F4}")];
        }

        if (json["mean_gsd_m"] is { } along)
        {
            yield return ["Pixel", Invariant($"{(double)along:0.#} m along x {(double?)json["across_gsd_m"]:0.#} m across")];
        }

        if (info.History.Count > 0)
        {
            yield return ["Stages", string.Join(", ", info.History)];
        }
    }
}
