namespace Pushbroom.Kernels;

/// <summary>Finds where runs of equal bytes end.</summary>
internal static class RunEnds
{
    /// <summary>Bit k is set if the byte at start + k differs from the next, or is the last.</summary>
    [MethodImpl(Lanes.Inline)]
    public static ulong Among(ReadOnlySpan<byte> bytes, int start)
    {
        Lanes.Require(start >= 0);
        return start < bytes.Length - Lanes.Bytes
            ? ~Vector512.Equals(bytes.Load(start), bytes.Load(start + 1)).ExtractMostSignificantBits()
            : AmongLast(bytes[start..]);
    }

    private static ulong AmongLast(ReadOnlySpan<byte> bytes)
    {
        ulong ends = 0;
        for (int index = 0; index < bytes.Length; index++)
        {
            ends |= index == bytes.Length - 1 || bytes[index] != bytes[index + 1] ? 1ul << index : 0;
        }

        return ends;
    }
}
