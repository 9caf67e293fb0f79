using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing;
using SixLabors.ImageSharp.Processing.Processors;
using SixLabors.ImageSharp.Processing.Processors.Transforms;

namespace Pushbroom.Reports;

/// <summary>Scales and encodes 8-bit RGBA pictures, through ImageSharp.</summary>
internal static class Png
{
    public const int Channels = 4;

    // Without decoders, which cost start-up time, and without threads, which the caller shares out.
    private static readonly Configuration Lean = new() { MaxDegreeOfParallelism = 1, MemoryAllocator = new PoolAllocator() };

    public static byte[] Encode(int width, int height, ReadOnlySpan<byte> rgba)
    {
        using var image = Image.LoadPixelData<Rgba32>(Lean, rgba, width, height);
        return Encode(image, compresses: true).ToArray();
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

    /// <summary>Pixels that cover a cube, in rows of so many columns, turned and stretched. Their colours never mix.</summary>
    public static byte[] Draw(uint[] rgba, int columns, QuicklookLayout layout, int longestSide) =>
        Draw(Turn(rgba, columns, layout), layout, longestSide, blends: false, compresses: true).ToArray();

    /// <summary>A picture from <see cref="Turn"/>, stretched as the layout says.</summary>
    /// <param name="turned">It is only read, so several threads may draw it at once.</param>
    /// <param name="layout">How the cube lies in its picture.</param>
    /// <param name="longestSide">The picture is shrunk to this if it is longer.</param>
    /// <param name="blends">Whether neighbours mix. Colours that stand for classes or counts must not.</param>
    /// <param name="compresses">Whether to spend time on making the file smaller.</param>
    public static ArraySegment<byte> Draw(
        Image<Rgba32> turned, QuicklookLayout layout, int longestSide, bool blends, bool compresses)
    {
        (int width, int height) = layout.SizeWithin(longestSide);
        IResampler filter = blends ? KnownResamplers.Triangle : KnownResamplers.NearestNeighbor;
        var stretch = new ResizeOptions { Size = new Size(width, height), Mode = ResizeMode.Stretch, Sampler = filter };

        // Not through Image.Clone, which hides the type of pixel, so that nothing behind it can be precompiled.
        using ICloningImageProcessor<Rgba32> job =
            new ResizeProcessor(stretch, turned.Size()).CreatePixelSpecificCloningProcessor(Lean, turned, turned.Bounds());
        using Image<Rgba32> scaled = job.CloneAndExecute();
        return Encode(scaled, compresses);
    }

    /// <summary>In one pass. ImageSharp's flip and rotation would each need a copy, and code compiled for them.</summary>
    public static Image<Rgba32> Turn(ReadOnlySpan<uint> rgba, int columns, QuicklookLayout layout)
    {
        ReadOnlySpan<Rgba32> pixels = MemoryMarshal.Cast<uint, Rgba32>(rgba);
        int rows = pixels.Length / columns;
        (int rowStride, int columnStride) = layout.LinesRunRight ? (1, rows) : (columns, 1);
        (int first, int step) = layout.SamplesAreReversed ? ((columns - 1) * columnStride, -columnStride) : (0, columnStride);
        Memory<Rgba32> memory = Lean.MemoryAllocator.Allocate<Rgba32>(pixels.Length).Memory;
        Span<Rgba32> turned = memory.Span;
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                turned[row * rowStride + first + column * step] = pixels[row * columns + column];
            }
        }

        (int width, int height) = layout.LinesRunRight ? (rows, columns) : (columns, rows);
        return Image.WrapMemory(Lean, memory, width, height);
    }

    private static ArraySegment<byte> Encode(Image<Rgba32> image, bool compresses)
    {
        var encoder = new PngEncoder
        {
            ColorType = PngColorType.RgbWithAlpha,
            BitDepth = PngBitDepth.Bit8,
            FilterMethod = compresses ? PngFilterMethod.Up : PngFilterMethod.None,
            CompressionLevel = compresses ? PngCompressionLevel.BestSpeed : PngCompressionLevel.NoCompression,
            ChunkFilter = PngChunkFilter.ExcludeAll,
        };

        // A stream that grows by doubling would leave several times the picture behind. Deflate adds an eighth at worst.
        const int HeadersBytes = 1 << 16;
        int pictureBytes = (image.Width * Channels + 1) * image.Height;
        ArraySegment<byte> room = PooledBuffer.Take(pictureBytes + pictureBytes / 8 + HeadersBytes);
        using var file = new MemoryStream(room.Array!, room.Offset, room.Count);
        encoder.Encode(image, file);
        return room[..(int)file.Position];
    }
}
