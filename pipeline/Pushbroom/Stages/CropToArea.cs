using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>Keeps the smallest rectangle of pixels that holds an area on the ground.</summary>
/// <param name="Area">The ground to keep. A cube that does not show it is refused.</param>
public sealed record CropToArea(GroundArea Area) : IStage
{
    /// <inheritdoc/>
    public string Description => $"crop to {Area}";

    /// <inheritdoc/>
    public Cube Apply(Cube input) =>
        input.With(input.Info.WithInputFiles(Area.Files)).Then(new Crop(Area.RegionAround(input.Info)));
}
