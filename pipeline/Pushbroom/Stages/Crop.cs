using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Stages;

/// <summary>Keeps a rectangle of pixels. Straight after opening a file, it reads only the part that holds them.</summary>
/// <param name="Region">The pixels to keep.</param>
public sealed record Crop(Region Region) : IStage
{
    /// <inheritdoc/>
    public string Description => $"crop {Region}";

    /// <inheritdoc/>
    public Cube Apply(Cube input)
    {
        Region.ThrowIfOutside(input.Info);
        CubeInfo info = input.Info.On(new PixelGrid(Region.Lines, Region.Samples, Region.FirstLine, Region.FirstSample));
        info = info with { History = [.. info.History, Description] };
        return input is StoredCube stored
            ? stored.Window(Region, info)
            : new DerivedCube(input, info, block => Fill(input, block));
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
