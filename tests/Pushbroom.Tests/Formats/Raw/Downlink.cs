using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using Pushbroom.Cubes;
using Pushbroom.Tests.Formats.Ccsds123;

namespace Pushbroom.Tests.Formats;

/// <summary>A small capture as it comes down: still compressed, among its sidecars.</summary>
internal sealed class Downlink
{
    public Downlink(Func<Compression, Compression> change = null)
    {
        var usual = new Compression(30, 24, 11);
        Counts = usual.Scene(new Random(7));
        Encoder = new StandardEncoder(change?.Invoke(usual) ?? usual, Counts);
    }

    public long[,,] Counts { get; }

    public StandardEncoder Encoder { get; }

    /// <summary>Writes the capture's folder, and returns the path of its stream.</summary>
    [SuppressMessage("Security", "CA5351", Justification = "HYPSO's sidecar is an MD5.")]
    public static string Write(TemporaryFolder folder, string name, byte[] stream, bool hasMd5 = true, double startUnixS = 1.7e9)
    {
        folder.Write($"{name}/hsi0/capture_config.ini",
            RawCaptureFolderTests.Config.Replace("= 3\n", "= 30\n").Replace("= 5\n", "= 24\n"));
        folder.Write(
            $"{name}/hsi0/timestamps_services.txt",
            string.Concat(Enumerable.Range(0, 30)
                .Select(line => FormattableString.Invariant($"{line}, {startUnixS + line / 20.0:F2}\n"))));
        if (hasMd5)
        {
            string digest = Convert.ToHexStringLower(MD5.HashData(stream));
            folder.Write($"{name}/hsi0/compressed_cube_md5sum.txt", $"{digest}  hsi0/compressed_cube.bip.cmpr\n");
        }

        return folder.Write($"{name}/hsi0/compressed_cube.bip.cmpr", stream);
    }

    /// <summary>That a cube holds the first lines of the counts, with its bands turned to rising wavelength.</summary>
    public void AssertIsIn(Cube cube, int lines = 30)
    {
        float[,,] values = cube.ToArray();
        Assert.Equal(lines, values.GetLength(0));
        Assert.DoesNotContain(new Compression(lines, 24, 11).ByPixel(),
            at => values[at.Y, at.X, 10 - at.Z] != Counts[at.Y, at.X, at.Z]);
    }
}
