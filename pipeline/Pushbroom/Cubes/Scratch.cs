using System.Buffers;

namespace Pushbroom.Cubes;

/// <summary>A pooled buffer with undefined contents. Reuse matters: first touching fresh memory costs more than most kernels.</summary>
internal readonly struct Scratch<T>(int length) : IDisposable
{
    public T[] Array { get; } = ArrayPool<T>.Shared.Rent(length);

    public Span<T> Span => Array.AsSpan(0, length);

    public void Dispose() => ArrayPool<T>.Shared.Return(Array);
}
