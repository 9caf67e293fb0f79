namespace Pushbroom.Cli;

/// <summary>Keeps <c>-o stack.nc</c> from making a folder of that name.</summary>
internal static class OutputFolder
{
    private static readonly string[] FileEndings =
    [
        ".nc", ".nc4", ".cdf", ".h5", ".hdf", ".hdf5", ".he5", ".hdr", ".img", ".bip", ".bil", ".bsq", ".bin", ".dat", ".raw",
        ".tif", ".tiff", ".png", ".jpg", ".jpeg", ".svg", ".pdf", ".html", ".htm", ".csv", ".tsv", ".txt", ".xlsx", ".json",
        ".geojson", ".shp", ".kml", ".toml", ".aem", ".zip", ".tar", ".gz", ".npy", ".mat",
    ];

    /// <summary>A folder that is there, or that is written with a slash, is meant whatever its name.</summary>
    public static bool NamesFile(string path) =>
        FileEndings.Contains(Path.GetExtension(path).ToLowerInvariant()) && !Directory.Exists(path);

    public static void ThrowIfFileName(string path)
    {
        if (NamesFile(path))
        {
            string folder = Path.ChangeExtension(path, null);
            throw new OptionException(
                $"The output is a folder, since several files are written, but '{path}' names a file. Use -o {folder}.");
        }
    }
}
