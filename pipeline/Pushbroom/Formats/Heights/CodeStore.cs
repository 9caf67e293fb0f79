using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>Keeps a model's codes side by side on huge pages: an array for each costs more to touch than to fill.</summary>
internal sealed class CodeStore
{
    private const int CodesPerPage = HugePages.PageBytes / sizeof(ushort);

    // Each new slab sets off a collection, while a part that is never touched takes no memory.
    private const int CodesPerSlab = 24 * CodesPerPage;

    private readonly Lock turn = new();
    private ArraySegment<ushort> free = ArraySegment<ushort>.Empty;

    /// <summary>With undefined contents.</summary>
    public ArraySegment<ushort> Reserve(int length)
    {
        lock (turn)
        {
            if (length > free.Count)
            {
                free = HugePages.Aligned<ushort>(Math.Max(length, CodesPerSlab));
            }

            ArraySegment<ushort> run = free[..length];
            free = free[length..];
            return run;
        }
    }
}
