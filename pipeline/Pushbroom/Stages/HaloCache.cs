using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>
/// Shares a cube's recent blocks between readers whose lines overlap, so that a run reads each block once. It holds the blocks
/// in use and a fixed number of idle ones.
/// </summary>
internal sealed class HaloCache(Cube input, int idleBlocks) : IDisposable
{
    private readonly int linesPerBlock = input.Info.Shape.LinesPerBlock;
    private readonly List<Entry> leastRecentFirst = [];

    /// <summary>Some lines, which stay valid until the lease is disposed. Safe from several threads at once.</summary>
    public Lease Borrow(int firstLine, int endLine)
    {
        int firstBlock = firstLine / linesPerBlock;
        var entries = new Entry[(endLine - 1) / linesPerBlock - firstBlock + 1];
        var unread = new List<Entry>();
        lock (leastRecentFirst)
        {
            for (int i = 0; i < entries.Length; i++)
            {
                entries[i] = Claim(firstBlock + i, unread);
            }
        }

        var lease = new Lease(this, entries);
        try
        {
            // Reading the new blocks before waiting for those that others are reading keeps every thread busy.
            unread.ForEach(entry => _ = entry.Block.Value);
            Array.ForEach(entries, entry => _ = entry.Block.Value);
            return lease;
        }
        catch
        {
            lease.Dispose();
            throw;
        }
    }

    public void Dispose() => Release([], keep: 0);

    private Entry Claim(int index, List<Entry> unread)
    {
        Entry? entry = leastRecentFirst.Find(known => known.Index == index);
        if (entry is null)
        {
            int firstLine = index * linesPerBlock;
            int lines = Math.Min(linesPerBlock, input.Info.Shape.Lines - firstLine);
            entry = new Entry(index, new Lazy<LineBlock>(() => input.ReadLines(firstLine, lines)));
            unread.Add(entry);
        }

        leastRecentFirst.Remove(entry);
        leastRecentFirst.Add(entry);
        entry.Readers++;
        return entry;
    }

    private void Release(Entry[] entries, int keep)
    {
        lock (leastRecentFirst)
        {
            Array.ForEach(entries, entry => entry.Readers--);
            leastRecentFirst.RemoveAll(entry => entry.Readers == 0 && !entry.Block.IsValueCreated);
            foreach (Entry entry in leastRecentFirst.FindAll(entry => entry.Readers == 0).SkipLast(keep))
            {
                leastRecentFirst.Remove(entry);
                entry.Block.Value.Dispose();
            }
        }
    }

    private void Release(Entry[] entries) => Release(entries, idleBlocks);

    /// <summary>Borrowed lines, by their index in the cube.</summary>
    internal sealed class Lease(HaloCache cache, Entry[] entries) : IDisposable
    {
        public ReadOnlySpan<float> Values(int line) => BlockOf(line).Line(line % cache.linesPerBlock);

        public ReadOnlySpan<PixelQuality> Quality(int line)
        {
            LineBlock block = BlockOf(line);
            return block.Quality.Slice((line - block.FirstLine) * block.Samples, block.Samples);
        }

        public void Dispose() => cache.Release(entries);

        private LineBlock BlockOf(int line) => entries[line / cache.linesPerBlock - entries[0].Index].Block.Value;
    }

    internal sealed class Entry(int index, Lazy<LineBlock> block)
    {
        public int Index => index;

        public Lazy<LineBlock> Block => block;

        public int Readers { get; set; }
    }
}
