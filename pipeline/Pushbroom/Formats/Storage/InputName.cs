using System.Text;

namespace Pushbroom.Formats;

/// <summary>What an input's products are named: its own name without folder, ending or processing level.</summary>
internal static class InputName
{
    // Leaves room for the endings within the 255 bytes that file systems allow.
    private const int MostNameBytes = 200;

    public static bool HasHdf5Ending(string path) => NetCdf.NetCdfFormat.Instance.HasEnding(path);

    public static string Of(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        string name = Directory.Exists(full) ? Path.GetFileName(full) : CubeFormats.StemOf(full);
        name = name.Replace(".L2A.rayleigh", "", StringComparison.Ordinal);
        if (name.ToLowerInvariant() is [_, .., '-' or '_' or '.', 'l', '1', >= 'a' and <= 'd']
            or [_, .., '-', 'l', '2', 'a' or 'b'])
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
}
