using System.Runtime.CompilerServices;

namespace Pushbroom.Formats.Deflate;

/// <summary>What a code stands for: a value, to which the number in some further bits is added.</summary>
/// <param name="packed">From the lowest byte: all its bits, the code's own bits, and two bytes of value.</param>
internal readonly struct Code(uint packed)
{
    /// <summary>The value of a code that the format does not allow.</summary>
    public const int Invalid = ushort.MaxValue;

    public static Code Of(int value, int extraBits) => new((uint)(value << 16 | extraBits));

    /// <summary>Those of the code and the further ones.</summary>
    public int Bits => (byte)packed;

    public int Value => (int)(packed >> 16);

    /// <summary>Whether this stands in the table for codes too long for it.</summary>
    public bool IsUnresolved => packed == 0;

    public Code WithLength(int codeBits) => new(packed + (uint)(codeBits << 8 | codeBits));

    /// <summary>The value plus the number that follows the code in the stream.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ValueIn(ulong stream) => Value + (int)((stream & ((1UL << Bits) - 1)) >> (byte)(packed >> 8));
}

/// <summary>Decodes the canonical Huffman codes of RFC 1951: short ones by one look-up, the rare long ones bit by bit.</summary>
/// <param name="meanings">What each symbol stands for.</param>
internal sealed class HuffmanTable(Code[] meanings)
{
    private const int LongestCode = 15;
    private const int LookupBits = 10;

    private readonly int[] countOfLength = new int[LongestCode + 1];
    private readonly Code[] inCodeOrder = new Code[meanings.Length];
    private Lookup lookup;

    /// <summary>Takes the length of each symbol's code, 0 where it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(ReadOnlySpan<byte> lengths)
    {
        Array.Clear(countOfLength);
        ((Span<Code>)lookup).Clear();
        int code = 0;
        int codes = 0;
        for (int length = 1; length <= LongestCode; length++, code <<= 1)
        {
            for (int symbol = 0; symbol < lengths.Length; symbol++)
            {
                if (lengths[symbol] == length)
                {
                    countOfLength[length]++;
                    Add(code++, length, inCodeOrder[codes++] = meanings[symbol].WithLength(length));
                }
            }
        }
    }

    /// <summary>The code in the lowest bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Code Decode(ulong stream)
    {
        Code code = lookup[(int)stream & ((1 << LookupBits) - 1)];
        return code.IsUnresolved ? DecodeLong(stream) : code;
    }

    /// <summary>Codes enter the stream highest bit first, so they index the table reversed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int code, int length, Code meaning)
    {
        if (code >> length != 0)
        {
            throw new InvalidDataException("There are more codes than their lengths allow.");
        }

        int reversed = 0;
        for (int bit = 0; bit < length; bit++)
        {
            reversed = reversed << 1 | (code >> bit & 1);
        }

        for (int index = reversed; length <= LookupBits && index < 1 << LookupBits; index += 1 << length)
        {
            lookup[index] = meaning;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Code DecodeLong(ulong stream)
    {
        int place = 0; // Among the codes of this length.
        int shorterCodes = 0;
        for (int length = 1; length <= LongestCode; length++, stream >>= 1)
        {
            place = place << 1 | (int)(stream & 1);
            if (place < countOfLength[length])
            {
                return inCodeOrder[shorterCodes + place];
            }

            place -= countOfLength[length];
            shorterCodes += countOfLength[length];
        }

        throw new InvalidDataException("A code stands for no symbol.");
    }

    [InlineArray(1 << LookupBits)]
    private struct Lookup
    {
        private Code first;
    }
}
