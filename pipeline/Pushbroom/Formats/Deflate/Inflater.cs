using System.Buffers.Binary;
using System.IO.Compression;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Deflate;

/// <summary>Inflates a whole zlib stream into a buffer of known size.</summary>
internal static class Inflater
{
    /// <summary>
    /// Throws <see cref="InvalidDataException"/> unless the stream fills the output exactly and its checksum holds.
    /// </summary>
    public static void Inflate(ArraySegment<byte> packed, Span<byte> output)
    {
        var source = new MemoryStream(packed.Array!, packed.Offset, packed.Count);
        using var stream = new ZLibStream(source, CompressionMode.Decompress);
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
}
