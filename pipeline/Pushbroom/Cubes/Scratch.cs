using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Pushbroom.Cubes;

/// <summary>A <see cref="PooledBuffer"/> of numbers, with undefined contents, for a <c>using</c> scope.</summary>
internal readonly struct Scratch<T> : IDisposable
    where T : unmanaged
{
    private readonly PooledBuffer buffer;
    private readonly int bytes;

    public Scratch(int length)
    {
        bytes = checked(length * Unsafe.SizeOf<T>());
        buffer = PooledBuffer.Rent(bytes);
    }

    public Span<T> Span => MemoryMarshal.Cast<byte, T>(buffer.Bytes(bytes));

    public MemoryStream AsStream() => buffer.AsStream(bytes);

    public ArraySegment<byte> AsSegment() => buffer.AsSegment(bytes);

    public void Dispose() => buffer.Return();
}
