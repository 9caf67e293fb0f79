using System.Diagnostics;
using System.Runtime.Intrinsics.X86;

namespace Pushbroom.Kernels;

/// <summary>
/// Loads and stores for the kernels. Every kernel is written once, on 512-bit vectors; on narrower hardware the runtime
/// splits them into halves, so the order of operations, and with it every bit of the result, is the same everywhere.
/// </summary>
internal static class Lanes
{
    public const int Bytes = 64;
    public const int Floats = 16;
    public const int Doubles = 8;

    /// <summary>Compiles a kernel for this processor on first use, in place of slow precompiled or first-tier code.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>The least length of whole vectors that holds so many 32-bit values.</summary>
    public static int RoundUp(int values) => (values + Floats - 1) & -Floats;

    /// <summary>Unchecked: the kernel has checked its lengths with <see cref="Require"/>.</summary>
    [MethodImpl(Inline)]
    public static Vector512<T> Load<T>(this ReadOnlySpan<T> source, int index)
    {
        Debug.Assert(index >= 0 && index + Vector512<T>.Count <= source.Length);
        return Vector512.LoadUnsafe(ref MemoryMarshal.GetReference(source), (uint)index);
    }

    /// <summary>Unchecked: the kernel has checked its lengths with <see cref="Require"/>.</summary>
    [MethodImpl(Inline)]
    public static void Store<T>(this Span<T> destination, int index, Vector512<T> vector)
    {
        Debug.Assert(index >= 0 && index + Vector512<T>.Count <= destination.Length);
        vector.StoreUnsafe(ref MemoryMarshal.GetReference(destination), (uint)index);
    }

    /// <summary>Asks for a value ahead of its use, where the processor would not guess it. Any index is harmless.</summary>
    [MethodImpl(Inline)]
    public static unsafe void Prefetch(this ReadOnlySpan<float> source, int index)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((float*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(source)) + index);
        }
    }

    [MethodImpl(Inline)]
    public static void Require(bool lengthsAgree)
    {
        if (!lengthsAgree)
        {
            ThrowLengthMismatch();
        }
    }

    private static void ThrowLengthMismatch() => throw new ArgumentException("The lengths of the kernel's spans do not agree.");
}
