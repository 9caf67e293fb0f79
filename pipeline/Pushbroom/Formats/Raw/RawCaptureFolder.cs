using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>A HYPSO capture as downlinked: a headerless <c>.bip</c> beside a <c>*hsi0*</c> folder of sidecars.</summary>
internal static class RawCaptureFolder
{
    private const string ConfigName = "capture_config.ini";

    /// <summary>Whether the path is such a folder, or its cube, compressed or not. A <c>.bip</c> with a header is ENVI.</summary>
    public static bool IsCapture(string path)
    {
        if (!Directory.Exists(path))
        {
            return IsCompressed(path) || IsHeaderless(path);
        }

        // A download that lost its cube is still a capture, which then fails by name instead of being passed over.
        string[] files = InputFile.FilesIn(path);
        bool holdsProducts = files.Any(file => Path.GetExtension(file).ToLowerInvariant() is ".nc" or ".h5" or ".hdr");
        return files.Any(file => IsCompressed(file) || IsBip(file))
            ? SidecarFolders(path).Length > 0
            : !holdsProducts && InputFile.FoldersIn(path) is [var only] && SidecarFolders(path) is [var sidecars]
                && only == sidecars;
    }

    /// <summary>The counts, with bands in rising wavelength and the line clock if the stamps give one.</summary>
    public static StoredCube Open(string path)
    {
        bool isFolder = Directory.Exists(path);
        if (!isFolder)
        {
            InputFile.Open(path).Dispose();
        }

        string folder = isFolder ? path : Path.GetDirectoryName(Path.GetFullPath(path))!;
        string binary = isFolder ? FindBinary(folder) : IsCompressed(path) ? throw StillCompressed(path) : path;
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
        CubeShape shape = config.ShapeOf(binary);
        CubeInfo info = Describe(
            path, shape, config, sidecars, Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))));
        var layout = new FlatLayout(shape, sizeof(ushort), Interleave.Bip) { ReversesBands = true };
        return new StoredCube(info with { InputFiles = [binary, .. info.InputFiles] }, new FlatStore(binary, layout));
    }

    private static bool IsCompressed(string file) => file.EndsWith(".cmpr", StringComparison.OrdinalIgnoreCase);

    // macOS leaves a hidden "._name" beside each file it copies.
    private static bool IsBip(string file) =>
        file.EndsWith(".bip", StringComparison.OrdinalIgnoreCase) && !Path.GetFileName(file).StartsWith('.');

    private static bool IsHeaderless(string file) => IsBip(file) && EnviFiles.HeaderOf(file) is null;

    private static string[] SidecarFolders(string folder) => File.Exists(Path.Combine(folder, ConfigName))
        ? [folder]
        : Array.FindAll(
            InputFile.FoldersIn(folder),
            inner => Path.GetFileName(inner).Contains("hsi0", StringComparison.OrdinalIgnoreCase)
                && File.Exists(Path.Combine(inner, ConfigName)));

    private static string FindBinary(string folder)
    {
        string[] files =
        [
            .. InputFile.FilesIn(folder), .. SidecarFolders(folder).Where(inner => inner != folder).SelectMany(InputFile.FilesIn),
        ];
        string[] cubes = Array.FindAll(files, IsBip);
        return (cubes.Length > 1 && cubes.Any(IsHeaderless) ? Array.FindAll(cubes, IsHeaderless) : cubes) switch
        {
            [var only] => only,
            [] when Array.Find(files, IsCompressed) is { } compressed => throw StillCompressed(compressed),
            [] =>
                throw new BadFileException(folder, "the capture has its sidecars but no .bip cube", "Copy or download it again."),
            _ => throw new BadFileException(folder, "it holds several .bip cubes", "Name the one to read."),
        };
    }

    private static BadFileException StillCompressed(string path) => new(
        path, "it is still compressed with CCSDS-123",
        "Decompress it to a .bip with NTNU's CCSDS-123 decoder, or use the capture's L1A file.");

    private static CubeInfo Describe(string source, CubeShape shape, CaptureConfig config, string sidecars, string folderName)
    {
        var warnings = new List<Warning>();
        var stamps = RawStamps.Read(sidecars, shape.Lines, warnings);
        CaptureSettings settings = config.Settings(shape.Samples);
        LineClock? clock = stamps is null
            ? null
            : ClockFit.Fit(stamps.UnixSeconds, settings.LinesPerSecond, settings.ExposureMs / 1000, warnings);
        if (stamps is not null && clock is null)
        {
            warnings.Add("no-line-times", $"{Path.GetFileName(stamps.Path)} holds no usable times, so the lines have none.");
        }

        Instant? acquired = clock?.TimeAt(0);
        settings = settings with { IsHypso2 = IsHypso2(config, folderName, acquired, warnings) };
        return settings.DescribeCounts(source, shape) with
        {
            Clock = clock,
            Acquired = acquired,
            TypedWarnings = warnings,
            Metadata = Metadata(config, settings, stamps, acquired),
            InputFiles = stamps is null ? [config.Path] : [config.Path, stamps.Path],
        };
    }

    /// <summary>
    /// The sidecars do not name the satellite, whose bands lie 8 nm from the other's, so the choice is always told.
    /// </summary>
    private static bool IsHypso2(CaptureConfig config, string folderName, Instant? acquired, List<Warning> warnings)
    {
        const double Hypso2LaunchUnixS = 1723766400; // 16 August 2024.
        if (config.Text("satellite") is { } stated)
        {
            return TextColumn.KeyOf(stated) is ("hypso1" or "hypso2") and var name
                ? name == "hypso2"
                : throw new BadFileException(
                    config.Path, $"'satellite' is {TextFile.Quote(stated)}", "Write HYPSO-1 or HYPSO-2.");
        }

        if (acquired?.UnixSeconds < Hypso2LaunchUnixS)
        {
            warnings.Add("satellite-assumed", "The capture is taken to be HYPSO-1's, since it is from before HYPSO-2's launch.");
            return false;
        }

        bool isHypso2 = folderName.ToLowerInvariant().Replace("hypso-", "hypso", StringComparison.Ordinal)
            .Replace("hypso_", "hypso", StringComparison.Ordinal).Split('_', '-', ' ', '.').Any(word => word is "hypso2" or "h2");
        warnings.Add(
            "satellite-assumed",
            isHypso2
                ? $"The capture is taken to be HYPSO-2's, from its folder's name. "
                    + $"If not, add 'satellite = HYPSO-1' to {ConfigName}."
                : $"The capture is assumed to be HYPSO-1's. If it is not, add 'satellite = HYPSO-2' to {ConfigName}.");
        return isHypso2;
    }

    /// <summary>What an L1A file would hold, so that products keep HYPSO's layout.</summary>
    private static MetadataGroup Metadata(CaptureConfig config, CaptureSettings settings, RawStamps? stamps, Instant? acquired)
    {
        var root = new MetadataGroup();
        root.Attributes["instrument"] = $"{settings.Instrument} Hyperspectral Imager";
        root.Attributes["processing_level"] = "L1A";
        config.CopyTo(root.Ensure("metadata/capture_config"), settings);
        if (stamps is not null && acquired is { } start)
        {
            root.Attributes["date_aquired"] = start.ToString(); // So spelled in HYPSO's files.
            root.Ensure("metadata/timing").Variables["timestamps_srv"] = MetadataVariable.Vector("lines", stamps.UnixSeconds);
        }

        return root;
    }
}
