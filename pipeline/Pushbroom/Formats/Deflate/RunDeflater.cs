using System.Numerics;
using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Deflate;

/// <summary>Deflates bytes that come in runs, as the high bytes of measured values do. zlib's coder of runs is slower.</summary>
internal static class RunDeflater
{
    // A token below this is a byte. From it on, the excess is how many times the byte before is repeated.
    private const int FirstRepeat = 256;
    private const int TokenKinds = FirstRepeat + HuffmanBlock.LongestRepeat + 1;

    /// <summary>Writes one block that is not the last, unless it would be no shorter than the bytes.</summary>
    public static bool TryCompress(ReadOnlySpan<byte> bytes, ref DeflateBits bits)
    {
        using var room = new Scratch<ushort>(bytes.Length);
        ReadOnlySpan<ushort> tokens = room.Span[..Tokenise(bytes, room.Span)];
        Span<int> uses = stackalloc int[TokenKinds];
        foreach (ushort token in tokens)
        {
            uses[token]++;
        }

        Span<HuffmanCode> codes = stackalloc HuffmanCode[HuffmanBlock.Symbols];
        FitCodes(uses, codes);
        Span<ulong> tokenBits = stackalloc ulong[TokenKinds];
        Span<int> tokenLengths = stackalloc int[TokenKinds];
        long allBits = 0;
        for (int token = 0; token < TokenKinds; token++)
        {
            if (uses[token] > 0)
            {
                (tokenBits[token], tokenLengths[token]) = token < FirstRepeat
                    ? (codes[token].Bits, codes[token].Length)
                    : HuffmanBlock.Repeat(token - FirstRepeat, codes);
                allBits += (long)uses[token] * tokenLengths[token];
            }
        }

        if (HuffmanBlock.HeaderBytes + allBits / 8 >= bytes.Length)
        {
            return false;
        }

        HuffmanBlock.Begin(codes, isLast: false, ref bits);
        Put(tokens, tokenBits, tokenLengths, ref bits);
        bits.Put(codes[HuffmanBlock.EndOfBlock].Bits, codes[HuffmanBlock.EndOfBlock].Length);
        return true;
    }

    private static void FitCodes(ReadOnlySpan<int> uses, Span<HuffmanCode> codes)
    {
        Span<int> counts = stackalloc int[HuffmanBlock.Symbols];
        uses[..FirstRepeat].CopyTo(counts);
        for (int bytes = HuffmanBlock.ShortestRepeat; bytes <= HuffmanBlock.LongestRepeat; bytes++)
        {
            counts[HuffmanBlock.SymbolOfRepeat(bytes)] += uses[FirstRepeat + bytes];
        }

        HuffmanCode.Build(counts, codes);
    }

    /// <summary>Returns how many tokens there are: at most one for each byte.</summary>
    [MethodImpl(Lanes.Hot)]
    private static int Tokenise(ReadOnlySpan<byte> bytes, Span<ushort> tokens)
    {
        int count = 0, runStart = 0;
        for (int start = 0; start < bytes.Length; start += Lanes.Bytes)
        {
            for (ulong ends = RunEnds.Among(bytes, start); ends != 0; ends &= ends - 1)
            {
                int last = start + BitOperations.TrailingZeroCount(ends);
                count = AddRun(bytes[last], repeats: last - runStart, tokens, count);
                runStart = last + 1;
            }
        }

        return count;
    }

    [MethodImpl(Lanes.Inline)]
    private static int AddRun(byte value, int repeats, Span<ushort> tokens, int count)
    {
        tokens[count++] = value;
        while (repeats >= HuffmanBlock.ShortestRepeat)
        {
            int taken = Math.Min(repeats, HuffmanBlock.LongestRepeat);
            tokens[count++] = (ushort)(FirstRepeat + taken);
            repeats -= taken;
        }

        for (; repeats > 0; repeats--)
        {
            tokens[count++] = value;
        }

        return count;
    }

    [MethodImpl(Lanes.Hot)]
    private static void Put(
        scoped ReadOnlySpan<ushort> tokens, scoped ReadOnlySpan<ulong> codes, scoped ReadOnlySpan<int> lengths,
        ref DeflateBits bits)
    {
        // As a local, the writer stays in registers.
        DeflateBits local = bits;
        foreach (ushort token in tokens)
        {
            local.Put(codes[token], lengths[token]);
        }

        bits = local;
    }
}
