namespace Pushbroom.Cubes;

/// <summary>A lazy cube: nothing is read or computed until lines are asked for, so it may be larger than memory.</summary>
public abstract class Cube : IDisposable
{
    /// <summary>A cube with the given description.</summary>
    protected Cube(CubeInfo info)
    {
        Info = info;
    }

    /// <summary>Its size, bands, units and geometry.</summary>
    public CubeInfo Info { get; }

    /// <summary>A cube over values in memory, band-interleaved by pixel.</summary>
    public static Cube FromValues(CubeInfo info, float[] values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.LongLength, (long)info.Shape.Lines * info.Shape.ValuesPerLine);
        return new StoredCube(info with { Encoding = ValueEncoding.Float32 }, new MemoryStore<float>(info.Shape, values));
    }

    /// <summary>Fills the block's values and quality. Called from several threads at once, for any lines in any order.</summary>
    public abstract void Read(LineBlock block);

    /// <summary>Some lines in a new block, which the caller disposes.</summary>
    public LineBlock ReadLines(int firstLine, int lines)
    {
        var block = new LineBlock(Info.Shape, firstLine, lines);
        try
        {
            Read(block);
            return block;
        }
        catch
        {
            block.Dispose();
            throw;
        }
    }

    /// <summary>Reads any number of lines in order, a block at a time; each comes with its offset from the first line.</summary>
    public void ReadInPieces(int firstLine, int lines, Action<LineBlock, int> take)
    {
        for (int offset = 0, step = Info.Shape.LinesPerBlock; offset < lines; offset += step)
        {
            using LineBlock piece = ReadLines(firstLine + offset, Math.Min(step, lines - offset));
            take(piece, offset);
        }
    }

    /// <summary>This cube after a stage. The stage checks its options now; disposing the result disposes this cube.</summary>
    public Cube Then(IStage stage) => stage.Apply(this);

    /// <summary>Streams the cube once, on all cores, and hands every block to every sink.</summary>
    public void Run(params IBlockSink[] sinks) => BlockRunner.Run(this, sinks, CancellationToken.None);

    /// <summary>The same, until it is cancelled.</summary>
    public void Run(IReadOnlyList<IBlockSink> sinks, CancellationToken cancellation) =>
        BlockRunner.Run(this, sinks, cancellation);

    /// <summary>Closes the files behind it.</summary>
    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>
    /// The same cube, which shows every block that is read to a sink. Later stages may read a line more than once.
    /// </summary>
    internal Cube Tap(IBlockSink listener) => new DerivedCube(this, Info, block =>
    {
        Read(block);
        listener.Accept(block);
    });

    /// <summary>The same values under another description of the same shape.</summary>
    internal virtual Cube With(CubeInfo info) => new DerivedCube(this, info, Read);

    /// <summary>Gives back the memory in which a file's cube keeps inflated values. It can still be read.</summary>
    internal virtual void EmptyCache()
    {
    }

    /// <summary>Releases what the cube holds.</summary>
    protected virtual void Dispose(bool disposing)
    {
    }
}

/// <summary>Takes the blocks of a run.</summary>
public interface IBlockSink
{
    /// <summary>
    /// Called once per block, from several threads, in nearly rising order. It must not change or keep the block.
    /// </summary>
    void Accept(LineBlock block);
}
