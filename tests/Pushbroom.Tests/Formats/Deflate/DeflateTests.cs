using System.IO.Compression;
using System.Runtime.InteropServices;
using Pushbroom.Formats.Deflate;

namespace Pushbroom.Tests.Formats.Deflate;

/// <summary>The authority is zlib, through <see cref="ZLibStream"/>.</summary>
public class DeflateTests
{
    [Fact]
    public void Inflates_what_zlib_deflates_at_every_level_and_strategy()
    {
        var random = new Random(1);
        foreach (var strategy in Enum.GetValues<ZLibCompressionStrategy>())
        {
            for (int level = 0; level <= 9; level++)
            {
                foreach (int length in new[] { 1, 2, 31, 33, 300, random.Next(5000), 150_000 })
                {
                    byte[] original = Mixture(random, length);
                    byte[] inflated = new byte[length];
                    Inflater.Inflate(Pack(original, level, strategy), inflated);
                    Assert.True(original.SequenceEqual(inflated), $"{strategy}, level {level}, {length} bytes");
                }
            }
        }
    }

    [Fact]
    public void Matches_of_every_short_distance_and_every_length_are_copied()
    {
        var random = new Random(7);
        for (int period = 1; period <= 40; period++)
        {
            IEnumerable<byte> Repeated(int length)
            {
                byte[] unit = random.GetItems<byte>([.. Enumerable.Range(0, 256).Select(value => (byte)value)], period);
                return Enumerable.Range(0, period + length).Select(index => unit[index % period]);
            }

            byte[] original = [.. Enumerable.Range(3, 270).SelectMany(Repeated)], inflated = new byte[original.Length];
            Inflater.Inflate(Pack(original, 9, ZLibCompressionStrategy.Default), inflated);
            Assert.True(original.SequenceEqual(inflated), $"period {period}");
        }
    }

    [Fact]
    public void A_damaged_stream_is_refused_or_read_right_and_never_writes_outside_its_buffer()
    {
        var random = new Random(2);
        int refused = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            byte[] original = Mixture(random, 1 + random.Next(2000));
            byte[] packed = Pack(original, random.Next(10), (ZLibCompressionStrategy)random.Next(5));
            packed[random.Next(packed.Length)] ^= (byte)(1 << random.Next(8));
            packed = trial % 5 == 0 ? packed[..random.Next(packed.Length)] : packed;
            byte[] guarded = new byte[original.Length + 128];
            try
            {
                Inflater.Inflate(packed, guarded.AsSpan(64, original.Length));
                Assert.True(guarded.AsSpan(64, original.Length).SequenceEqual(original));
                using var zlib = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
                Assert.Null(Record.Exception(() => zlib.CopyTo(Stream.Null)));
            }
            catch (InvalidDataException)
            {
                refused++;
            }

            Assert.False(guarded.AsSpan(..64).ContainsAnyExcept((byte)0) || guarded.AsSpan(^64..).ContainsAnyExcept((byte)0));
        }

        Assert.InRange(refused, 2800, 3000);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void A_stream_of_another_length_is_refused(int excess)
    {
        byte[] packed = Pack(Mixture(new Random(3), 1000), 6, ZLibCompressionStrategy.Default);
        Assert.Throws<InvalidDataException>(() => Inflater.Inflate(packed, new byte[1000 + excess]));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(200_000)]
    public void Zlib_inflates_stored_and_deflated_planes(int count)
    {
        var random = new Random(4);
        float[] values = [.. Enumerable.Range(0, count).Select(_ => 40 + random.NextSingle())];
        byte[] bytes = MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
        byte[] packed = new byte[PlaneDeflater.MostBytes(bytes.Length)];
        int length = PlaneDeflater.Compress(bytes, sizeof(float), packed);

        using var planes = new MemoryStream();
        new ZLibStream(new MemoryStream(packed, 0, length), CompressionMode.Decompress).CopyTo(planes);
        Assert.Equal(Enumerable.Range(0, bytes.Length).Select(i => bytes[i % count * 4 + i / count]), planes.ToArray());
        Assert.InRange(length, 1, 0.62 * bytes.Length + 64);
    }

    [Fact]
    public void Zlib_inflates_runs_of_every_length_wherever_they_end()
    {
        var random = new Random(5);
        for (int run = 1; run <= 600; run++)
        {
            byte[] bytes = [.. Mixture(random, random.Next(1500)), .. Enumerable.Repeat((byte)run, run)];
            byte[] packed = new byte[PlaneDeflater.MostBytes(bytes.Length)];
            int length = PlaneDeflater.Compress(bytes, width: 1, packed);

            using var inflated = new MemoryStream();
            new ZLibStream(new MemoryStream(packed, 0, length), CompressionMode.Decompress).CopyTo(inflated);
            Assert.Equal(bytes, inflated.ToArray());
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(40)]
    [InlineData(3000)]
    public void Runs_are_packed_as_tightly_as_zlib_packs_them(int longestRun)
    {
        var random = new Random(6);
        IEnumerable<byte> Run() => Enumerable.Repeat((byte)random.Next(60, 68), random.Next(1, longestRun + 1));
        byte[] bytes = [.. Enumerable.Range(0, int.MaxValue).SelectMany(_ => Run()).Take(300_000)];

        int length = PlaneDeflater.Compress(bytes, width: 1, new byte[PlaneDeflater.MostBytes(bytes.Length)]);

        Assert.InRange(length, 1, 1.02 * Pack(bytes, 6, ZLibCompressionStrategy.RunLengthEncoding).Length + 400);
    }

    /// <summary>Noise, runs, repeats near and far, and bytes so rare that their codes are long.</summary>
    private static byte[] Mixture(Random random, int length)
    {
        byte[] bytes = new byte[length];
        for (int start = 0, count; start < length; start += count)
        {
            count = Math.Min(length - start, 1 + random.Next(random.Next(2) == 0 ? 20 : 600));
            int kind = random.Next(40);
            int distance = 1 + random.Next(kind % 2 == 0 ? 20 : 40_000);
            for (int i = start; i < start + count; i++)
            {
                bytes[i] = kind switch
                {
                    0 => (byte)random.Next(256),
                    < 20 when distance <= i => bytes[i - distance],
                    _ => (byte)-Math.Log2(1 - random.NextDouble()),
                };
            }
        }

        return bytes;
    }

    private static byte[] Pack(byte[] bytes, int level, ZLibCompressionStrategy strategy)
    {
        using var packed = new MemoryStream();
        var options = new ZLibCompressionOptions { CompressionLevel = level, CompressionStrategy = strategy };
        using (var packer = new ZLibStream(packed, options))
        {
            packer.Write(bytes);
        }

        return packed.ToArray();
    }
}
