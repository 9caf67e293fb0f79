using System.Buffers.Binary;
using System.IO.Compression;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Deflate;

/// <summary>
/// Shuffles numbers into byte planes and makes one zlib stream of them. The low planes of measured values are noise, on which
/// deflating spends most of its time for nothing, so a plane that looks like noise is stored as it is.
/// </summary>
internal static class PlaneDeflater
{
    private const double LeastNoiseBitsPerByte = 7.2;
    private const int SampledRuns = 64;
    private const int BytesPerRun = 64;

    private static readonly ZLibCompressionOptions RunLengths =
        new() { CompressionStrategy = ZLibCompressionStrategy.RunLengthEncoding };

    private static ReadOnlySpan<byte> ZlibHeader => [0x78, 0x01];

    private static ReadOnlySpan<byte> EmptyLastBlock => [0x03, 0x00];

    public static int MostBytes(int valueBytes) => valueBytes + valueBytes / 8 + 4096;

    /// <summary>Writes at most <see cref="MostBytes"/>.</summary>
    public static void Compress(ReadOnlySpan<byte> values, int width, MemoryStream output)
    {
        using var planes = new Scratch<byte>(values.Length);
        ByteShuffle.Split(values, width, planes.Span);
        output.Write(ZlibHeader);
        int planeBytes = values.Length / width;
        for (int index = 0; index < width; index++)
        {
            ReadOnlySpan<byte> plane = planes.Span.Slice(index * planeBytes, planeBytes);
            if (LooksLikeNoise(plane))
            {
                Store(plane, output);
            }
            else
            {
                Deflate(plane, output);
            }
        }

        Span<byte> checksum = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(checksum, Adler32.Of(planes.Span));
        output.Write(EmptyLastBlock);
        output.Write(checksum);
    }

    /// <summary>Judges by the entropy of short runs spread over the plane.</summary>
    private static bool LooksLikeNoise(ReadOnlySpan<byte> plane)
    {
        const int Sampled = SampledRuns * BytesPerRun;
        if (plane.Length < Sampled)
        {
            return false;
        }

        Span<int> counts = stackalloc int[256];
        for (int run = 0; run < SampledRuns; run++)
        {
            foreach (byte value in plane.Slice(plane.Length / SampledRuns * run, BytesPerRun))
            {
                counts[value]++;
            }
        }

        double bits = 0;
        foreach (int count in counts)
        {
            bits += count > 0 ? count * Math.Log2((double)Sampled / count) : 0;
        }

        return bits >= LeastNoiseBitsPerByte * Sampled;
    }

    private static void Store(ReadOnlySpan<byte> plane, MemoryStream output)
    {
        while (plane.Length > 0)
        {
            int count = Math.Min(plane.Length, ushort.MaxValue);
            output.Write([0, (byte)count, (byte)(count >> 8), (byte)~count, (byte)(~count >> 8)]);
            output.Write(plane[..count]);
            plane = plane[count..];
        }
    }

    /// <summary>
    /// A flush ends on a byte boundary with the stream still open, so the end that disposing adds is taken back.
    /// </summary>
    private static void Deflate(ReadOnlySpan<byte> plane, MemoryStream output)
    {
        long flushed;
        using (var packer = new DeflateStream(output, RunLengths, leaveOpen: true))
        {
            packer.Write(plane);
            packer.Flush();
            flushed = output.Position;
        }

        output.Position = flushed;
    }
}
