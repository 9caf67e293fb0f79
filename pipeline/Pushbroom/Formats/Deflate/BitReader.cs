using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Pushbroom.Formats.Deflate;

/// <summary>Reads a deflate stream, lowest bit first.</summary>
internal ref struct BitReader(ReadOnlySpan<byte> source)
{
    private readonly ReadOnlySpan<byte> source = source;
    private int position;
    private int heldBits;

    /// <summary>The next bits; after <see cref="Refill"/>, at least 56 of them.</summary>
    public ulong Next { get; private set; }

    public void Refill()
    {
        if (!TryRefill())
        {
            Take(LastBytes());
        }
    }

    /// <summary>False within a word of the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRefill()
    {
        if (position > source.Length - sizeof(ulong))
        {
            return false;
        }

        Take(Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref MemoryMarshal.GetReference(source), (uint)position)));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Drop(int bits)
    {
        Next >>= bits;
        heldBits -= bits;
    }

    public int Read(int bits)
    {
        Refill();
        int value = (int)Next & ((1 << bits) - 1);
        Drop(bits);
        return value;
    }

    /// <summary>Skips to a byte boundary first.</summary>
    public ReadOnlySpan<byte> ReadBytes(int count)
    {
        int start = position - heldBits / 8;
        (position, heldBits, Next) = (start + count, 0, 0);
        return position <= source.Length ? source.Slice(start, count) : throw CutShort();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(ulong word)
    {
        Next |= word << heldBits;
        position += (63 - heldBits) >> 3;
        heldBits |= 56;
    }

    /// <summary>Reading ahead may pass the end by a word, and finds zeros there.</summary>
    private readonly ulong LastBytes()
    {
        ulong word = 0;
        for (int index = source.Length - 1; index >= position; index--)
        {
            word = word << 8 | source[index];
        }

        return position <= source.Length + sizeof(ulong) ? word : throw CutShort();
    }

    private static InvalidDataException CutShort() => new("The stream is cut short.");
}
