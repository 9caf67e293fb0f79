namespace Pushbroom.Kernels;

/// <summary>Undoes the differences that a compressor took between neighbouring bytes.</summary>
internal static class RunningSum
{
    /// <summary>
    /// Each byte becomes the sum of itself and all before it, modulo 256. It works on 16 bytes, since only within so many can
    /// every processor move bytes in one step.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void OfBytes(Span<byte> bytes)
    {
        Vector128<byte> eighthToUpperHalf = Vector128.Create(ulong.MaxValue, 0x0707_0707_0707_0707).AsByte();
        Vector128<byte> before = Vector128<byte>.Zero;
        Span<Vector128<byte>> vectors = MemoryMarshal.Cast<byte, Vector128<byte>>(bytes);
        foreach (ref Vector128<byte> vector in vectors)
        {
            // Within each half first, and then from the lower half into the upper.
            Vector128<byte> sums = vector;
            sums += (sums.AsUInt64() << 8).AsByte();
            sums += (sums.AsUInt64() << 16).AsByte();
            sums += (sums.AsUInt64() << 32).AsByte();
            sums += Vector128.Shuffle(sums, eighthToUpperHalf);
            vector = sums + before;
            before += Vector128.Shuffle(sums, Vector128.Create((byte)15));
        }

        byte sum = before.ToScalar();
        foreach (ref byte value in bytes[(vectors.Length * Vector128<byte>.Count)..])
        {
            value = sum += value;
        }
    }
}
