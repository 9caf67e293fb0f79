using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using Pushbroom.Formats;

namespace Pushbroom.Reports;

/// <summary>Encodes 8-bit RGBA pictures. An imaging library took 0.1 s for one quicklook, a tenth of the whole job.</summary>
internal static class Png
{
    public const int Channels = 4;
    private const byte UpFilter = 2;

    public static byte[] Encode(int width, int height, ReadOnlySpan<byte> rgba)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(rgba.Length, width * height * Channels);
        using var pixels = new MemoryStream(rgba.Length / 3);
        var options = new ZLibCompressionOptions { CompressionStrategy = ZLibCompressionStrategy.RunLengthEncoding };
        using (var packer = new ZLibStream(pixels, options, leaveOpen: true))
        {
            int rowBytes = width * Channels;
            byte[] row = new byte[1 + rowBytes];
            row[0] = UpFilter;
            for (int y = 0; y < height; y++)
            {
                Subtract(rgba.Slice(y * rowBytes, rowBytes), y > 0 ? rgba.Slice((y - 1) * rowBytes, rowBytes) : new byte[rowBytes], row.AsSpan(1));
                packer.Write(row);
            }
        }

        byte[] header = [0, 0, 0, 0, 0, 0, 0, 0, 8, 6, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), height);
        using var file = new MemoryStream((int)pixels.Length + 57);
        file.Write([0x89, .. "PNG\r\n\x1a\n"u8]);
        WriteChunk(file, "IHDR"u8, header);
        WriteChunk(file, "IDAT"u8, pixels.GetBuffer().AsSpan(0, (int)pixels.Length));
        WriteChunk(file, "IEND"u8, []);
        return file.ToArray();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(ReadOnlySpan<byte> row, ReadOnlySpan<byte> above, Span<byte> difference)
    {
        for (int i = 0; i < row.Length; i++)
        {
            difference[i] = (byte)(row[i] - above[i]);
        }
    }

    private static void WriteChunk(Stream file, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        Span<byte> number = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(number, data.Length);
        file.Write(number);
        file.Write(type);
        file.Write(data);
        BinaryPrimitives.WriteUInt32BigEndian(number, Crc32.Of(data, Crc32.Of(type)));
        file.Write(number);
    }
}
