namespace Pushbroom.Cubes;

/// <summary>Streams a cube's blocks to sinks on all cores.</summary>
internal static class BlockRunner
{
    public static void Run(Cube cube, IReadOnlyList<IBlockSink> sinks, CancellationToken cancellation) =>
        ForEachBlock(cube.Info.Shape, (firstLine, lines) =>
        {
            cancellation.ThrowIfCancellationRequested();
            using LineBlock block = cube.ReadLines(firstLine, lines);
            foreach (IBlockSink sink in sinks)
            {
                sink.Accept(block);
            }
        });

    /// <summary>Calls <paramref name="work"/> with the first line and the number of lines of each block.</summary>
    public static void ForEachBlock(CubeShape shape, Action<int, int> work)
    {
        int linesPerBlock = shape.LinesPerBlock;
        int blocks = (shape.Lines + linesPerBlock - 1) / linesPerBlock;

        // A writer holds blocks that come early, so no thread may run far ahead of the slowest.
        int longestLead = 2 * Parallelism.Threads + 2;
        bool[] isDone = new bool[blocks];
        int oldestOpen = 0;
        Parallelism.For(blocks, index =>
        {
            lock (isDone)
            {
                while (index >= oldestOpen + longestLead)
                {
                    Monitor.Wait(isDone);
                }
            }

            try
            {
                work(index * linesPerBlock, Math.Min(linesPerBlock, shape.Lines - index * linesPerBlock));
            }
            finally
            {
                lock (isDone)
                {
                    isDone[index] = true;
                    while (oldestOpen < blocks && isDone[oldestOpen])
                    {
                        oldestOpen++;
                    }

                    Monitor.PulseAll(isDone);
                }
            }
        });
    }
}
