using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Analysis;

/// <summary>Takes spectra from a cube at places and over areas on the ground. Only the lines that hold them are read.</summary>
public static class GroundSpectra
{
    internal static readonly OptionKey BoxKey = new(
        "box", "box", "N", "Average N by N pixels around each place. N is odd. Default: 1.")
    {
        Range = (1, 999),
    };

    /// <summary>The mean of a square of pixels, with an odd side, around a place; null if the cube does not show it.</summary>
    /// <exception cref="BadFileException">The cube's pixels have no places.</exception>
    public static MeanSpectrum? At(Cube cube, GeodeticPoint place, int box = 1)
    {
        CheckBox(box);
        return new PixelFinder(cube.Info).Around(place, box) is { } pixels ? Of(cube, pixels) : null;
    }

    /// <summary>The mean of the pixels in an area; null if there are none.</summary>
    /// <exception cref="BadFileException">The cube's pixels have no places.</exception>
    public static MeanSpectrum? Over(Cube cube, GroundArea area) =>
        new PixelFinder(cube.Info).Within(area.Polygons) is { } pixels ? Of(cube, pixels) : null;

    internal static void CheckBox(int box)
    {
        BoxKey.Check(box);
        if (box % 2 == 0)
        {
            throw BoxKey.Refusal(Invariant($"takes an odd number, so that the place is in the middle, not {box}."));
        }
    }

    /// <param name="cube">The cube in which the pixels were found, or a strip of its samples that holds them.</param>
    /// <param name="pixels">The pixels to average.</param>
    /// <param name="firstSample">Where that strip begins.</param>
    internal static MeanSpectrum Of(Cube cube, PixelSet pixels, int firstSample = 0)
    {
        Cube part = cube.Then(new Crop(pixels.Bounds.Shifted(0, -firstSample)));
        var sums = new SpectrumSums(part.Info);
        bool HoldsAny(int line) => line < pixels.Bounds.Lines && pixels.Line(pixels.Bounds.FirstLine + line).Contains(true);

        // The parts of an area may lie far apart, so it is read in runs of lines.
        for (int first = 0, end = 0; first < pixels.Bounds.Lines; first = ++end)
        {
            while (HoldsAny(end))
            {
                end++;
            }

            part.ReadInPieces(first, end - first, (block, _) =>
            {
                for (int line = 0; line < block.Lines; line++)
                {
                    sums.Add(block, line, pixels.Line(pixels.Bounds.FirstLine + block.FirstLine + line));
                }
            });
        }

        return sums.Finish();
    }
}
