using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>
/// Makes no-data of every pixel that is saturated, invalid, shows cloud, or was placed across a hole in the attitude telemetry.
/// It takes the cube's own <see cref="CubeInfo.Surface"/>, or else finds one; where it cannot, it masks the rest and says so.
/// </summary>
/// <param name="Only">Water or land, to mask all else too. A cube without a surface layer is then refused.</param>
public sealed record Mask(Surface? Only = null) : IStage
{
    private static readonly OptionKey SwitchKey = new(
        "mask", nameof(Mask), placeholder: null, "Leave out cloud, saturated and invalid pixels, and lines in a telemetry hole.");

    private static readonly OptionKey OnlyKey = new(
        "only", "Mask.Only", ["water", "land"], "When masking, keep only water, or only land.");

    /// <inheritdoc/>
    public string Description => Only is { } kept
        ? $"mask flagged pixels and all but {kept.ToString().ToLowerInvariant()}"
        : "mask flagged pixels and cloud";

    internal static StageKind Kind => StageKind.Of(SwitchKey, [OnlyKey], values => new Mask(values.Choice<Surface>(OnlyKey)));

    /// <inheritdoc/>
    public void Validate()
    {
        if (Only is not (null or Surface.Water or Surface.Land))
        {
            throw OnlyKey.Refusal($"takes water or land, not {Only}.");
        }
    }

    /// <inheritdoc/>
    public Cube Apply(Cube input)
    {
        Validate();
        input = input.Then(new FindSurface { IsOptional = Only is null });
        return DerivedCube.InPlace(this, input, input.Info, block => Blank(block, input.Info));
    }

    private void Blank(LineBlock block, CubeInfo info)
    {
        for (int line = 0; line < block.Lines; line++)
        {
            ReadOnlySpan<Surface> surfaces = info.Surface is { } layer ? layer.Line(block.FirstLine + line) : [];
            bool isBridged = info.Geolocation?.IsBridged(block.FirstLine + line) == true;
            Span<PixelQuality> quality = block.LineQuality(line);
            for (int sample = 0; sample < quality.Length; sample++)
            {
                if (isBridged || quality[sample] != PixelQuality.Good || (!surfaces.IsEmpty && IsUnwanted(surfaces[sample])))
                {
                    // No saturated value is left, so a bin that takes in this pixel is as good as its others.
                    block.Pixel(line, sample).Fill(float.NaN);
                    quality[sample] = PixelQuality.Invalid;
                }
            }
        }
    }

    internal bool IsUnwanted(Surface surface) => Only is { } kept ? surface != kept : (surface & Surface.Cloud) != 0;
}
