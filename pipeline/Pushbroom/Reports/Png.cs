using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing;
using SixLabors.ImageSharp.Processing.Processors.Transforms;

namespace Pushbroom.Reports;

/// <summary>Scales and encodes 8-bit RGBA pictures, through ImageSharp.</summary>
internal static class Png
{
    public const int Channels = 4;

    // Without decoders, which cost start-up time, and without threads, which the caller shares out.
    private static readonly Configuration Lean = new() { MaxDegreeOfParallelism = 1 };

    public static byte[] Encode(int width, int height, ReadOnlySpan<byte> rgba)
    {
        using var image = Image.LoadPixelData<Rgba32>(Lean, rgba, width, height);
        return Encode(image, compresses: true);
    }

    /// <summary>Asks for the rows from the top down.</summary>
    public static byte[] Encode(int width, int height, Action<int, Span<byte>> fillRow)
    {
        byte[] rgba = new byte[checked(width * height * Channels)];
        for (int y = 0; y < height; y++)
        {
            fillRow(y, rgba.AsSpan(y * width * Channels, width * Channels));
        }

        return Encode(width, height, rgba);
    }

    /// <summary>Pixels that cover a cube, line by line, turned and stretched as the layout says.</summary>
    /// <param name="rgba">Rows of <paramref name="columns"/> pixels.</param>
    /// <param name="columns">The cube's samples, or fewer.</param>
    /// <param name="layout">How the cube lies in its picture.</param>
    /// <param name="longestSide">The picture is shrunk to this if it is longer.</param>
    /// <param name="blends">Whether neighbours mix. Colours that stand for classes or counts must not.</param>
    /// <param name="compresses">Whether to spend time on making the file smaller.</param>
    public static byte[] Draw(
        uint[] rgba, int columns, QuicklookLayout layout, int longestSide, bool blends, bool compresses = true)
    {
        double scale = Math.Min(1, (double)longestSide / Math.Max(layout.Width, layout.Height));
        int Scaled(int pixels) => Math.Max(1, (int)Math.Round(pixels * scale));

        using Image<Rgba32> turned = Turn(MemoryMarshal.Cast<uint, Rgba32>(rgba), columns, layout);
        IResampler filter = blends ? KnownResamplers.Triangle : KnownResamplers.NearestNeighbor;
        using Image<Rgba32> scaled = turned.Clone(image => image.Resize(Scaled(layout.Width), Scaled(layout.Height), filter));
        return Encode(scaled, compresses);
    }

    /// <summary>In one pass. ImageSharp's flip and rotation would each need a copy, and code compiled for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Image<Rgba32> Turn(ReadOnlySpan<Rgba32> pixels, int columns, QuicklookLayout layout)
    {
        int rows = pixels.Length / columns;
        (int rowStride, int columnStride) = layout.LinesRunRight ? (1, rows) : (columns, 1);
        (int first, int step) = layout.SamplesAreReversed ? ((columns - 1) * columnStride, -columnStride) : (0, columnStride);
        Rgba32[] turned = HugePages.Allocate<Rgba32>(pixels.Length);
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                turned[row * rowStride + first + column * step] = pixels[row * columns + column];
            }
        }

        (int width, int height) = layout.LinesRunRight ? (rows, columns) : (columns, rows);
        return Image.WrapMemory(Lean, turned.AsMemory(), width, height);
    }

    private static byte[] Encode(Image<Rgba32> image, bool compresses)
    {
        var encoder = new PngEncoder
        {
            ColorType = PngColorType.RgbWithAlpha,
            BitDepth = PngBitDepth.Bit8,
            FilterMethod = compresses ? PngFilterMethod.Up : PngFilterMethod.None,
            CompressionLevel = compresses ? PngCompressionLevel.BestSpeed : PngCompressionLevel.NoCompression,
            ChunkFilter = PngChunkFilter.ExcludeAll,
        };

        // A stream that grows by doubling would leave several times the picture behind.
        const int HeadersBytes = 1 << 16;
        using var file = new MemoryStream(compresses ? 0 : image.Width * image.Height * Channels + HeadersBytes);
        encoder.Encode(image, file);
        return file.ToArray();
    }
}
