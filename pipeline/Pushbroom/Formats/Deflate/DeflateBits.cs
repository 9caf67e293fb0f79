using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Deflate;

/// <summary>Bits in deflate's order, the lowest first. The output needs 8 bytes to spare.</summary>
internal ref struct DeflateBits(Span<byte> output)
{
    private readonly Span<byte> output = output;
    private ulong pending;
    private int pendingBits;
    private int wholeBytes;

    /// <summary>Starts with zlib's header.</summary>
    public static DeflateBits BeginStream(Span<byte> output)
    {
        const int ZlibHeader = 0x0178;
        var bits = new DeflateBits(output);
        bits.Put(ZlibHeader, 16);
        return bits;
    }

    /// <summary>After the last block, adds the checksum of what was compressed. Returns the stream's length.</summary>
    public int EndStream(ReadOnlySpan<byte> original)
    {
        FillByte();
        BinaryPrimitives.WriteUInt32BigEndian(output[wholeBytes..], Adler32.Of(original));
        return wholeBytes + sizeof(uint);
    }

    /// <summary>A block of at most 65,535 bytes that are left as they are (RFC 1951, 3.2.4).</summary>
    public void PutStored(ReadOnlySpan<byte> bytes, bool isLast)
    {
        Put(isLast ? 1ul : 0, 3);
        FillByte();
        Put(checked((ushort)bytes.Length), 16);
        Put((ushort)~bytes.Length, 16);
        bytes.CopyTo(output[wholeBytes..]);
        wholeBytes += bytes.Length;
    }

    /// <summary>At most 56 bits.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Put(ulong bits, int count)
    {
        pending |= bits << pendingBits;
        pendingBits += count;
        BinaryPrimitives.WriteUInt64LittleEndian(output.Slice(wholeBytes, sizeof(ulong)), pending);
        wholeBytes += pendingBits >> 3;
        pending >>= pendingBits & ~7;
        pendingBits &= 7;
    }

    private void FillByte() => Put(0, -pendingBits & 7);
}
