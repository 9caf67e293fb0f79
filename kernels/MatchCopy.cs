namespace Pushbroom.Kernels;

/// <summary>A match of LZ77: out[i] = out[i - distance], in rising order, so that one which overlaps itself repeats.</summary>
/// <remarks>Matches are short, so its vectors are too. Their distances are too random to branch on.</remarks>
internal static class MatchCopy
{
    /// <summary>So many bytes after a match may be overwritten.</summary>
    public const int SpareBytes = 2 * Step;

    private const int Step = 16;

    /// <summary>For each distance up to a step, which byte from the match's source on goes to each lane.</summary>
    private static ReadOnlySpan<byte> Patterns =>
    [
        0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
        0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1,
        0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0,
        0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3,
        0, 1, 2, 3, 4, 0, 1, 2, 3, 4, 0, 1, 2, 3, 4, 0,
        0, 1, 2, 3, 4, 5, 0, 1, 2, 3, 4, 5, 0, 1, 2, 3,
        0, 1, 2, 3, 4, 5, 6, 0, 1, 2, 3, 4, 5, 6, 0, 1,
        0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7,
        0, 1, 2, 3, 4, 5, 6, 7, 8, 0, 1, 2, 3, 4, 5, 6,
        0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1, 2, 3, 4, 5,
        0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0, 1, 2, 3, 4,
        0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 0, 1, 2, 3,
        0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 0, 1, 2,
        0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 0, 1,
        0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 0,
        0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
    ];

    /// <summary>Unchecked: the distance is from 1 to the start, and the match and its spare bytes fit the output.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void Repeat(Span<byte> output, int start, int length, int distance)
    {
        int row = Step - 1 + NegativePart(distance - Step);
        var pattern = Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(Patterns), (uint)(row * Step));
        ref byte target = ref Unsafe.Add(ref MemoryMarshal.GetReference(output), (uint)start);
        ref byte source = ref Unsafe.Subtract(ref target, (uint)distance);
        nuint done = 0;
        if (length > 2 * Step && distance == 1)
        {
            // Each step would else wait for the one before to be stored.
            for (var same = Vector128.Create(source); done < (uint)length; done += Step)
            {
                same.StoreUnsafe(ref target, done);
            }

            return;
        }

        do
        {
            Vector128.ShuffleNative(Vector128.LoadUnsafe(ref source, done), pattern).StoreUnsafe(ref target, done);
            Vector128.ShuffleNative(Vector128.LoadUnsafe(ref source, done + Step), pattern).StoreUnsafe(ref target, done + Step);
            done += 2 * Step;
        }
        while (done < (uint)length);
    }

    /// <summary>Math.Min would branch.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int NegativePart(int value) => value & (value >> 31);
}
