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

    /// <summary>With the last byte filled up with zeros.</summary>
    public readonly int Length => wholeBytes + (pendingBits + 7) / 8;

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
}
