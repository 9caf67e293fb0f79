using System.Text;

namespace Pushbroom.Formats;

/// <summary>What an input's products are named: its own name without folder, ending or processing level.</summary>
internal static class InputName
{
    // Leaves room for the endings within the 255 bytes that file systems allow.
    private const int MostNameBytes = 200;

    public static bool HasHdf5Ending(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".nc" or ".nc4" or ".h5" or ".hdf5" or ".he5";

    public static string? EnviHeaderOf(string path) =>
        EnviFiles.IsHeader(path) ? path : HasHdf5Ending(path) || Directory.Exists(path) ? null : EnviFiles.HeaderOf(path);

    public static string Of(string path)
    {
        string name = Stem(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        if (name.ToLowerInvariant() is [_, .., '-' or '_' or '.', 'l', '1', >= 'a' and <= 'd'])
        {
            name = name[..^4];
        }

        var kept = new StringBuilder();
        int bytes = 0;
        foreach (Rune letter in name.TrimStart('.').EnumerateRunes())
        {
            bytes += letter.Utf8SequenceLength;
            kept.Append(bytes > MostNameBytes ? "" : Rune.IsControl(letter) ? "_" : letter.ToString());
        }

        return kept.Length > 0 ? kept.ToString() : "capture";
    }

    private static string Stem(string full)
    {
        if (Directory.Exists(full))
        {
            return Path.GetFileName(full);
        }

        // The cubes of raw captures all have one name; their folders tell them apart.
        string folder = Path.GetDirectoryName(full)!;
        if (!HasHdf5Ending(full) && File.Exists(full) && RawCaptureFolder.IsCapture(full) && RawCaptureFolder.IsCapture(folder))
        {
            return Path.GetFileName(folder);
        }

        string? header = EnviHeaderOf(full);
        string stem = Path.GetFileNameWithoutExtension(header ?? full);
        bool namesItsBinary = header is not null
            && Path.GetExtension(stem).ToLowerInvariant() is ".img" or ".dat" or ".raw" or ".bip" or ".bil" or ".bsq";
        return namesItsBinary ? Path.GetFileNameWithoutExtension(stem) : stem;
    }
}
