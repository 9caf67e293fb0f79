using System.IO.Hashing;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Formats;

/// <summary>Finds damage to products. A cube carries its own checksums, and a summary has those of the others.</summary>
internal static class ProductCheck
{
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

    /// <summary>Reads every product of a summary back, and warns of each that is not sound.</summary>
    public static List<Warning> Damage(CaptureFiles files, CaptureRecord summary) =>
    [
        .. summary.Outputs.Where(output => !IsSound(files[output.File], output.Crc32)).Select(output =>
            new Warning("product-damaged", $"{output.File} was damaged, or had no checksums, and is made again.")),
    ];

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
