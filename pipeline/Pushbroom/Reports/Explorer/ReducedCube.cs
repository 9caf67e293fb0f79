using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Pushbroom.Cubes;

namespace Pushbroom.Reports;

/// <summary>
/// Keeps the spectra of evenly spread pixels while a cube is streamed, for its page. A pixel's record is its least and greatest
/// value as floats, its quality, and then a byte for each band, which tells where between those two the value lies.
/// </summary>
internal sealed class ReducedCube : IBlockSink
{
    public const int MostBytes = 1_500_000;

    private const int HeaderBytes = 9;
    private const byte GreatestCode = 254, Missing = 255;

    private readonly int[] usableBands;
    private readonly int recordBytes;

    public ReducedCube(CubeInfo info, QuicklookLayout layout)
    {
        Layout = layout;
        usableBands = info.UsableBands();
        recordBytes = HeaderBytes + info.Shape.Bands;

        // The pixels lie about as far apart along the picture as across it, unless one axis runs out of pixels.
        int pixels = Math.Max(1, MostBytes / recordBytes);
        (double along, double across) = layout.LinesRunRight ? (layout.Width, layout.Height) : (layout.Height, layout.Width);
        int rows = Math.Clamp((int)Math.Sqrt(pixels * along / across), 1, Math.Min(pixels, info.Shape.Lines));
        Samples = Spread(pixels / rows, info.Shape.Samples);
        Lines = Spread(pixels / Samples.Length, info.Shape.Lines);
        Records = HugePages.Aligned<byte>(Lines.Length * Samples.Length * recordBytes);
    }

    public QuicklookLayout Layout { get; }

    /// <summary>The lines that are kept, rising.</summary>
    public int[] Lines { get; }

    /// <summary>The samples that are kept of each of those, rising.</summary>
    public int[] Samples { get; }

    /// <summary>Line by line, once the cube has been run.</summary>
    public ArraySegment<byte> Records { get; }

    public void Accept(LineBlock block)
    {
        for (int line = 0; line < block.Lines; line++)
        {
            int row = Array.BinarySearch(Lines, block.FirstLine + line);
            for (int column = 0; row >= 0 && column < Samples.Length; column++)
            {
                Span<byte> record = Records.AsSpan((row * Samples.Length + column) * recordBytes, recordBytes);
                Encode(block.Pixel(line, Samples[column]), block.LineQuality(line)[Samples[column]], record);
            }
        }
    }

    /// <summary>The middles of at most <paramref name="most"/> equal parts of an axis.</summary>
    private static int[] Spread(int most, int length)
    {
        int[] indices = new int[Math.Min(most, length)];
        for (int part = 0; part < indices.Length; part++)
        {
            indices[part] = (int)((part + 0.5) * length / indices.Length);
        }

        return indices;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Encode(ReadOnlySpan<float> spectrum, PixelQuality quality, Span<byte> record)
    {
        (float least, float greatest) = (float.MaxValue, float.MinValue);
        foreach (int band in usableBands)
        {
            float value = spectrum[band];
            if (float.IsFinite(value))
            {
                (least, greatest) = (float.MinNative(least, value), float.MaxNative(greatest, value));
            }
        }

        BinaryPrimitives.WriteSingleLittleEndian(record, least);
        BinaryPrimitives.WriteSingleLittleEndian(record[sizeof(float)..], greatest);
        record[HeaderBytes - 1] = (byte)quality;

        Span<byte> codes = record[HeaderBytes..];
        codes.Fill(Missing);
        float codesPerUnit = greatest > least ? GreatestCode / (greatest - least) : 0;
        foreach (int band in usableBands)
        {
            float code = (spectrum[band] - least) * codesPerUnit + 0.5f;
            if (code < Missing)
            {
                codes[band] = (byte)float.ConvertToIntegerNative<int>(code);
            }
        }
    }
}
