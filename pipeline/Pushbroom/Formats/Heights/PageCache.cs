using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>
/// The parts of a model's files that were loaded last. A file's own tiles can be far larger than the blocks that are cut from
/// them, and must not be decoded again for each.
/// </summary>
internal sealed class PageCache
{
    // Enough for two rows of pages across a swath, on each thread.
    private readonly long mostCodes = Math.Min(Parallelism.Threads, 8) * (6L << 20);
    private readonly List<Page> pages = []; // The last was used most recently.
    private CodeStore store = new();
    private long heldCodes;

    public void Read(PagedFile file, Region window, Span<ushort> codes)
    {
        foreach (Region part in file.PagesUnder(window))
        {
            Page page = Pin(file, part);
            try
            {
                page.CopyTo(window, codes);
            }
            finally
            {
                lock (pages)
                {
                    page.Pins--;
                }
            }
        }
    }

    /// <summary>Leaves the memory to the collector.</summary>
    public void Clear()
    {
        lock (pages)
        {
            pages.Clear();
            (store, heldCodes) = (new CodeStore(), 0);
        }
    }

    private Page Pin(PagedFile file, Region part)
    {
        lock (pages)
        {
            Page page = pages.Find(held => held.File == file && held.Part == part)
                ?? new Page(file, part, RoomFor(file.MostCodesPerPage));
            page.Pins++;
            pages.Remove(page);
            pages.Add(page);
            return page;
        }
    }

    /// <summary>Once the cache is full, the room of the page that was used longest ago.</summary>
    private ArraySegment<ushort> RoomFor(int codes)
    {
        if (heldCodes + codes > mostCodes && pages.Find(page => page.Pins == 0 && page.Room.Count >= codes) is { } oldest)
        {
            pages.Remove(oldest);
            return oldest.Room;
        }

        heldCodes += codes;
        return store.Reserve(codes);
    }

    private sealed class Page(PagedFile file, Region part, ArraySegment<ushort> room)
    {
        private readonly Lock loading = new();
        private bool isLoaded;

        public PagedFile File => file;

        public Region Part => part;

        public ArraySegment<ushort> Room => room;

        public int Pins { get; set; }

        public void CopyTo(Region window, Span<ushort> codes)
        {
            ReadOnlySpan<ushort> held = Loaded();
            (int first, int end) = (Math.Max(window.FirstSample, part.FirstSample), Math.Min(window.EndSample, part.EndSample));
            for (int row = Math.Max(window.FirstLine, part.FirstLine); row < Math.Min(window.EndLine, part.EndLine); row++)
            {
                held.Slice((row - part.FirstLine) * part.Samples + first - part.FirstSample, end - first)
                    .CopyTo(codes[((row - window.FirstLine) * window.Samples + first - window.FirstSample)..]);
            }
        }

        private ArraySegment<ushort> Loaded()
        {
            lock (loading)
            {
                if (!isLoaded)
                {
                    file.Load(part, room);
                    isLoaded = true;
                }

                return room;
            }
        }
    }
}
