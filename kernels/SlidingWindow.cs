using System.Runtime.Intrinsics.X86;

namespace Pushbroom.Kernels;

/// <summary>
/// The vectors that start at each of 16 neighbouring values. A 512-bit load from such a place straddles two cache lines, so
/// AVX-512 picks the lanes from two registers instead, at twice the speed.
/// </summary>
internal readonly ref struct SlidingWindow
{
    private readonly ref float start;
    private readonly Vector512<float> low;
    private readonly Vector512<float> high;

    /// <summary>Unchecked: two vectors of values must follow <paramref name="index"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public SlidingWindow(ReadOnlySpan<float> values, int index)
    {
        start = ref Unsafe.Add(ref MemoryMarshal.GetReference(values), index);
        low = values.Load(index);
        high = values.Load(index + Lanes.Floats);
    }

    /// <summary>The values at some consecutive places, counted from the window's first.</summary>
    [MethodImpl(Lanes.Inline)]
    public Vector512<float> At(Vector512<int> places) => Avx512F.IsSupported
        ? Avx512F.PermuteVar16x32x2(low, places, high)
        : Vector512.LoadUnsafe(ref start, (uint)places.ToScalar());
}
