using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Formats;
using Pushbroom.Reports;

namespace Pushbroom.Cli;

/// <summary>How the classify commands read a label file, write a map in any form, and print its legend.</summary>
internal sealed class LabelFiles(Syntax syntax)
{
    public const string PackedEnding = ".bin";

    public static readonly string[] ImageEndings = [".hdr", ".tif", ".tiff"];

    private readonly Func<string> input =
        syntax.Argument("LABELS", "A packed on-board label file, or classes as ENVI or GeoTIFF.");
    private readonly Func<int?> samples = syntax.Declare(PackedLabels.SamplesKey, syntax.Values.Integer);
    private readonly Func<int?> lines = syntax.Integer(
        "--lines", "N", "The lines of a packed file. Default: as many as it holds.");

    public static void RequireEnding(string path, params string[] endings)
    {
        if (!endings.Any(ending => HasEnding(path, ending)))
        {
            throw new OptionException($"The output '{path}' must end in {string.Join(" or ", endings)}.");
        }
    }

    /// <summary>Writes each output in the form that its ending names.</summary>
    public static int Write(ClassMap map, string[] outputs, Terminal terminal)
    {
        Array.ForEach(outputs, path => OutputFile.ThrowIfInput(path, map.Info.InputFiles));

        // A map may not fit a packed file, so that comes first: a refusal then leaves nothing behind.
        string[] packed = Array.FindAll(outputs, path => HasEnding(path, PackedEnding));
        Warning[] warnings = [.. map.TypedWarnings, .. packed.SelectMany(path => PackedLabels.WriteWithWarnings(map, path))];
        IReadOnlyList<string> images = [];
        byte[] png = [];
        string[] pictures = Array.FindAll(outputs, path => HasEnding(path, ".png"));
        Parallelism.Invoke(
            () => images = [.. outputs.Where(IsImage).SelectMany(path => ClassMapFile.Write(map, path))],
            () => png = pictures.Length > 0 ? ClassPicture.ToPng(map) : []);
        Array.ForEach(pictures, path => OutputFile.WriteBytes(path, png));

        terminal.Warn(warnings);
        string[] files = [.. images, .. pictures, .. packed];
        PixelClass[] present = [.. map.Classes.Where(entry => map.Count(entry.Number) > 0)];
        var json = new JsonObject
        {
            ["outputs"] = Json.Strings(files),
            ["lines"] = map.Lines,
            ["samples"] = map.Samples,
            ["classes"] = Json.Array(present, entry => WithCount(ClassModelFile.Describe(entry), map.Count(entry.Number))),
        }.WithWarnings(warnings);
        return terminal.WithRows(json["classes"])
            .Result(json, Legend(map, present), files.Select(file => (string[])["Wrote", file]));
    }

    public static ClassMap ReadForTraining(string path) => HasEnding(path, PackedEnding) && File.Exists(path)
        ? throw new BadFileException(
            path,
            "a packed label file numbers water 0, which training takes as unlabelled",
            "Renumber it with 'classify convert --from-one'. If it is an ENVI binary, name its header.")
        : ClassMapFile.Read(path);

    /// <summary>A packed file has no mark, so it is whatever is no cube. A header of the same name may lie beside it.</summary>
    public ClassMap Read()
    {
        bool hasPackedSigns = HasEnding(input(), PackedEnding) || samples() is not null || lines() is not null;
        return IsImage(input()) || (!hasPackedSigns && CubeFormats.IsCube(input()))
            ? ClassMapFile.Read(input())
            : PackedLabels.Read(input(), samples(), lines());
    }

    private static bool IsImage(string path) => ImageEndings.Any(ending => HasEnding(path, ending));

    private static bool HasEnding(string path, string ending) => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase);

    private static JsonObject WithCount(JsonObject entry, int pixels)
    {
        entry["pixels"] = pixels;
        return entry;
    }

    private static IEnumerable<string[]> Legend(ClassMap map, PixelClass[] classes)
    {
        yield return ["class", "name", "colour", "pixels", "share"];
        foreach (PixelClass entry in classes)
        {
            int pixels = map.Count(entry.Number);
            string share = Invariant($"{100.0 * pixels / map.Lines / map.Samples:F1}%");
            yield return [Invariant($"{entry.Number}"), entry.Name, entry.HexColour, Invariant($"{pixels}"), share];
        }
    }
}
