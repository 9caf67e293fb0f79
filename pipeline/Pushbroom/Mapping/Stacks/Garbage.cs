using Pushbroom.Cubes;

namespace Pushbroom.Mapping.Stacks;

/// <summary>Comparing large captures leaves over 100 MB of pictures behind, which the collector is in no hurry to free.</summary>
internal static class Garbage
{
    private const int LeastPixels = 400_000;

    /// <summary>Gives that memory back to the system before the next step takes its own.</summary>
    public static void ReleaseAfter(CubeShape compared)
    {
        if ((long)compared.Lines * compared.Samples >= LeastPixels)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
