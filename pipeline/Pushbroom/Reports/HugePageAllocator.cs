using System.Buffers;
using Pushbroom.Cubes;
using SixLabors.ImageSharp.Memory;

namespace Pushbroom.Reports;

/// <summary>Memory for ImageSharp. Its own pool is on small pages, and first touching those takes longer than drawing.</summary>
internal sealed class HugePageAllocator : MemoryAllocator
{
    public override IMemoryOwner<T> Allocate<T>(int length, AllocationOptions options = AllocationOptions.None)
    {
        ArraySegment<T> values = HugePages.Aligned<T>(length);
        if (options == AllocationOptions.Clean)
        {
            Array.Clear(values.Array!, values.Offset, length);
        }

        return new Collected<T>(values);
    }

    protected override int GetBufferCapacityInBytes() => int.MaxValue;

    private sealed class Collected<T>(Memory<T> memory) : IMemoryOwner<T>
    {
        public Memory<T> Memory => memory;

        public void Dispose()
        {
            // The garbage collector frees it.
        }
    }
}
