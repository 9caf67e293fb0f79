namespace Pushbroom.Kernels;

/// <summary>Turns counters into bits that look random, so that any value can be computed without those before it.</summary>
internal static class Scramble
{
    /// <summary>One key from several numbers, in which every bit of each matters.</summary>
    public static ulong Key(params ReadOnlySpan<long> parts)
    {
        ulong key = 0;
        foreach (long part in parts)
        {
            // The output function of SplitMix64.
            key += (ulong)part + 0x9E3779B97F4A7C15;
            key = (key ^ (key >> 30)) * 0xBF58476D1CE4E5B9;
            key = (key ^ (key >> 27)) * 0x94D049BB133111EB;
            key ^= key >> 31;
        }

        return key;
    }

    /// <summary>The finaliser of MurmurHash3, in each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<uint> Bits(Vector512<uint> counters)
    {
        counters = (counters ^ (counters >> 16)) * 0x85EBCA6B;
        counters = (counters ^ (counters >> 13)) * 0xC2B2AE35;
        return counters ^ (counters >> 16);
    }
}
