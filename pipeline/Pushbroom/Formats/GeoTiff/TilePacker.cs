using System.IO.Compression;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Pushbroom.Cubes;
using Pushbroom.Formats.Deflate;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>Predicts and deflates tiles. The TIFF library can do that only on the one thread that writes the file.</summary>
internal static class TilePacker
{
    public static Predictor PredictorOf(ValueEncoding encoding) => encoding switch
    {
        { IsInteger: false } => Predictor.FLOATINGPOINT,
        { BytesPerValue: <= 4 } => Predictor.HORIZONTAL,
        _ => Predictor.NONE,
    };

    /// <summary>Room for packing so many tiles one after another. Only an attempt that is given up takes much more.</summary>
    public static int MostBytes(GeoTiffLayout layout, int tiles = 1) =>
        (tiles - 1) * MostZlibBytes(layout.TileBytes) + NoiseDeflater.MostBytes(layout.TileBytes);

    /// <summary>A tile of a map as the file holds it. Floats are not copied.</summary>
    public static ReadOnlySpan<byte> Stored(GeoTiffLayout layout, ReadOnlySpan<float> values)
    {
        if (!layout.Encoding.IsInteger)
        {
            return MemoryMarshal.AsBytes(values);
        }

        byte[] stored = new byte[layout.TileBytes];
        ValueCodec.Encode(layout.Encoding, values, stored);
        return stored;
    }

    public static byte[] Pack(GeoTiffLayout layout, ReadOnlySpan<byte> tile)
    {
        using var packed = new Scratch<byte>(MostBytes(layout));
        return packed.Span[..Pack(layout, tile, packed.Span)].ToArray();
    }

    /// <summary>From a whole tile of little-endian values; returns the length. Safe from several threads at once.</summary>
    public static int Pack(GeoTiffLayout layout, ReadOnlySpan<byte> tile, Span<byte> output)
    {
        using Scratch<byte> predicted = Predicted(layout, tile);
        int length = layout.Encoding.IsInteger ? int.MaxValue : NoiseDeflater.Compress(predicted.Span, output);
        return length <= tile.Length ? length : WithZlib(predicted.Span, ZLibCompressionStrategy.RunLengthEncoding, output);
    }

    /// <summary>Slow, for a tile whose rows repeat and that is written many times.</summary>
    public static byte[] PackTightly(GeoTiffLayout layout, ReadOnlySpan<byte> tile)
    {
        using Scratch<byte> predicted = Predicted(layout, tile);
        using var packed = new Scratch<byte>(MostBytes(layout));
        return packed.Span[..WithZlib(predicted.Span, ZLibCompressionStrategy.Default, packed.Span)].ToArray();
    }

    private static int MostZlibBytes(int bytes) => bytes + bytes / 8 + 4096;

    private static int WithZlib(ReadOnlySpan<byte> predicted, ZLibCompressionStrategy strategy, Span<byte> output)
    {
        using var packed = new Scratch<byte>(MostZlibBytes(predicted.Length));
        using MemoryStream stream = packed.AsStream();
        var options = new ZLibCompressionOptions { CompressionStrategy = strategy };
        using (var packer = new ZLibStream(stream, options, leaveOpen: true))
        {
            packer.Write(predicted);
        }

        packed.Span[..(int)stream.Position].CopyTo(output);
        return (int)stream.Position;
    }

    private static Scratch<byte> Predicted(GeoTiffLayout layout, ReadOnlySpan<byte> tile)
    {
        int rowBytes = layout.TileWidth * layout.Encoding.BytesPerValue;
        var predicted = new Scratch<byte>(tile.Length);
        for (int start = 0; start < tile.Length; start += rowBytes)
        {
            Predict(layout.Encoding, tile.Slice(start, rowBytes), predicted.Span.Slice(start, rowBytes));
        }

        return predicted;
    }

    private static void Predict(ValueEncoding encoding, ReadOnlySpan<byte> row, Span<byte> result)
    {
        switch (encoding)
        {
            case { IsInteger: false }: PredictFloats(row, encoding.BytesPerValue, result); break;
            case { BytesPerValue: 1 }: Difference<byte>(row, result); break;
            case { BytesPerValue: 2 }: Difference<ushort>(row, result); break;
            case { BytesPerValue: 4 }: Difference<uint>(row, result); break;
            default: row.CopyTo(result); break;
        }
    }

    /// <summary>The row's bytes in planes, the most significant first, and then their differences.</summary>
    private static void PredictFloats(ReadOnlySpan<byte> row, int width, Span<byte> result)
    {
        Span<byte> planes = stackalloc byte[row.Length];
        ByteShuffle.Split(row, width, result);
        int count = row.Length / width;
        for (int plane = 0; plane < width; plane++)
        {
            result.Slice(plane * count, count).CopyTo(planes[((width - 1 - plane) * count)..]);
        }

        Difference<byte>(planes, result);
    }

    private static void Difference<T>(ReadOnlySpan<byte> row, Span<byte> result)
        where T : struct, ISubtractionOperators<T, T, T>
    {
        ReadOnlySpan<T> values = MemoryMarshal.Cast<byte, T>(row);
        Span<T> differences = MemoryMarshal.Cast<byte, T>(result);
        differences[0] = values[0];
        TensorPrimitives.Subtract(values[1..], values[..^1], differences[1..]);
    }
}
