using Pushbroom.Analysis.Gains;
using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Demo;

/// <summary>One band of the ground where a gain was measured, with so much contrast that the noise shows.</summary>
internal static class NoisePicture
{
    public const double WavelengthNm = 550;

    // A line is about five times as long on the ground as a sample is wide.
    private const int PixelsPerLine = 5;
    private const double DeviationsToWhite = 3;

    /// <summary>The greys are set by the noise of <paramref name="baseline"/>, so that two pictures can be compared.</summary>
    public static byte[] ToPng(GainScene scene, int binLines, GainScene baseline)
    {
        int band = scene.Cube.Info.NearestBand(WavelengthNm)!.Value;
        Cube patch = scene.Cube.Then(new Crop(scene.Patch.Snr.Region)).Then(new Bin(binLines));
        using LineBlock block = patch.ReadLines(0, patch.Info.Shape.Lines);
        double whiteAbove = DeviationsToWhite * baseline.Patch.Snr.StandardDeviation[band];
        return GreyPicture.ToPng(block.Lines, block.Samples, PixelsPerLine, (line, sample) =>
            0.5 + 0.5 * (block.Pixel(line, sample)[band] - scene.Patch.Snr.Mean[band]) / whiteAbove);
    }
}
