using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Reports;
using Pushbroom.Stages;

namespace Pushbroom.Batch;

/// <summary>What the restore command leaves in its folder: the cube, its quicklook and a summary.</summary>
internal sealed record RestoredProduct(
    Restore Stage, RestoreOutcome Outcome, IReadOnlyList<string> Files, IReadOnlyList<Warning> Warnings)
{
    public static RestoredProduct Write(Cube input, Restore stage, string folder, NetCdfOptions storage)
    {
        (Cube cube, RestoreOutcome outcome) = stage.ApplyAndAssess(input);
        string name = Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(Path.GetFullPath(input.Info.Source)));
        string stem = Path.Combine(folder, $"{name}-restored");
        (string cubePath, string picturePath, string summaryPath) = ($"{stem}.nc", $"{stem}-rgb.png", $"{stem}-summary.json");
        OwnFile.ThrowIfAnyTaken(
            folder, Path.GetFileName(cubePath), Path.GetFileName(picturePath), Path.GetFileName(summaryPath));
        var quicklook = new Quicklook(cube.Info);
        using var writer = new NetCdfWriter(cubePath, cube.Info, storage);
        writer.SetAttribute("products", "restored_width_m", new[] { outcome.WidthM });
        writer.SetAttribute("products", "restored_noise_gain", new[] { outcome.NoiseGain });
        cube.Run(writer, quicklook);

        ArraySegment<byte> png = [];
        Parallelism.Invoke(() => png = quicklook.ToUncompressedPng(), writer.Finish);
        var product = new RestoredProduct(
            stage, outcome, [cubePath, picturePath, summaryPath], [.. cube.Info.TypedWarnings, .. quicklook.TypedWarnings]);
        OutputFile.WriteBytes(picturePath, png, cube.Info.InputFiles);
        writer.Publish();
        OutputFile.WriteText(summaryPath, Json.Format(product.ToJson()), cube.Info.InputFiles);
        return product;
    }

    public JsonObject ToJson() => new JsonObject
    {
        ["format_version"] = 1,
        ["psf_m"] = Stage.PsfM,
        ["to_m"] = Stage.ToM,
        ["width_m"] = Json.Number(Outcome.WidthM),
        ["noise_gain"] = Json.Number(Outcome.NoiseGain),
        ["line_spacing_m"] = Json.Number(Outcome.LineSpacingM),
        ["unchanged_lines"] = Outcome.UnchangedLines,
        ["outputs"] = Json.Strings(Files),
    }.WithWarnings(Warnings);
}
