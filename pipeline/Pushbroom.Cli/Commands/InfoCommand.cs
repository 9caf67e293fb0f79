using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Stages;

namespace Pushbroom.Cli.Commands;

internal sealed class InfoCommand() : CliCommand("info", "Show the size, bands, time and place of cubes.")
{
    private static readonly string[] Header = ["Size", "Values", "Acquired", "Centre"];

    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        var inputs = new ManyInputs(syntax);
        var reading = new InputFlags(syntax);
        return terminal => inputs.Run(terminal, reading, capture => Describe(capture.Path, reading), Header);
    }

    private static Finding Describe(string path, InputFlags reading)
    {
        using Cube cube = reading.OpenCalibrated(path);
        CubeInfo info = cube.Info;
        JsonObject json = info.ToJson();
        CalibrationSet? calibration = reading.Calibration?.AppliedTo(info);
        json["calibration"] = calibration is null ? null : ToJson(calibration);
        string centre = InfoJson.Centre(info) is { } place ? Invariant($"{place.LatitudeDeg:F4},{place.LongitudeDeg:F4}") : "-";
        string[] row = [$"{info.Shape}", (string?)json["quantity"] ?? "-", info.Acquired?.ToString() ?? "-", centre];
        string[][] table = [.. Rows(info, json), .. calibration is null ? [] : Rows(calibration)];
        return new Finding(json, info.TypedWarnings, row, table);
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
