using System.IO.Compression;
using Pushbroom.Formats.Deflate;

namespace Pushbroom.Tests.Formats.Deflate;

/// <summary>The authority is zlib, through <see cref="ZLibStream"/>.</summary>
public class NoiseDeflaterTests
{
    [Fact]
    public void Zlib_restores_any_mix_of_zeros_and_noise()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] original = new byte[8 * random.Next(trial % 10 == 0 ? 100_000 : 500)];
            for (int at = random.Next(600); at < original.Length; at += random.Next(600))
            {
                for (int end = Math.Min(original.Length, at + random.Next(2000)); at < end; at++)
                {
                    // Bytes that are each half as common as the one before would get codes past the longest allowed.
                    original[at] = (byte)(trial % 4 == 0 ? -Math.Log2(1 - random.NextDouble()) : random.Next(256));
                }
            }

            using var restored = new MemoryStream();
            using var unpacker = new ZLibStream(new MemoryStream(Pack(original)), CompressionMode.Decompress);
            unpacker.CopyTo(restored);
            Assert.True(restored.ToArray().AsSpan().SequenceEqual(original));
        }
    }

    [Fact]
    public void Noise_takes_little_more_than_its_entropy_and_zeros_next_to_nothing()
    {
        var random = new Random(2);
        byte[] fourBitsEach = [.. Enumerable.Range(0, 1 << 18).Select(_ => (byte)random.Next(16))];
        Assert.InRange(Pack(fourBitsEach).Length / (double)fourBitsEach.Length, 0.5, 0.52);
        Assert.InRange(Pack(new byte[1 << 18]).Length, 1, 2000);
    }

    private static byte[] Pack(byte[] bytes)
    {
        byte[] packed = new byte[NoiseDeflater.MostBytes(bytes.Length)];
        return packed[..NoiseDeflater.Compress(bytes, packed)];
    }
}
