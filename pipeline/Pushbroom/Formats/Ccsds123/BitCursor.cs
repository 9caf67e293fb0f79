using Pushbroom.Kernels;

namespace Pushbroom.Formats.Ccsds123;

/// <summary>A place in a stream, which only moves forward, and a buffer of the bytes that follow it.</summary>
/// <param name="file">The stream.</param>
/// <param name="position">The first bit to read.</param>
/// <param name="readAheadBytes">How much more than is needed to read at a time.</param>
internal sealed class BitCursor(StreamFile file, long position, int readAheadBytes = 4096)
{
    private byte[] buffer = [];
    private long bufferOffset;

    /// <summary>In bits from the start of the file. It may pass the end, where all bits are 0.</summary>
    public long Position { get; set; } = position;

    /// <summary>Bytes that hold at least so many bits, the first of them at <c>Position % 8</c>, and some to spare.</summary>
    public ReadOnlySpan<byte> Ahead(int bits)
    {
        long offset = Position >> 3;
        int needed = bits / 8 + 2 + GolombCodes.SpareBytes;
        if (offset + needed > bufferOffset + buffer.Length)
        {
            int length = (needed + readAheadBytes + 2 * StreamFile.Alignment) & -StreamFile.Alignment;
            buffer = buffer.Length < length ? GC.AllocateUninitializedArray<byte>(length) : buffer;
            bufferOffset = offset & -StreamFile.Alignment;
            file.Read(bufferOffset, buffer);
        }

        return buffer.AsSpan((int)(offset - bufferOffset), needed);
    }

    /// <summary>From 1 to 32 bits. With 32, the result holds their pattern.</summary>
    public int Read(int bits)
    {
        int value = (int)(GolombCodes.Peek(Ahead(bits), (int)(Position & 7)) >> (64 - bits));
        Position += bits;
        return value;
    }

    public int[] Read(int bits, int count)
    {
        int[] values = new int[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = Read(bits);
        }

        return values;
    }

    public bool ReadFlag() => Read(1) == 1;

    public int ReadSigned(int bits) => Read(bits) << (32 - bits) >> (32 - bits);

    /// <summary>A field in which 0 stands for 2 to the power of its width.</summary>
    public int ReadPositive(int bits) => Read(bits) is > 0 and var value ? value : 1 << bits;

    public void SkipToByte() => Position = (Position + 7) & ~7L;
}
