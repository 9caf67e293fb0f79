using Pushbroom.Cubes;
using Pushbroom.Formats.Ccsds123;

namespace Pushbroom.Formats;

/// <summary>
/// A HYPSO capture as downlinked: a headerless <c>.bip</c>, or the stream that it is compressed to, and a <c>*hsi0*</c> folder of
/// sidecars.
/// </summary>
internal static class RawCaptureFolder
{
    private const string ConfigName = CaptureConfig.FileName;

    /// <summary>Whether the path is such a folder, or its cube, compressed or not. A <c>.bip</c> with a header is ENVI.</summary>
    public static bool IsCapture(string path)
    {
        if (!Directory.Exists(path))
        {
            return IsHeaderless(path) || (IsCompressed(path) && File.Exists(path) && HasSidecars(path));
        }

        string[] files = InputFile.FilesIn(path);
        if (files.Any(file => IsCompressed(file) || IsBip(file)))
        {
            return SidecarFolders(path).Length > 0;
        }

        // The cube is among the sidecars. Or it was lost, and the capture then fails by name instead of being passed over.
        bool holdsProducts = files.Any(file => Path.GetExtension(file).ToLowerInvariant() is ".nc" or ".h5" or ".hdr");
        string[] others =
            Array.FindAll(InputFile.FoldersIn(path), inner => !OwnTelemetry.IsFolderOfIt(inner) && !IsHidden(inner));
        return !holdsProducts && others is [var only] && SidecarFolders(path) is [var sidecars] && only == sidecars;
    }

    /// <summary>Whether the names in an archive hold a capture's settings, its stream, or a cube that is not ENVI.</summary>
    public static bool IsAmong(IEnumerable<string> names)
    {
        (bool hasBip, bool hasHeader) = (false, false);
        foreach (string name in names)
        {
            if (IsCompressed(name) || name.EndsWith(ConfigName, StringComparison.Ordinal))
            {
                return true;
            }

            hasBip |= IsBip(name);
            hasHeader |= EnviFiles.IsHeader(name);
        }

        return hasBip && !hasHeader;
    }

    /// <summary>The capture's folder, from that or its cube. A folder named just <c>hsi0</c> is only a part of it.</summary>
    public static string FolderOf(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        string folder = Directory.Exists(full) ? full : Path.GetDirectoryName(full)!;
        return Path.GetFileName(folder) == "hsi0" ? Path.GetDirectoryName(folder)! : folder;
    }

    /// <summary>The counts, with bands in rising wavelength and the line clock if the stamps give one.</summary>
    public static StoredCube Open(string path, InputOptions? options = null)
    {
        options ??= new InputOptions();
        bool isFolder = Directory.Exists(path);
        if (!isFolder)
        {
            InputFile.Open(path).Dispose();
        }

        string folder = isFolder ? path : Path.GetDirectoryName(Path.GetFullPath(path))!;
        string binary = isFolder ? FindBinary(folder) : path;
        string sidecars = SidecarFolders(folder) switch
        {
            [var only] => only,
            [] => throw new BadFileException(
                path, $"there is no ENVI header or {ConfigName} to give its size",
                "Put its .hdr or its *hsi0* folder beside the .bip."),
            _ => throw new BadFileException(
                path, $"several folders beside the cube hold a {ConfigName}", "Keep each capture in its own folder."),
        };
        var config = new CaptureConfig(Path.Combine(sidecars, ConfigName));
        var capture = new RawCapture(path, FolderOf(path), config, options);
        if (IsCompressed(binary))
        {
            return CompressedStream.Open(binary, options, config.Expected(), stream => Describe(capture, binary, stream));
        }

        CubeShape shape = config.ShapeOf(binary);
        CubeInfo info = capture.Describe(shape);
        var layout = new FlatLayout(shape, sizeof(ushort), Interleave.Bip) { ReversesBands = true };
        return new StoredCube(info with { InputFiles = [binary, .. info.InputFiles] }, new FlatStore(binary, layout));
    }

    private static CubeInfo Describe(RawCapture capture, string binary, CompressedStream stream)
    {
        CubeInfo info = stream.Parameters.IsSigned
            ? throw new BadFileException(
                binary, "its values are signed, unlike HYPSO's counts", "Move it away from the sidecars.")
            : capture.Describe(stream.Shape);
        return info with { TypedWarnings = [.. info.TypedWarnings, .. StreamFormat.UnusedTables(stream.Parameters.Tables)] };
    }

    // macOS leaves a hidden "._name" beside each file it copies.
    private static bool IsHidden(string path) => Path.GetFileName(path).StartsWith('.');

    private static bool IsCompressed(string file) => StreamFormat.Instance.HasEnding(file) && !IsHidden(file);

    private static bool IsBip(string file) => file.EndsWith(".bip", StringComparison.OrdinalIgnoreCase) && !IsHidden(file);

    private static bool IsHeaderless(string file) => IsBip(file) && EnviFiles.HeaderOf(file) is null;

    private static bool HasSidecars(string file) => SidecarFolders(Path.GetDirectoryName(Path.GetFullPath(file))!).Length > 0;

    private static string[] SidecarFolders(string folder) => File.Exists(Path.Combine(folder, ConfigName))
        ? [folder]
        : Array.FindAll(
            InputFile.FoldersIn(folder),
            inner => Path.GetFileName(inner).Contains("hsi0", StringComparison.OrdinalIgnoreCase)
                && File.Exists(Path.Combine(inner, ConfigName)));

    /// <summary>A cube that has been decompressed is taken before its stream.</summary>
    private static string FindBinary(string folder)
    {
        string[] files =
        [
            .. InputFile.FilesIn(folder), .. SidecarFolders(folder).Where(inner => inner != folder).SelectMany(InputFile.FilesIn),
        ];
        Predicate<string>[] kinds = [IsHeaderless, IsCompressed, IsBip];
        return kinds.Select(kind => Array.FindAll(files, kind)).FirstOrDefault(cubes => cubes.Length > 0) switch
        {
            [var only] => only,
            null => throw new BadFileException(
                folder, "the capture has its sidecars but no .bip or .bip.cmpr cube", "Copy or download it again."),
            _ => throw new BadFileException(folder, "it holds several cubes", "Name the one to read."),
        };
    }
}
