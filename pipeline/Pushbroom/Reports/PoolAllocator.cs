using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using SixLabors.ImageSharp.Memory;

namespace Pushbroom.Reports;

/// <summary>Lends ImageSharp the buffers that a cube's blocks have left. Touching fresh ones takes longer than drawing.</summary>
internal sealed class PoolAllocator : MemoryAllocator
{
    public override IMemoryOwner<T> Allocate<T>(int length, AllocationOptions options = AllocationOptions.None)
    {
        int bytes = checked(length * Unsafe.SizeOf<T>());
        PooledBuffer buffer = PooledBuffer.Rent(bytes);
        buffer.Bytes(options == AllocationOptions.Clean ? bytes : 0).Clear();
        return new Loan<T>(buffer, bytes);
    }

    protected override int GetBufferCapacityInBytes() => 1 << 30;

    private sealed class Loan<T>(PooledBuffer buffer, int bytes) : MemoryManager<T>
        where T : struct
    {
        private bool isReturned;

        public override Span<T> GetSpan() => MemoryMarshal.Cast<byte, T>(buffer.Bytes(bytes));

        public override MemoryHandle Pin(int elementIndex = 0) =>
            buffer.AsSegment(bytes).AsMemory(elementIndex * Unsafe.SizeOf<T>()).Pin();

        public override void Unpin()
        {
            // The handle of Pin is the array's own, and unpins it.
        }

        protected override void Dispose(bool disposing)
        {
            if (!isReturned)
            {
                isReturned = true;
                buffer.Return();
            }
        }
    }
}
