using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Pushbroom.Cubes;

/// <summary>Large arrays on 2 MB pages, where Linux grants them: first touching one takes 1 page fault in place of 512.</summary>
/// <remarks>
/// They are not pinned, so that any large array can take over their pages later. The collector seldom moves one, and only speed
/// depends on where it lies.
/// </remarks>
internal static class HugePages
{
    public const int PageBytes = 2 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>An array with undefined contents. The whole pages within it are huge.</summary>
    public static T[] Allocate<T>(int length)
        where T : unmanaged
    {
        long bytes = (long)length * Unsafe.SizeOf<T>();
        T[] array = GC.AllocateUninitializedArray<T>(length);
        if (bytes >= PageBytes && OperatingSystem.IsLinux())
        {
            int skipped = BytesToFirstPage(array);
            long pages = (bytes - skipped) / PageBytes;

            // A refusal only leaves the ordinary pages.
            _ = Advise(Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) + skipped, (nuint)(pages * PageBytes), AdviseHugePages);
        }

        return array;
    }

    /// <summary>Memory with undefined contents, all of it on huge pages unless it would fill less than half of one.</summary>
    public static ArraySegment<T> Aligned<T>(int length)
        where T : unmanaged
    {
        int perPage = PageBytes / Unsafe.SizeOf<T>();
        if (length < perPage / 2)
        {
            return Allocate<T>(length);
        }

        // The extra page leaves room to start on a boundary. It is never touched, so it takes no memory.
        T[] array = Allocate<T>(checked(((length - 1) / perPage + 2) * perPage));
        return new ArraySegment<T>(array, BytesToFirstPage(array) / Unsafe.SizeOf<T>(), length);
    }

    private static int BytesToFirstPage(Array array) =>
        (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & (PageBytes - 1));

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nuint length, int advice);
}
