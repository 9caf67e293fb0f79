using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pushbroom.Kernels;
using static Pushbroom.Formats.Deflate.HuffmanBlock;

namespace Pushbroom.Formats.Deflate;

/// <summary>
/// Makes a zlib stream of predicted floats, which are noise between runs of zeros. Nothing else repeats in them, so it looks for
/// nothing else, takes eight bytes at a time, and fits one Huffman code to a sample. zlib took half the time of a map on these.
/// </summary>
internal static class NoiseDeflater
{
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
        var bits = DeflateBits.BeginStream(output);
        Begin(codes, isLast: true, ref bits);
        return Encode(words, codes, bits).EndStream(bytes);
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
                counts[SymbolOfRepeat(run * sizeof(ulong) - 1)]++;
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

    [MethodImpl(Lanes.Hot)]
    private static DeflateBits Encode(ReadOnlySpan<ulong> words, scoped ReadOnlySpan<HuffmanCode> table, DeflateBits begun)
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

            // A zero, and a repeat of it.
            int run = ZeroWords(words, index);
            (ulong repeat, int repeatLength) = Repeat(run * sizeof(ulong) - 1, codes);
            bits.Put(codes[0].Bits, codes[0].Length);
            bits.Put(repeat, repeatLength);
            index += run;
        }

        bits.Put(codes[EndOfBlock].Bits, codes[EndOfBlock].Length);
        return bits;
    }

    [MethodImpl(Lanes.Inline)]
    private static void PutFour(uint bytes, scoped ReadOnlySpan<HuffmanCode> codes, ref DeflateBits bits)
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
}
