using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>Keeps a rectangle of pixels. Straight after opening a file, it reads only the part that holds them.</summary>
/// <param name="Region">The pixels to keep.</param>
public sealed record Crop(Region Region) : IStage
{
    /// <summary>The crop that comes before the calibration and all other stages.</summary>
    internal static readonly OptionKey InputKey = new(
        "crop", "ProcessOptions.Crop", RegionOrArea.Form,
        "Keep only these lines and samples, ends excluded; or those around the area in a GeoJSON file or Shapefile.");

    private static readonly OptionKey RegionKey = new(
        "region", "Crop.Region", RegionOrArea.Form, "The lines and samples to keep, of those that reach the stage, or an area.");

    /// <inheritdoc/>
    public string Description => $"crop {Region}";

    /// <inheritdoc/>
    public Cube Apply(Cube input)
    {
        CubeInfo info = input.Info.WithPixels(Region);
        info = info with { History = [.. info.History, Description] };
        return input is StoredCube stored
            ? stored.Window(Region, info)
            : new DerivedCube(input, info, block => Fill(input, block));
    }

    internal static StageKind Kind(Func<OptionValues, OptionKey, RegionOrArea?> readRegion)
    {
        IStage Make(OptionValues values) => readRegion(values, RegionKey) switch
        {
            { Region: { } region } => new Crop(region),
            { Area: { } area } => new CropToArea(area),
            _ => throw values.Missing(RegionKey),
        };

        return new StageKind("crop", "Keep a region or an area.", typeof(Crop), [RegionKey], Make) { IsOnlyListed = true };
    }

    private void Fill(Cube input, LineBlock block) =>
        input.ReadInPieces(Region.FirstLine + block.FirstLine, block.Lines, (piece, offset) =>
        {
            for (int line = 0; line < piece.Lines; line++)
            {
                Span<float> kept = piece.Line(line).Slice(Region.FirstSample * block.Bands, block.Samples * block.Bands);
                kept.CopyTo(block.Line(offset + line));
                piece.LineQuality(line).Slice(Region.FirstSample, block.Samples).CopyTo(block.LineQuality(offset + line));
            }
        });
}
