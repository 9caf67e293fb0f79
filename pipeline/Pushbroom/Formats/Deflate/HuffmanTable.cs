using System.Runtime.CompilerServices;

namespace Pushbroom.Formats.Deflate;

/// <summary>What a code stands for: a value, to which the number in some further bits is added.</summary>
/// <param name="packed">From the lowest byte: all its bits, the code's own bits, and two bytes of value.</param>
internal readonly struct Code(int packed)
{
    /// <summary>For a code that the format does not allow, or that is too long for the table. Its value is negative.</summary>
    public static Code None => Of(-1, 0);

    public static Code Of(int value, int extraBits) => new(value << 16 | extraBits);

    /// <summary>Those of the code and the further ones.</summary>
    public int Bits => (byte)packed;

    public int Value => packed >> 16;

    public bool IsByte => (uint)packed < 256 << 16;

    public Code WithLength(int codeBits) => new(packed + (codeBits << 8 | codeBits));

    /// <summary>The value plus the number that follows the code in the stream.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ValueIn(ulong stream) => Value + (int)((stream & ~(ulong.MaxValue << packed)) >> (packed >> 8));
}

/// <summary>Decodes the canonical Huffman codes of RFC 1951: short ones by one look-up, the rare long ones bit by bit.</summary>
/// <param name="meanings">What each symbol stands for.</param>
internal sealed class HuffmanTable(Code[] meanings)
{
    private const int LongestCode = 15;
    private const int LookupBits = 11;

    private static readonly ushort[] Reversed = ReverseAll();

    private readonly int[] countOfLength = new int[LongestCode + 1];
    private readonly Code[] inCodeOrder = new Code[meanings.Length];
    private Lookup lookup;

    /// <summary>Takes the length of each symbol's code, 0 where it has none.</summary>
    public void Build(ReadOnlySpan<byte> lengths)
    {
        SortByLength(lengths);
        Span<Code> table = lookup;
        table[0] = Code.None;
        int code = 0;
        for (int length = 1, sorted = 0; length <= LongestCode; length++)
        {
            int first = 2 * code;
            code = first + countOfLength[length];
            if (code > 1 << length)
            {
                throw new InvalidDataException("There are more codes than their lengths allow.");
            }

            if (length <= LookupBits)
            {
                // The shorter codes hold whatever the next bit is. Codes enter the stream highest bit first.
                table[..(1 << (length - 1))].CopyTo(table[(1 << (length - 1))..]);
                for (int number = first; number < code; number++)
                {
                    table[Reversed[number] >> (LookupBits - length)] = inCodeOrder[sorted++];
                }
            }
        }

        // As in zlib, only a lone code of one bit, or none, may leave room.
        if (code < 1 << LongestCode && countOfLength[0] + countOfLength[1] < lengths.Length)
        {
            throw new InvalidDataException("There are fewer codes than their lengths call for.");
        }
    }

    /// <summary>The code in the lowest bits, if it is a short one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Code LookUp(ulong stream) => lookup[(int)stream & ((1 << LookupBits) - 1)];

    /// <summary>Takes any code, and the bits that follow it.</summary>
    public int Read(ref BitReader reader)
    {
        reader.Refill();
        Code code = LookUp(reader.Next) is { Value: >= 0 } quick ? quick : DecodeLong(reader.Next);
        int value = code.ValueIn(reader.Next);
        reader.Drop(code.Bits);
        return value >= 0 ? value : throw new InvalidDataException("A code stands for no symbol.");
    }

    private static ushort[] ReverseAll()
    {
        ushort[] reversed = new ushort[1 << LookupBits];
        for (int number = 1; number < reversed.Length; number++)
        {
            reversed[number] = (ushort)(reversed[number >> 1] >> 1 | (number & 1) << (LookupBits - 1));
        }

        return reversed;
    }

    private void SortByLength(ReadOnlySpan<byte> lengths)
    {
        Array.Clear(countOfLength);
        foreach (byte length in lengths)
        {
            countOfLength[length]++;
        }

        Span<int> next = stackalloc int[LongestCode + 1];
        for (int length = 2; length <= LongestCode; length++)
        {
            next[length] = next[length - 1] + countOfLength[length - 1];
        }

        for (int symbol = 0; symbol < lengths.Length; symbol++)
        {
            if (lengths[symbol] is > 0 and var length)
            {
                inCodeOrder[next[length]++] = meanings[symbol].WithLength(length);
            }
        }
    }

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

        return Code.None;
    }

    [InlineArray(1 << LookupBits)]
    private struct Lookup
    {
        private Code first;
    }
}
