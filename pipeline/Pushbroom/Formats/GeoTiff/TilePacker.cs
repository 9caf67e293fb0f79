using System.IO.Compression;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Pushbroom.Cubes;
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

    /// <summary>From a whole tile of little-endian values. Safe from several threads at once.</summary>
    public static byte[] Pack(GeoTiffLayout layout, ReadOnlySpan<byte> tile)
    {
        int rowBytes = layout.TileWidth * layout.Encoding.BytesPerValue;
        using var predicted = new Scratch<byte>(tile.Length);
        for (int start = 0; start < tile.Length; start += rowBytes)
        {
            Predict(layout.Encoding, tile.Slice(start, rowBytes), predicted.Span.Slice(start, rowBytes));
        }

        using var packed = new Scratch<byte>(Deflate.PlaneDeflater.MostBytes(tile.Length));
        using MemoryStream stream = packed.AsStream();
        var options = new ZLibCompressionOptions { CompressionStrategy = ZLibCompressionStrategy.RunLengthEncoding };
        using (var packer = new ZLibStream(stream, options, leaveOpen: true))
        {
            packer.Write(predicted.Span);
        }

        return packed.Span[..(int)stream.Position].ToArray();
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
