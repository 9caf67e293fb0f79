using System.Buffers.Binary;
using System.Numerics;

namespace Pushbroom.Kernels;

/// <summary>
/// The codes of CCSDS-123's sample-adaptive coder: some zeros, a one, and k bits; or an escape and a whole value.
/// </summary>
/// <param name="Depth">D, the bits of a value.</param>
/// <param name="UnaryLimit">U_max, the zeros that make an escape.</param>
/// <param name="CounterLimit">2^γ*, at which the statistics are halved.</param>
internal readonly record struct GolombCodes(int Depth, int UnaryLimit, int CounterLimit)
{
    /// <summary>Bytes that must follow the last code, since eight are loaded at a time.</summary>
    public const int SpareBytes = 8;

    private const int LoadedBits = 57;
    private const int MantissaBits = 23;

    public int LongestBits => UnaryLimit + Depth;

    /// <summary>The 57 or more bits from a position on, the first of them highest.</summary>
    [MethodImpl(Lanes.Inline)]
    public static ulong Peek(ReadOnlySpan<byte> bytes, int bit) =>
        BinaryPrimitives.ReadUInt64BigEndian(bytes.Slice(bit >> 3, SpareBytes)) << (bit & 7);

    /// <summary>
    /// One value and the length of its code. An escape that no encoder would write gives 2^D, which is too large.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public (int Value, int Bits) Decode(ulong bits, int k)
    {
        int zeros = BitOperations.LeadingZeroCount(bits);
        if (zeros < UnaryLimit)
        {
            return (ValueOf(bits, zeros, k), zeros + 1 + k);
        }

        int value = (int)(bits << UnaryLimit >> (64 - Depth));
        return (value >> k < UnaryLimit ? 1 << Depth : value, LongestBits);
    }

    /// <summary>
    /// Unpacks whole pixels, whose bands follow each other. Every band's k is known before its pixel begins, so the statistics
    /// are kept on vectors, and only the codes' lengths are worked out one after another.
    /// </summary>
    /// <param name="bytes">The stream, with room for the longest codes.</param>
    /// <param name="bit">Where the first code begins. It is moved past the last.</param>
    /// <param name="counter">Γ at the first pixel.</param>
    /// <param name="accumulators">Σ of each band, padded to whole vectors.</param>
    /// <param name="pixels">How many to unpack.</param>
    /// <param name="bands">The values in each.</param>
    /// <param name="values">Takes them, and has one spare vector at its end.</param>
    /// <returns>All the values, joined by a bitwise or.</returns>
    [MethodImpl(Lanes.Hot)]
    public int UnpackPixels(
        ReadOnlySpan<byte> bytes, ref int bit, int counter, Span<int> accumulators, int pixels, int bands, Span<int> values)
    {
        Lanes.Require(accumulators.Length >= bands && accumulators.Length % Lanes.Floats == 0);
        Lanes.Require(accumulators.Length < bands + Lanes.Floats && values.Length >= pixels * bands + Lanes.Floats);
        Span<int> ks = stackalloc int[accumulators.Length];
        Vector512<int> joined = Vector512<int>.Zero;
        for (int start = 0; start < pixels * bands; start += bands)
        {
            for (int band = 0; band < bands; band += Lanes.Floats)
            {
                ks.Store(band, ChooseK(accumulators.Load(band), counter));
            }

            bit = UnpackRun(bytes, bit, ks[..bands], values.Slice(start, bands));
            int halvings = ++counter == CounterLimit ? 1 : 0;
            counter >>= halvings;
            for (int band = 0; band < bands; band += Lanes.Floats)
            {
                Vector512<int> isBand = Vector512.LessThan(Vector512<int>.Indices, Vector512.Create(bands - band));
                Vector512<int> value = values.Load(start + band) & isBand;
                joined |= value;
                accumulators.Store(band, (accumulators.Load(band) + value + Vector512.Create(halvings)) >> halvings);
            }
        }

        int all = 0;
        for (int lane = 0; lane < Lanes.Floats; lane++)
        {
            all |= joined[lane];
        }

        return all;
    }

    [MethodImpl(Lanes.Inline)]
    private static int ValueOf(ulong bits, int zeros, int k) => (int)(bits << zeros >> (63 - k)) + ((zeros - 1) << k);

    /// <summary>Decodes a code on trust that it is no escape, and drops it from <paramref name="bits"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int Take(ref ulong bits, int k, ref int usedBits, ref int allZeros)
    {
        int zeros = BitOperations.LeadingZeroCount(bits);
        int value = ValueOf(bits, zeros, k);
        bits = bits << (k + 1) << zeros;
        usedBits += k + 1 + zeros;
        allZeros |= zeros;
        return value;
    }

    /// <summary>
    /// floor(log2(sum / counter)) is the difference of the two numbers' bit patterns as floats. Without its last bit, which
    /// cannot matter, a sum converts exactly wherever k is below its limit.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private Vector512<int> ChooseK(Vector512<int> accumulators, int counter)
    {
        Vector512<int> sums = (accumulators + Vector512.Create(49 * counter >> 7)) & Vector512.Create(~1);
        Vector512<int> k =
            (Vector512.ConvertToSingle(sums).AsInt32() - Vector512.Create((float)counter).AsInt32()) >> MantissaBits;
        return Vector512.Min(Vector512.Max(k, Vector512<int>.Zero), Vector512.Create(Depth - 2));
    }

    /// <summary>
    /// Four codes nearly always fit in one load. Where they do not, or one is an escape, one code is taken alone.
    /// </summary>
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private int UnpackRun(ReadOnlySpan<byte> bytes, int bit, ReadOnlySpan<int> ks, Span<int> values)
    {
        ref int k = ref MemoryMarshal.GetReference(ks);
        ref int value = ref MemoryMarshal.GetReference(values);
        for (nint i = 0, count = values.Length; i < count;)
        {
            if (i + 4 <= count)
            {
                ulong bits = Peek(bytes, bit);
                int usedBits = 0, allZeros = 0;
                Unsafe.Add(ref value, i) = Take(ref bits, Unsafe.Add(ref k, i), ref usedBits, ref allZeros);
                Unsafe.Add(ref value, i + 1) = Take(ref bits, Unsafe.Add(ref k, i + 1), ref usedBits, ref allZeros);
                Unsafe.Add(ref value, i + 2) = Take(ref bits, Unsafe.Add(ref k, i + 2), ref usedBits, ref allZeros);
                Unsafe.Add(ref value, i + 3) = Take(ref bits, Unsafe.Add(ref k, i + 3), ref usedBits, ref allZeros);
                if (usedBits <= LoadedBits && allZeros < UnaryLimit)
                {
                    bit += usedBits;
                    i += 4;
                    continue;
                }
            }

            (int single, int length) = Decode(Peek(bytes, bit), Unsafe.Add(ref k, i));
            Unsafe.Add(ref value, i++) = single;
            bit += length;
        }

        return bit;
    }
}
