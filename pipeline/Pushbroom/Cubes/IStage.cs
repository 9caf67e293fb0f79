namespace Pushbroom.Cubes;

/// <summary>One step of processing, with its options. The same stage serves any number of cubes.</summary>
public interface IStage
{
    /// <summary>The stage and all its options in one line. Products record it, and a batch redoes work when it changes.</summary>
    string Description { get; }

    /// <summary>Checks the options against the input, and returns the lazy result, usually a <see cref="DerivedCube"/>.</summary>
    Cube Apply(Cube input);

    /// <summary>Refuses options that suit no cube. A batch calls it once, before any work.</summary>
    /// <exception cref="OptionException">An option is out of range.</exception>
    void Validate()
    {
    }
}

/// <summary>A cube computed from another, which it disposes with itself.</summary>
public sealed class DerivedCube : Cube
{
    private readonly Cube input;
    private readonly Action<LineBlock> fill;

    /// <summary>The result of a stage: <paramref name="fill"/> reads what it needs from the input and fills a block.</summary>
    public DerivedCube(IStage stage, Cube input, CubeInfo info, Action<LineBlock> fill)
        : this(input, info with { History = [.. info.History, stage.Description], Encoding = null }, fill)
    {
    }

    internal DerivedCube(Cube input, CubeInfo info, Action<LineBlock> fill)
        : base(info)
    {
        this.input = input;
        this.fill = fill;
    }

    /// <summary>The result of a stage that keeps the shape: <paramref name="transform"/> changes each block in place.</summary>
    public static DerivedCube InPlace(IStage stage, Cube input, CubeInfo info, Action<LineBlock> transform)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(info.Shape, input.Info.Shape);
        return new DerivedCube(stage, input, info, block =>
        {
            input.Read(block);
            transform(block);
        });
    }

    /// <inheritdoc/>
    public override void Read(LineBlock block) => fill(block);

    /// <inheritdoc/>
    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            input.Dispose();
        }

        base.Dispose(disposing);
    }
}
