using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Formats;

/// <summary>
/// The parts of a model's files that were loaded last. A file's own tiles can be far larger than the blocks that are cut from
/// them, and must not be decoded again for each.
/// </summary>
internal sealed class PageCache
{
    // Enough for two rows of pages across a swath, on each thread.
    private readonly long mostBytes = Math.Min(Parallelism.Threads, 8) * (16L << 20);
    private readonly List<Page> pages = []; // The last was used most recently.

    public void Read(PagedFile file, Region window, Span<ushort> values)
    {
        foreach (Region part in file.PagesUnder(window))
        {
            Page page = Pin(file, part);
            try
            {
                page.CopyTo(window, values);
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

    /// <summary>Gives the memory back, for other work to use.</summary>
    public void Clear()
    {
        lock (pages)
        {
            ShrinkTo(0);
        }
    }

    private Page Pin(PagedFile file, Region part)
    {
        lock (pages)
        {
            Page page = pages.Find(held => held.Part == part && held.Path == file.Path) ?? new Page(file, part);
            page.Pins++;
            pages.Remove(page);
            pages.Add(page);
            ShrinkTo(mostBytes);
            return page;
        }
    }

    private void ShrinkTo(long bytes)
    {
        while (pages.Sum(page => (long)page.Bytes) > bytes && pages.Find(page => page.Pins == 0) is { } oldest)
        {
            pages.Remove(oldest);
            oldest.Return();
        }
    }

    private sealed class Page(PagedFile file, Region part)
    {
        private readonly Lazy<PooledBuffer> loaded = new(() =>
        {
            // Pages at a file's edge take as much as the others, so that any can reuse the memory of any.
            var buffer = PooledBuffer.RentTight(file.PageBytes);
            file.Load(part, ValuesIn(buffer, part));
            return buffer;
        });

        public string Path { get; } = file.Path;

        public Region Part { get; } = part;

        public int Bytes { get; } = file.PageBytes;

        public int Pins { get; set; }

        [MethodImpl(Lanes.Hot)]
        public void CopyTo(Region window, Span<ushort> values)
        {
            ReadOnlySpan<ushort> held = ValuesIn(loaded.Value, Part);
            (int first, int end) = (Math.Max(window.FirstSample, Part.FirstSample), Math.Min(window.EndSample, Part.EndSample));
            for (int row = Math.Max(window.FirstLine, Part.FirstLine); row < Math.Min(window.EndLine, Part.EndLine); row++)
            {
                held.Slice((row - Part.FirstLine) * Part.Samples + first - Part.FirstSample, end - first)
                    .CopyTo(values[((row - window.FirstLine) * window.Samples + first - window.FirstSample)..]);
            }
        }

        public void Return()
        {
            if (loaded.IsValueCreated)
            {
                loaded.Value.Return();
            }
        }

        private static Span<ushort> ValuesIn(PooledBuffer buffer, Region region) =>
            MemoryMarshal.Cast<byte, ushort>(buffer.Bytes(region.Lines * region.Samples * sizeof(ushort)));
    }
}
