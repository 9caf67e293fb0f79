using Pushbroom.Formats.Ccsds123;
using Pushbroom.Formats.GeoTiff;
using Pushbroom.Formats.NetCdf;

namespace Pushbroom.Formats;

/// <summary>Every cube format. Opening, writing, the search of folders, help and errors all derive from this list.</summary>
internal static class CubeFormats
{
    /// <summary>
    /// The first to recognise an input opens it, so those that go by content come before those that go by name.
    /// </summary>
    public static IReadOnlyList<CubeFormat> All { get; } =
    [
        NetCdfFormat.Instance,
        GeoTiffFormat.Instance,
        new ArchiveFormat(),
        new RawCaptureFormat(),
        StreamFormat.Instance,
        new EnviFormat(),
    ];

    /// <summary>As "a GeoTIFF file, an ENVI header or its binary, or ...".</summary>
    public static string Inputs => Either(All.Select(format => format.Input));

    /// <summary>As ".nc, .tif or .hdr".</summary>
    public static string OutputEndings => Either(All.SelectMany(format => format.OutputEndings.Take(1)));

    /// <summary>As "GeoTIFF (.tif) or ENVI (.hdr)".</summary>
    public static string Outputs =>
        Either(All.SelectMany(format => format.OutputEndings.Take(1).Select(ending => $"{format.Name} ({ending})")));

    /// <exception cref="BadFileException">It is missing, or of no format that is read.</exception>
    public static CubeFormat OfInput(string path)
    {
        using var input = new InputProbe(path);
        if (input.IsPipe)
        {
            throw new BadFileException(
                path, "it is a pipe, and cubes are not read from start to end", "Save it to a file first.");
        }

        return All.FirstOrDefault(format => format.Recognises(input)) ?? throw ForeignFile.Refusal(input) ?? Unknown(input);
    }

    /// <exception cref="OptionException">No format is written under its ending.</exception>
    public static CubeFormat OfOutput(string path) => All.FirstOrDefault(format => format.IsOutputName(path))
        ?? throw new OptionException($"The output '{path}' must end in {OutputEndings}.");

    /// <summary>Whether a format recognises the input, or its ending promises one.</summary>
    public static bool IsCube(string path)
    {
        using var input = new InputProbe(path);
        return All.Any(format => format.HasEnding(path) || format.Recognises(input));
    }

    public static bool IsCaptureFile(string file) => All.Any(format => format.IsCaptureFile(file));

    public static bool IsCaptureFolder(string folder) => All.Any(format => format.IsCaptureFolder(folder));

    public static IEnumerable<string> CompanionsOf(string file) =>
        All.Where(format => format.IsCaptureFile(file)).SelectMany(format => format.CompanionsOf(file));

    public static string MainFileOf(string path) => FirstAnswer(format => format.MainFileOf(path)) ?? path;

    public static string StemOf(string fullPath) =>
        FirstAnswer(format => format.StemOf(fullPath)) ?? Path.GetFileNameWithoutExtension(fullPath);

    private static string? FirstAnswer(Func<CubeFormat, string?> ask) => All.Select(ask).OfType<string>().FirstOrDefault();

    private static BadFileException Unknown(InputProbe input)
    {
        if (input.IsFolder)
        {
            return new BadFileException(
                input.Path,
                "it is a folder, but not one capture",
                "Name the cubes in it: this command does not search folders.");
        }

        return All.FirstOrDefault(format => format.HasEnding(input.Path)) is { } promised
            ? new BadFileException(input.Path, $"it is not {promised.Name}", "Check that it is the right file, and whole.")
            : new BadFileException(
                input.Path, "it is of no format that is read, and has no ENVI header beside it", $"Name {Inputs}.");
    }

    private static string Either(IEnumerable<string> choices)
    {
        string[] all = [.. choices];
        string lastJoint = all.Any(choice => choice.Contains(" or ", StringComparison.Ordinal)) ? ", or " : " or ";
        return string.Join(", ", all[..^1]) + lastJoint + all[^1];
    }
}
