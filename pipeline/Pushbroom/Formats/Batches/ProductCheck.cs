using System.IO.Hashing;
using System.Text;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Formats;

/// <summary>Finds damage to products. A cube carries its own checksums, and a summary has those of the others.</summary>
internal static class ProductCheck
{
    private const string OwnChecksumStart = ",\n  \"crc32\": ";

    /// <summary>For the summary. Null for a cube, which need not be read again.</summary>
    public static uint? Checksum(string path)
    {
        if (IsCube(path))
        {
            return null;
        }

        var crc = new Crc32();
        using FileStream file = File.OpenRead(path);
        crc.Append(file);
        return crc.GetCurrentHashAsUInt32();
    }

    /// <summary>The text of a summary with one more key: the checksum of all that comes before it.</summary>
    public static string WithOwnChecksum(string json) => Closed(json[..json.LastIndexOf('}')].TrimEnd());

    /// <summary>Reads a summary and every file that it lists back, and warns of each that is not sound.</summary>
    public static List<Warning> Damage(CaptureFiles files, CaptureRecord summary) =>
    [
        .. summary.Outputs.Concat(summary.PageFiles)
            .Where(output => !IsSound(files[output.File], output.Crc32))
            .Select(output => output.File)
            .Concat(IsSoundSummary(files[files.Summary]) ? [] : [files.Summary])
            .Select(file => new Warning("product-damaged", $"{file} was damaged, or had no checksums, and is made again.")),
    ];

    private static string Closed(string keys) =>
        Invariant($"{keys}{OwnChecksumStart}{Crc32.HashToUInt32(Encoding.UTF8.GetBytes(keys))}\n}}\n");

    /// <summary>An earlier release's summary has no checksum of its own.</summary>
    private static bool IsSoundSummary(string path)
    {
        string text = File.ReadAllText(path);
        int end = text.LastIndexOf(OwnChecksumStart, StringComparison.Ordinal);
        return end < 0 || text == Closed(text[..end]);
    }

    private static bool IsCube(string path) => path.EndsWith(".nc", StringComparison.Ordinal);

    private static bool IsSound(string path, uint? recorded)
    {
        try
        {
            if (!IsCube(path))
            {
                return Checksum(path) == recorded;
            }

            using var cube = new Hdf5File(path);
            cube.Seal?.VerifyAll();
            return cube.Seal is not null;
        }
        catch (Exception error) when (error is BadFileException or IOException)
        {
            return false;
        }
    }
}
