using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Keeps a model's squares side by side on huge pages: an array for each costs more to touch than to fill.</summary>
internal sealed class SquareStore
{
    private const int ValuesPerPage = HugePages.PageBytes / sizeof(ushort);
    private const int PagesPerSlab = 4;

    private readonly Lock turn = new();
    private ushort[] slab = [];
    private int next;
    private int end;

    public HeightSquare Keep(ReadOnlySpan<ushort> codes)
    {
        (ushort[] store, int start) = Reserve();
        codes.CopyTo(store.AsSpan(start, HeightSquare.Nodes));
        return new HeightSquare(store, start);
    }

    private (ushort[] Store, int Start) Reserve()
    {
        lock (turn)
        {
            if (next + HeightSquare.Nodes > end)
            {
                // The extra page leaves room to start on a boundary.
                slab = HugePages.Allocate<ushort>((PagesPerSlab + 1) * ValuesPerPage);
                next = HugePages.BytesToFirstPage(slab) / sizeof(ushort);
                end = next + PagesPerSlab * ValuesPerPage;
            }

            next += HeightSquare.Nodes;
            return (slab, next - HeightSquare.Nodes);
        }
    }
}
