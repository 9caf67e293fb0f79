using System.Buffers;

namespace Pushbroom.Cubes;

/// <summary>Borrowed memory with undefined contents. Reuse matters: first touching memory costs more than most kernels.</summary>
internal readonly struct PooledBuffer
{
    private const int PageBytes = HugePages.PageBytes;
    private const long IdleBytesPerThread = 48L << 20;

    private static readonly List<PooledBuffer> Idle = []; // The last was used most recently.
    private static long idleBytes;

    private readonly byte[] array;
    private readonly int offset;
    private readonly Owner owner;

    private PooledBuffer(byte[] array, int offset, Owner owner) => (this.array, this.offset, this.owner) = (array, offset, owner);

    private enum Owner
    {
        Collector,
        ArrayPool,
        PagePool,
    }

    // With less, many threads drop buffers and take new ones faster than the collector frees them.
    private static long MostIdleBytes => Math.Max(2, Parallelism.Threads) * IdleBytesPerThread;

    private int LastThread { get; init; }

    private int Pages => array.Length / PageBytes - 1;

    /// <summary>At least this size. A large buffer is rounded up to whole huge pages.</summary>
    public static PooledBuffer Rent(int bytes) => bytes < PageBytes / 4
        ? new PooledBuffer(ArrayPool<byte>.Shared.Rent(bytes), 0, Owner.ArrayPool)
        : RentPages(PagesFor(bytes));

    /// <summary>For a result that outlives its maker. It is never returned, so the collector frees it.</summary>
    public static ArraySegment<byte> Take(int bytes) => Rent(bytes).AsSegment(bytes);

    /// <summary>For buffers that are held in numbers, where rounding may waste no more than an eighth.</summary>
    public static PooledBuffer RentTight(int bytes) => (long)PagesFor(bytes) * PageBytes - bytes <= bytes / 8
        ? RentPages(PagesFor(bytes))
        : new PooledBuffer(HugePages.Allocate<byte>(bytes), 0, Owner.Collector);

    public Span<byte> Bytes(int length) => array.AsSpan(offset, length);

    /// <summary>For streams, which cannot be laid over a span.</summary>
    public MemoryStream AsStream(int length) => new(array, offset, length);

    public ArraySegment<byte> AsSegment(int length) => new(array, offset, length);

    /// <summary>Gives the memory back. Call it once.</summary>
    public void Return()
    {
        if (owner == Owner.ArrayPool)
        {
            ArrayPool<byte>.Shared.Return(array);
        }
        else if (owner == Owner.PagePool)
        {
            lock (Idle)
            {
                Idle.Add(this with { LastThread = Environment.CurrentManagedThreadId });
                idleBytes += (long)Pages * PageBytes;
                while (idleBytes > MostIdleBytes && Idle.Count > 1)
                {
                    TakeIdle(0);
                }
            }
        }
    }

    /// <summary>Frees the idle buffers and all garbage, before work that needs memory of another kind.</summary>
    public static void FreeIdle()
    {
        lock (Idle)
        {
            Idle.Clear();
            idleBytes = 0;
        }

        GC.Collect();
    }

    private static int PagesFor(int bytes) => (bytes - 1) / PageBytes + 1;

    private static PooledBuffer RentPages(int pages)
    {
        lock (Idle)
        {
            for (int wanted = pages; wanted <= pages + pages / 2; wanted++)
            {
                if (FindIdle(wanted) is { } index)
                {
                    return TakeIdle(index);
                }
            }
        }

        ArraySegment<byte> fresh = HugePages.Aligned<byte>(checked(pages * PageBytes));
        return new PooledBuffer(fresh.Array!, fresh.Offset, Owner.PagePool);
    }

    /// <summary>This thread's latest, if it has one: writing to lines that another core holds is several times slower.</summary>
    private static int? FindIdle(int pages)
    {
        int? anothers = null;
        for (int index = Idle.Count - 1; index >= 0; index--)
        {
            if (Idle[index].Pages == pages && Idle[index].LastThread == Environment.CurrentManagedThreadId)
            {
                return index;
            }

            anothers = Idle[index].Pages == pages ? index : anothers;
        }

        return anothers;
    }

    private static PooledBuffer TakeIdle(int index)
    {
        PooledBuffer buffer = Idle[index];
        Idle.RemoveAt(index);
        idleBytes -= (long)buffer.Pages * PageBytes;
        return buffer;
    }
}
