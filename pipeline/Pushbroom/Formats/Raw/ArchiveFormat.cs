using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>
/// One raw capture in a zip or tar archive. It is unpacked to a temporary folder, which is removed as soon as the capture is
/// open: the cube's own file lives on without a name until it is closed.
/// </summary>
internal sealed class ArchiveFormat : CubeFormat
{
    private const int MostDepth = 16;

    private static readonly string[] UsedEndings = [".bip", ".cmpr", ".c123", ".ini", ".md5", .. OwnTelemetry.Endings];

    public override string Name => "a zip or tar archive";

    public override string Input => "a raw capture in a .zip or .tar.gz";

    public override IReadOnlyList<string> Endings => [".zip", ".tar.gz", ".tgz", ".tar"];

    public override bool Recognises(InputProbe input) => HasEnding(input.Path) && CaptureArchive.IsArchive(input.Start)
        && !input.Path.EndsWith(".zarr.zip", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// An archive of other things is passed over. One that cannot be listed is taken, so that it fails by name.
    /// </summary>
    public override bool IsCaptureFile(string file)
    {
        try
        {
            return HasEnding(file)
                && new CaptureArchive(file).Judge(
                    names => RawCaptureFolder.IsAmong(names.Where(name => IsUsed(name) || EnviFiles.IsHeader(name))));
        }
        catch (BadFileException)
        {
            return true;
        }
    }

    public override string? MainFileOf(string path) => HasEnding(path) ? path : null;

    public override string? StemOf(string fullPath) =>
        Endings.FirstOrDefault(ending => fullPath.EndsWith(ending, StringComparison.OrdinalIgnoreCase)) is { } ending
            ? Path.GetFileName(fullPath)[..^ending.Length]
            : null;

    public override StoredCube Open(string path, InputOptions options)
    {
        string temporary = NewFolder(path);
        Unfinished.Add(temporary);

        // A capture's folder name can tell its satellite, and that of a capture with no folder of its own is the archive's.
        string root = Path.Combine(temporary, $"_{StemOf(path)}_");
        try
        {
            return BadFileException.InArchive(path, root, () =>
            {
                Directory.CreateDirectory(root);
                new CaptureArchive(path).Extract(root, IsUsed);
                StoredCube cube = RawCaptureFolder.Open(OnlyCapture(path, root), options);
                return cube.With(cube.Info with { Source = path, InputFiles = [path] });
            });
        }
        finally
        {
            Unfinished.Remove(temporary);
        }
    }

    private static string NewFolder(string path)
    {
        try
        {
            return Directory.CreateTempSubdirectory("pushbroom-archive-").FullName;
        }
        catch (Exception error) when (OutputFile.IsDiskError(error))
        {
            throw TemporarySpace.Lacking(path, error);
        }
    }

    // macOS adds a hidden copy of each file's attributes.
    private static bool IsUsed(string name) => name.Split('/', '\\') is { Length: <= MostDepth } parts
        && !parts[^1].StartsWith('.')
        && UsedEndings.Any(ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    private static string OnlyCapture(string path, string root) => CapturesIn(root).ToArray() switch
    {
        [var only] => only,
        [] => throw new BadFileException(
            path, "it holds no raw HYPSO capture", "Unpack it, and name the cube in it; only raw captures are read packed."),
        var several => throw new BadFileException(
            path, Invariant($"it holds {several.Length} captures"), "Unpack it and name the folder, or pack each on its own."),
    };

    private static IEnumerable<string> CapturesIn(string folder) => RawCaptureFolder.IsCapture(folder)
        ? [folder]
        : InputFile.FoldersIn(folder).SelectMany(CapturesIn);
}
