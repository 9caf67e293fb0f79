using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>A file's grid of two-byte values, which <paramref name="Load"/> gives a page at a time.</summary>
internal sealed record PagedFile(
    string Path, (int Rows, int Columns) Size, (int Rows, int Columns) PageSize, Action<Region, Span<ushort>> Load)
{
    public int PageBytes => PageSize.Rows * PageSize.Columns * sizeof(ushort);

    public IEnumerable<Region> PagesUnder(Region window)
    {
        (int rows, int columns) = PageSize;
        for (int top = window.FirstLine / rows * rows; top < window.EndLine; top += rows)
        {
            for (int left = window.FirstSample / columns * columns; left < window.EndSample; left += columns)
            {
                yield return new Region(top, Math.Min(Size.Rows, top + rows), left, Math.Min(Size.Columns, left + columns));
            }
        }
    }
}
