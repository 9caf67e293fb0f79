using Pushbroom.Cubes;

namespace Pushbroom.Formats.Hdf5;

/// <summary>
/// Inflated chunks, shared between threads. A chunk whose every line has been read gives up its buffer first, so a stream
/// needs one row of chunks in memory, and inflates each once.
/// </summary>
internal sealed class ChunkCache(int bytesPerEntry, long budgetBytes)
{
    private readonly Dictionary<object, Entry> entries = [];
    private readonly LinkedList<Entry> idle = new(); // The first is the next to go.
    private long allocatedBytes;

    /// <summary>Keeps an entry from being evicted until it is released. Keys are compared by value.</summary>
    public Entry Pin(object key, int lines)
    {
        lock (entries)
        {
            if (!entries.TryGetValue(key, out Entry? entry))
            {
                entries[key] = entry = new Entry(key, lines);
            }

            if (entry.Pins++ == 0 && entry.Node.List is not null)
            {
                idle.Remove(entry.Node);
            }

            return entry;
        }
    }

    public void Release(Entry entry, int firstLineRead, int linesRead)
    {
        lock (entries)
        {
            entry.LinesRead.AsSpan(firstLineRead, linesRead).Fill(1);
            if (--entry.Pins > 0)
            {
                return;
            }

            if (entry.Bytes is null)
            {
                entries.Remove(entry.Key);
            }
            else if (entry.IsSpent)
            {
                idle.AddFirst(entry.Node);
            }
            else
            {
                idle.AddLast(entry.Node);
            }
        }
    }

    /// <summary>Fills a pinned entry if no one has. If another thread is at it, waits for it or leaves it be.</summary>
    public void Fill(Entry entry, Action<PooledBuffer> inflate, bool wait)
    {
        if (entry.Filling.TryEnter(wait ? Timeout.Infinite : 0))
        {
            try
            {
                if (entry.Bytes is null)
                {
                    entry.IsBeingFilled = true;
                    PooledBuffer buffer = TakeBuffer();
                    inflate(buffer);
                    entry.Bytes = buffer;
                }
            }
            finally
            {
                entry.IsBeingFilled = false;
                entry.Filling.Exit();
            }
        }
    }

    /// <summary>Gives the memory back, for the next file to use.</summary>
    public void Empty()
    {
        lock (entries)
        {
            foreach (Entry entry in idle)
            {
                entries.Remove(entry.Key);
                entry.Bytes?.Return();
            }

            idle.Clear();
            allocatedBytes = 0;
        }
    }

    private PooledBuffer TakeBuffer()
    {
        lock (entries)
        {
            if (idle.First?.Value is { } oldest && (oldest.IsSpent || allocatedBytes + bytesPerEntry > budgetBytes))
            {
                idle.RemoveFirst();
                entries.Remove(oldest.Key);
                return oldest.Bytes!.Value;
            }

            allocatedBytes += bytesPerEntry;
        }

        return PooledBuffer.RentTight(bytesPerEntry);
    }

    internal sealed class Entry
    {
        public Entry(object key, int lines)
        {
            Key = key;
            LinesRead = new byte[lines];
            Node = new LinkedListNode<Entry>(this);
        }

        public object Key { get; }

        public byte[] LinesRead { get; }

        public LinkedListNode<Entry> Node { get; }

        public Lock Filling { get; } = new();

        public PooledBuffer? Bytes { get; set; }

        public bool IsBeingFilled { get; set; }

        public int Pins { get; set; }

        public bool IsSpent => !LinesRead.AsSpan().Contains((byte)0);
    }
}
