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

    public static int MostBytes(int valueBytes) => valueBytes + valueBytes / 1024 + 256;

    /// <summary>Returns how many bytes it wrote. The output must have room for <see cref="MostBytes"/>.</summary>
    public static int Compress(ReadOnlySpan<byte> values, int width, Span<byte> output)
    {
        using var planes = new Scratch<byte>(values.Length);
        ByteShuffle.Split(values, width, planes.Span);
        var bits = DeflateBits.BeginStream(output);
        int planeBytes = values.Length / width;
        for (int index = 0; index < width; index++)
        {
            ReadOnlySpan<byte> plane = planes.Span.Slice(index * planeBytes, planeBytes);
            if (LooksLikeNoise(plane) || !RunDeflater.TryCompress(plane, ref bits))
            {
                Store(plane, ref bits);
            }
        }

        bits.PutStored([], isLast: true);
        return bits.EndStream(planes.Span);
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

    private static void Store(ReadOnlySpan<byte> plane, ref DeflateBits bits)
    {
        for (int start = 0; start < plane.Length; start += ushort.MaxValue)
        {
            bits.PutStored(plane.Slice(start, Math.Min(plane.Length - start, ushort.MaxValue)), isLast: false);
        }
    }
}
