namespace Pushbroom.Formats;

/// <summary>Pairs ENVI headers with their binaries and location files, by name.</summary>
internal static class EnviFiles
{
    private const string Gzip = ".gz";
    private static readonly string[] BinaryEndings =
        ["", ".img", ".dat", ".raw", ".bip", ".bil", ".bsq", ".bin", ".envi", ".hyspex", ".cube"];
    private static readonly string[] LocationWords = ["_loc", "_igm"];
    private static readonly string[] CubeWords = ["_img", "_rdn", "_rfl", "_refl", "_corr", "_obs"];

    // Files that often share a cube's name, and are not its values.
    private static readonly string[] OtherEndings =
    [
        ".hdr", ".xml", ".sta", ".png", ".jpg", ".tif", ".tiff", ".txt", ".csv", ".json", ".toml", ".nc", ".h5", ".log", ".prj",
        ".ovr", ".enp", ".html", ".points", ".nc4", ".hdf5", ".he5", ".hdf", ".mat", ".jp2", ".tfw",
    ];

    public static bool IsHeader(string path) => path.EndsWith(".hdr", StringComparison.OrdinalIgnoreCase);

    public static bool HasGzipName(string path) => path.EndsWith(Gzip, StringComparison.OrdinalIgnoreCase);

    /// <summary>The header of a binary: <c>x.img.hdr</c> or <c>x.hdr</c> for <c>x.img</c> and <c>x.img.gz</c>; or null.</summary>
    public static string? HeaderOf(string binary)
    {
        string plain = HasGzipName(binary) ? binary[..^Gzip.Length] : binary;
        return IsOther(plain) ? null : Existing([binary, plain, Path.ChangeExtension(plain, null)], [".hdr"]).FirstOrDefault();
    }

    /// <summary>The binary of a header. Of several with the usual endings, one of the right size is preferred.</summary>
    public static string? BinaryOf(string header, long expectedBytes)
    {
        string stem = Path.ChangeExtension(header, null);
        string[] usual = [.. Existing([stem], [.. BinaryEndings, .. BinaryEndings.Select(ending => ending + Gzip)])];
        bool Fits(string path) => InputFile.Length(path) == expectedBytes;
        if (usual.Length > 0)
        {
            return Array.Find(usual, Fits) ?? usual[0];
        }

        string name = Path.GetFileName(stem);
        return InputFile.FilesIn(Path.GetDirectoryName(Path.GetFullPath(header))!)
            .Where(path => Path.GetFileNameWithoutExtension(path) == name && !IsOther(path))
            .OrderByDescending(Fits)
            .FirstOrDefault();
    }

    /// <summary>The header that the location file of a cube gets when it is written.</summary>
    public static string CompanionOf(string header) => Path.ChangeExtension(header, null) + LocationWords[0] + ".hdr";

    /// <summary>
    /// Headers that may give a cube's places: <c>x_loc</c> for <c>x</c>, or <c>x_loc_v1</c> for <c>x_rdn_v1</c>.
    /// </summary>
    public static IEnumerable<string> LocationHeadersOf(string header)
    {
        string folder = Path.GetDirectoryName(header) ?? "";
        string name = Path.GetFileNameWithoutExtension(header);
        name = BinaryEndings.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase)
            ? Path.ChangeExtension(name, null)
            : name;
        List<(string Before, string After)> places = [(name, "")];
        foreach (string word in CubeWords)
        {
            if (name.LastIndexOf(word, StringComparison.OrdinalIgnoreCase) is >= 0 and int at)
            {
                places.Add((name[..at], name[(at + word.Length)..]));
            }
        }

        string[] words = [.. LocationWords, .. LocationWords.Select(word => word.ToUpperInvariant())];
        IEnumerable<string> stems = places.SelectMany(
            place => words.Select(word => Path.Combine(folder, place.Before + word + place.After)));
        return Existing(stems, [".hdr", ".img.hdr"]);
    }

    private static bool IsOther(string path) => OtherEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private static IEnumerable<string> Existing(IEnumerable<string> stems, string[] endings) =>
        stems.SelectMany(stem => endings.SelectMany(ending => new[] { stem + ending, stem + ending.ToUpperInvariant() }))
            .Where(File.Exists);
}
