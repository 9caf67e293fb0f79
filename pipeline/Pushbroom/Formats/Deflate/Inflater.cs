using System.Buffers.Binary;
using System.IO.Compression;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Deflate;

/// <summary>Inflates a whole zlib stream into a buffer of known size.</summary>
internal static class Inflater
{
    private const int HeaderBytes = 2;

    /// <summary>
    /// Throws <see cref="InvalidDataException"/> unless the stream fills the output exactly and its checksum holds.
    /// </summary>
    public static void Inflate(ArraySegment<byte> packed, Span<byte> output)
    {
        if (packed.AsSpan() is not [var method, var flags, ..] || !IsZlibHeader(method, flags))
        {
            throw new InvalidDataException("a compressed chunk is corrupt");
        }

        // Past the header, so that the checksum is summed only once.
        var source = new MemoryStream(packed.Array!, packed.Offset + HeaderBytes, packed.Count - HeaderBytes);
        using var stream = new DeflateStream(source, CompressionMode.Decompress);
        try
        {
            stream.ReadExactly(output);
            if (stream.ReadByte() >= 0)
            {
                throw new InvalidDataException("a compressed chunk is too long");
            }
        }
        catch (IOException error)
        {
            throw new InvalidDataException("a compressed chunk is corrupt", error);
        }

        CheckSum(packed, output);
    }

    /// <summary>A damaged stream that runs out of input ends without an error, before zlib comes to its checksum.</summary>
    public static void CheckSum(ReadOnlySpan<byte> packed, ReadOnlySpan<byte> inflated)
    {
        if (packed.Length < sizeof(uint) || Adler32.Of(inflated) != BinaryPrimitives.ReadUInt32BigEndian(packed[^sizeof(uint)..]))
        {
            throw new InvalidDataException("a compressed chunk is corrupt");
        }
    }

    /// <summary>Deflate, without a preset dictionary, and with sound check bits (RFC 1950, 2.2).</summary>
    private static bool IsZlibHeader(byte method, byte flags) =>
        (method & 0x8F) == 8 && (flags & 0x20) == 0 && (method << 8 | flags) % 31 == 0;
}
