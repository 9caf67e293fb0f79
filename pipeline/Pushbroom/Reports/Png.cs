using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.Deflate;

namespace Pushbroom.Reports;

/// <summary>Encodes 8-bit RGBA pictures. An imaging library took 0.1 s for one quicklook, a tenth of the whole job.</summary>
internal static class Png
{
    public const int Channels = 4;
    private const byte UpFilter = 2;
    private const int FrameBytes = 57; // The signature, the header and the framing of three chunks.

    public static byte[] Encode(int width, int height, ReadOnlySpan<byte> rgba)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(rgba.Length, width * height * Channels);
        byte[] pixels = rgba.ToArray();
        return Encode(width, height, (y, row) => pixels.AsSpan(y * row.Length, row.Length).CopyTo(row));
    }

    /// <summary>Asks for the rows from the top down.</summary>
    public static byte[] Encode(int width, int height, Action<int, Span<byte>> fillRow)
    {
        using var packed = new Scratch<byte>(PlaneDeflater.MostBytes(checked((1 + width * Channels) * height)));
        Span<byte> pixels = packed.Span[..Deflate(width, height, fillRow, packed.AsStream())];
        byte[] header = [0, 0, 0, 0, 0, 0, 0, 0, 8, 6, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), height);
        byte[] bytes = new byte[pixels.Length + FrameBytes];
        using var file = new MemoryStream(bytes);
        file.Write([0x89, .. "PNG\r\n\x1a\n"u8]);
        WriteChunk(file, "IHDR"u8, header);
        WriteChunk(file, "IDAT"u8, pixels);
        WriteChunk(file, "IEND"u8, []);
        return bytes;
    }

    private static int Deflate(int width, int height, Action<int, Span<byte>> fillRow, MemoryStream output)
    {
        var options = new ZLibCompressionOptions { CompressionStrategy = ZLibCompressionStrategy.RunLengthEncoding };
        using (var packer = new ZLibStream(output, options, leaveOpen: true))
        {
            byte[] row = new byte[width * Channels];
            byte[] above = new byte[row.Length];
            byte[] filtered = new byte[1 + row.Length];
            filtered[0] = UpFilter;
            for (int y = 0; y < height; y++)
            {
                fillRow(y, row);
                Subtract(row, above, filtered.AsSpan(1));
                packer.Write(filtered);
                (row, above) = (above, row);
            }
        }

        return (int)output.Position;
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
