using System.Numerics;
using System.Runtime.CompilerServices;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Deflate;

/// <summary>A deflate block with a code of its own (RFC 1951, 3.2.7), whose only matches repeat the byte before.</summary>
internal static class HuffmanBlock
{
    public const int Symbols = 286;
    public const int EndOfBlock = 256;
    public const int ShortestRepeat = 3;
    public const int LongestRepeat = 258;
    public const int HeaderBytes = 160;

    public static void Begin(scoped ReadOnlySpan<HuffmanCode> codes, bool isLast, ref DeflateBits bits)
    {
        const int OwnCode = 0b10, Distances = 2, LengthSymbols = 19, LengthBits = 4;
        bits.Put(isLast ? 1ul : 0, 1);
        bits.Put(OwnCode, 2);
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
    }

    /// <summary>The symbol of a repeat of so many bytes (RFC 1951, 3.2.5).</summary>
    [MethodImpl(Lanes.Inline)]
    public static int SymbolOfRepeat(int bytes) => bytes == LongestRepeat
        ? Symbols - 1
        : EndOfBlock + 1 + 4 * ExtraBits(bytes) + ((bytes - ShortestRepeat) >> ExtraBits(bytes));

    /// <summary>All bits of a repeat. The distance of one byte is a last bit of 0.</summary>
    [MethodImpl(Lanes.Inline)]
    public static (ulong Bits, int Length) Repeat(int bytes, ReadOnlySpan<HuffmanCode> codes)
    {
        HuffmanCode code = codes[SymbolOfRepeat(bytes)];
        int extra = (bytes - ShortestRepeat) & ((1 << ExtraBits(bytes)) - 1);
        return (code.Bits | (ulong)extra << code.Length, code.Length + ExtraBits(bytes) + 1);
    }

    [MethodImpl(Lanes.Inline)]
    private static int ExtraBits(int bytes) =>
        bytes == LongestRepeat ? 0 : Math.Max(0, BitOperations.Log2((uint)(bytes - ShortestRepeat)) - 2);
}
