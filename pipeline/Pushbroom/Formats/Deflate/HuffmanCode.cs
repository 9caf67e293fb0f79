using System.Runtime.CompilerServices;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.Deflate;

/// <summary>A symbol's bits, in the order in which deflate writes them.</summary>
internal readonly record struct HuffmanCode(ushort Bits, byte Length)
{
    /// <summary>One less than deflate allows, so that four codes fit one <see cref="DeflateBits.Put"/>.</summary>
    public const int LongestBits = 14;

    /// <summary>The canonical code (RFC 1951, 3.2.2) for these counts. Symbols that were not counted get a code too.</summary>
    public static void Build(ReadOnlySpan<int> counts, Span<HuffmanCode> codes)
    {
        Span<int> lengths = stackalloc int[counts.Length];
        int leastCount = 1;
        while (FindLengths(counts, leastCount, lengths) > LongestBits)
        {
            leastCount *= 2;
        }

        Span<int> next = stackalloc int[LongestBits + 2];
        foreach (int length in lengths)
        {
            next[length + 1] += 2;
        }

        for (int length = 1; length <= LongestBits; length++)
        {
            next[length] += 2 * next[length - 1];
        }

        for (int symbol = 0; symbol < lengths.Length; symbol++)
        {
            codes[symbol] = Of(next[lengths[symbol]]++, lengths[symbol]);
        }
    }

    /// <summary>From a code as a number, whose highest bit is written first.</summary>
    [MethodImpl(Lanes.Inline)]
    public static HuffmanCode Of(int number, int length)
    {
        int reversed = 0;
        for (int bit = 0; bit < length; bit++)
        {
            reversed = reversed << 1 | (number >> bit & 1);
        }

        return new HuffmanCode((ushort)reversed, (byte)length);
    }

    /// <summary>Returns the longest. Joined nodes come about in rising order of weight, so two queues replace a heap.</summary>
    private static int FindLengths(ReadOnlySpan<int> counts, int leastCount, Span<int> lengths)
    {
        int leaves = counts.Length;
        Span<int> symbols = stackalloc int[leaves];
        Span<int> weights = stackalloc int[2 * leaves - 1];
        for (int symbol = 0; symbol < leaves; symbol++)
        {
            (symbols[symbol], weights[symbol]) = (symbol, Math.Max(counts[symbol], leastCount));
        }

        weights[..leaves].Sort(symbols);
        Span<int> parents = stackalloc int[weights.Length];
        for (int node = leaves, leaf = 0, joined = leaves; node < weights.Length; node++)
        {
            for (int side = 0; side < 2; side++)
            {
                bool takesLeaf = leaf < leaves && (joined == node || weights[leaf] <= weights[joined]);
                int child = takesLeaf ? leaf++ : joined++;
                weights[node] += weights[child];
                parents[child] = node;
            }
        }

        Span<int> depths = stackalloc int[weights.Length];
        for (int node = weights.Length - 2; node >= 0; node--)
        {
            depths[node] = depths[parents[node]] + 1;
        }

        for (int leaf = 0; leaf < leaves; leaf++)
        {
            lengths[symbols[leaf]] = depths[leaf];
        }

        return depths[0];
    }
}
