namespace Pushbroom.Kernels;

/// <summary>The checksum that ends a zlib stream (RFC 1950).</summary>
internal static class Adler32
{
    private const uint Modulus = 65521;

    // Few enough vectors that a lane's sum of running sums fits 16 bits: 255 × 22 × 23 / 2.
    private const int VectorsPerRun = 22;

    [MethodImpl(Lanes.Hot)]
    public static uint Of(ReadOnlySpan<byte> data)
    {
        const int RunBytes = VectorsPerRun * Lanes.Bytes;
        ulong sum = 1;
        ulong sumOfSums = 0;
        for (; data.Length >= RunBytes; data = data[RunBytes..])
        {
            Vector512<ushort> even = default, odd = default, evenSums = default, oddSums = default;
            for (int i = 0; i < RunBytes; i += Lanes.Bytes)
            {
                Vector512<ushort> pairs = data.Load(i).AsUInt16();
                even += pairs & Vector512.Create((ushort)0xFF);
                odd += pairs >>> 8;
                evenSums += even;
                oddSums += odd;
            }

            // A byte counts once for each byte from it to the run's end: 64 per vector, less its place in its own vector.
            Vector512<uint> totals = Pairwise(even) + Pairwise(odd);
            Vector512<uint> placesInLane = Pairwise(odd) + (((even + odd).AsUInt32() >>> 16) << 1);
            Vector512<uint> places = totals * (Vector512<uint>.Indices << 2) + placesInLane;
            Vector512<uint> weighted = ((Pairwise(evenSums) + Pairwise(oddSums)) << 6) - places;
            sumOfSums = (sumOfSums + sum * RunBytes + Vector512.Sum(weighted)) % Modulus;
            sum = (sum + Vector512.Sum(totals)) % Modulus;
        }

        foreach (byte value in data)
        {
            sum += value;
            sumOfSums += sum;
        }

        return (uint)((sumOfSums % Modulus << 16) | sum % Modulus);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<uint> Pairwise(Vector512<ushort> values) =>
        (values.AsUInt32() & Vector512.Create(0xFFFFu)) + (values.AsUInt32() >>> 16);
}
