using System.Text;
using Pushbroom.Formats;

namespace Pushbroom.Batch;

/// <summary>One input of a batch.</summary>
/// <param name="Path">As it was given or found.</param>
internal sealed record Capture(string Path)
{
    // Leaves room for the endings within the 255 bytes that file systems allow.
    private const int MostNameBytes = 200;

    /// <summary>Tells it from other inputs, in any run. An ENVI binary goes by its header.</summary>
    public string Identity { get; } = FileStamp.Locate(EnviHeaderOf(Path) ?? Path);

    /// <summary>What its products are named, unless another input has that name too.</summary>
    public string Name { get; } = NameOf(Path);

    /// <summary>Whether another input of the batch, in any shard, has the same name.</summary>
    public bool SharesName { get; init; }

    /// <summary>Why it is no capture after all, such as a folder that cannot be listed.</summary>
    public string? Problem { get; init; }

    /// <summary>A name that follows from where the input lies, and so is the same in every run.</summary>
    public string UniqueName => Invariant($"{Name}-{Crc32.Of(Encoding.UTF8.GetBytes(Identity)):x8}");

    public static bool HasHdf5Ending(string path) =>
        System.IO.Path.GetExtension(path).ToLowerInvariant() is ".nc" or ".nc4" or ".h5" or ".hdf5" or ".he5";

    private static string? EnviHeaderOf(string path) =>
        EnviFiles.IsHeader(path) ? path : HasHdf5Ending(path) || Directory.Exists(path) ? null : EnviFiles.HeaderOf(path);

    private static string NameOf(string path)
    {
        string name = Stem(System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(path)));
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
            return System.IO.Path.GetFileName(full);
        }

        // The cubes of raw captures all have one name; their folders tell them apart.
        string folder = System.IO.Path.GetDirectoryName(full)!;
        if (!HasHdf5Ending(full) && File.Exists(full) && RawCaptureFolder.IsCapture(full) && RawCaptureFolder.IsCapture(folder))
        {
            return System.IO.Path.GetFileName(folder);
        }

        string? header = EnviHeaderOf(full);
        string stem = System.IO.Path.GetFileNameWithoutExtension(header ?? full);
        bool namesItsBinary = header is not null
            && System.IO.Path.GetExtension(stem).ToLowerInvariant() is ".img" or ".dat" or ".raw" or ".bip" or ".bil" or ".bsq";
        return namesItsBinary ? System.IO.Path.GetFileNameWithoutExtension(stem) : stem;
    }
}
