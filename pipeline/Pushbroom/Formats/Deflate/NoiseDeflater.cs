using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Deflate;

/// <summary>
/// Makes a zlib stream of predicted floats, which are noise between runs of zeros. Nothing else repeats in them, so it looks for
/// nothing else, takes eight bytes at a time, and fits one Huffman code to a sample. zlib took half the time of a map on these.
/// </summary>
internal static class NoiseDeflater
{
    private const int Symbols = 286;
    private const int EndOfBlock = 256;
    private const int WordsPerRun = 32;

    // Odd, so that the sample meets each of a row's byte planes in turn.
    private const int PiecesPerSampled = 13;

    public static int MostBytes(int bytes) => 2 * bytes + 256;

    /// <summary>Takes a multiple of 8 bytes, and returns how many it wrote: at most <see cref="MostBytes"/>.</summary>
    public static int Compress(ReadOnlySpan<byte> bytes, Span<byte> output)
    {
        Lanes.Require(bytes.Length % sizeof(ulong) == 0);
        ReadOnlySpan<ulong> words = MemoryMarshal.Cast<byte, ulong>(bytes);
        Span<int> counts = stackalloc int[Symbols];
        for (int start = 0; start < words.Length; start += PiecesPerSampled * WordsPerRun)
        {
            Count(words.Slice(start, Math.Min(WordsPerRun, words.Length - start)), counts);
        }

        Span<HuffmanCode> codes = stackalloc HuffmanCode[Symbols];
        HuffmanCode.Build(counts, codes);
        int length = Encode(words, codes, Begin(codes, output));
        BinaryPrimitives.WriteUInt32BigEndian(output[length..], Adler32.Of(bytes));
        return length + sizeof(uint);
    }

    [MethodImpl(Lanes.Hot)]
    private static void Count(ReadOnlySpan<ulong> words, Span<int> counts)
    {
        for (int index = 0; index < words.Length;)
        {
            if (words[index] == 0)
            {
                int run = ZeroWords(words, index);
                counts[0]++;
                counts[Repeat(run).Symbol]++;
                index += run;
                continue;
            }

            ulong word = words[index++];
            for (int shift = 0; shift < 64; shift += 8)
            {
                counts[(byte)(word >> shift)]++;
            }
        }
    }

    /// <summary>zlib's header, and that of the only block (RFC 1951, 3.2.7).</summary>
    [MethodImpl(Lanes.Hot)]
    private static DeflateBits Begin(scoped ReadOnlySpan<HuffmanCode> codes, Span<byte> output)
    {
        const int ZlibHeader = 0x0178, LastDynamicBlock = 0b101, Distances = 2, LengthSymbols = 19, LengthBits = 4;
        var bits = new DeflateBits(output);
        bits.Put(ZlibHeader, 16);
        bits.Put(LastDynamicBlock, 3);
        bits.Put(Symbols - 257, 5);
        bits.Put(Distances - 1, 5);
        bits.Put(LengthSymbols - 4, 4);

        // The three symbols that repeat a length come first, and go unused. Each length then stands for itself.
        for (int symbol = 0; symbol < LengthSymbols; symbol++)
        {
            bits.Put(symbol < 3 ? 0ul : LengthBits, 3);
        }

        for (int symbol = 0; symbol < Symbols + Distances; symbol++)
        {
            bits.Put(HuffmanCode.Of(symbol < Symbols ? codes[symbol].Length : 1, LengthBits).Bits, LengthBits);
        }

        return bits;
    }

    [MethodImpl(Lanes.Hot)]
    private static int Encode(ReadOnlySpan<ulong> words, ReadOnlySpan<HuffmanCode> table, DeflateBits begun)
    {
        // As locals of a known length, these stay in registers and need no bounds checks.
        DeflateBits bits = begun;
        ReadOnlySpan<HuffmanCode> codes = table[..Symbols];
        for (int index = 0; index < words.Length;)
        {
            ulong word = words[index];
            if (word != 0)
            {
                PutFour((uint)word, codes, ref bits);
                PutFour((uint)(word >> 32), codes, ref bits);
                index++;
                continue;
            }

            // A zero, and a repeat of it. The distance of one byte is a last bit of 0.
            int run = ZeroWords(words, index);
            (int symbol, int extra, int extraBits) = Repeat(run);
            bits.Put(codes[0].Bits, codes[0].Length);
            bits.Put(codes[symbol].Bits | (ulong)extra << codes[symbol].Length, codes[symbol].Length + extraBits + 1);
            index += run;
        }

        bits.Put(codes[EndOfBlock].Bits, codes[EndOfBlock].Length);
        return bits.Length;
    }

    [MethodImpl(Lanes.Inline)]
    private static void PutFour(uint bytes, ReadOnlySpan<HuffmanCode> codes, ref DeflateBits bits)
    {
        ref readonly HuffmanCode a = ref codes[(byte)bytes];
        ref readonly HuffmanCode b = ref codes[(byte)(bytes >> 8)];
        ref readonly HuffmanCode c = ref codes[(byte)(bytes >> 16)];
        ref readonly HuffmanCode d = ref codes[(byte)(bytes >> 24)];
        ulong first = a.Bits | (ulong)b.Bits << a.Length;
        ulong second = c.Bits | (ulong)d.Bits << c.Length;
        int firstLength = a.Length + b.Length;
        bits.Put(first | second << firstLength, firstLength + c.Length + d.Length);
    }

    [MethodImpl(Lanes.Inline)]
    private static int ZeroWords(ReadOnlySpan<ulong> words, int start)
    {
        int run = 1;
        while (run < WordsPerRun && start + run < words.Length && words[start + run] == 0)
        {
            run++;
        }

        return run;
    }

    /// <summary>The length code (RFC 1951, 3.2.5) for all but the first byte of so many words.</summary>
    [MethodImpl(Lanes.Inline)]
    private static (int Symbol, int Extra, int ExtraBits) Repeat(int words)
    {
        const int ShortestRepeat = 3;
        int excess = words * sizeof(ulong) - 1 - ShortestRepeat;
        int extraBits = BitOperations.Log2((uint)excess) - 2;
        return (EndOfBlock + 1 + 4 * extraBits + (excess >> extraBits), excess & ((1 << extraBits) - 1), extraBits);
    }
}
