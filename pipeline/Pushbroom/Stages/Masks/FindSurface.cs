using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>
/// Gives a cube of radiance or reflectance its <see cref="CubeInfo.Surface"/>: water, land or cloud for each pixel. A cube that
/// has that layer keeps it. The layer takes one byte of memory per pixel.
/// </summary>
public sealed record FindSurface : IStage
{
    private static readonly OptionKey Key = new(
        "surface", nameof(FindSurface), placeholder: null, "Add a layer of water, land and cloud to a NetCDF product.");

    /// <summary>Whether a cube that does not allow it goes without the layer, with a warning, or is refused.</summary>
    public bool IsOptional { get; init; }

    /// <inheritdoc/>
    public string Description => "find water and cloud";

    internal static StageKind Kind => StageKind.Of(Key, [], values => new FindSurface { IsOptional = values.IsForBatch });

    /// <inheritdoc/>
    public Cube Apply(Cube input)
    {
        if (input.Info.Surface is not null)
        {
            return input;
        }

        try
        {
            return WithLayer(input, SurfaceTest.For(input.Info));
        }
        catch (BadFileException error) when (IsOptional)
        {
            return input.With(input.Info.WithWarning("no-surface", $"Cloud was not looked for: {error.Cause}. {error.Remedy}"));
        }
    }

    /// <summary>Lines are judged as they stream past. Only one that is asked for before that is read for the purpose.</summary>
    private DerivedCube WithLayer(Cube input, SurfaceTest test)
    {
        CubeShape shape = input.Info.Shape;
        var judged = new Surface[]?[shape.Lines];
        void Note(LineBlock block)
        {
            for (int line = 0; line < block.Lines; line++)
            {
                judged[block.FirstLine + line] ??= test.Judge(block, line);
            }
        }

        var layer = new SurfaceLayer(shape.Lines, shape.Samples, line =>
        {
            if (judged[line] is null)
            {
                using LineBlock block = input.ReadLines(line, Math.Min(shape.LinesPerBlock, shape.Lines - line));
                Note(block);
            }

            return judged[line]!;
        });
        return DerivedCube.InPlace(this, input, input.Info with { Surface = layer }, Note);
    }
}
