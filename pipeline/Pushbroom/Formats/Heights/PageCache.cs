namespace Pushbroom.Formats;

/// <summary>
/// The parts of a model's files that were decoded last. A file's own tiles can be far larger than the blocks that are cut from
/// them, and must not be decoded again for each.
/// </summary>
internal sealed class PageCache
{
    // Enough for two rows of pages across a swath, on each thread.
    private readonly long mostValues = Math.Min(Parallelism.Threads, 8) * (8L << 20);
    private readonly List<(object Key, int Values, Lazy<ushort[]> Page)> pages = [];

    public ushort[] Get(object key, int values, Func<ushort[]> decode)
    {
        Lazy<ushort[]> page;
        lock (pages)
        {
            int index = pages.FindIndex(entry => entry.Key.Equals(key));
            page = index < 0 ? new Lazy<ushort[]>(decode) : pages[index].Page;
            pages.RemoveAll(entry => entry.Page == page);
            while (pages.Count > 0 && pages.Sum(entry => (long)entry.Values) + values > mostValues)
            {
                pages.RemoveAt(0);
            }

            pages.Add((key, values, page));
        }

        return page.Value;
    }
}
