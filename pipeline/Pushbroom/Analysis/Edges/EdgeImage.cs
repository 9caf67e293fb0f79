using Pushbroom.Cubes;

namespace Pushbroom.Analysis;

/// <summary>A grey picture seen as profiles that cross an edge. Saturated and missing pixels are NaN.</summary>
internal sealed class EdgeImage(double[][] profiles)
{
    public int Profiles => profiles.Length;

    /// <summary>The pixels in one profile.</summary>
    public int Length => profiles[0].Length;

    public double[] this[int profile] => profiles[profile];

    /// <summary>The mean of some bands over a region, with each line as a profile.</summary>
    public static EdgeImage Read(Cube cube, Region region, int[] bands)
    {
        double[][] lines = new double[region.Lines][];
        BlockRunner.ForEachBlock(new CubeShape(region.Lines, cube.Info.Shape.Samples, cube.Info.Shape.Bands), (first, count) =>
        {
            using LineBlock block = cube.ReadLines(region.FirstLine + first, count);
            for (int line = 0; line < count; line++)
            {
                lines[first + line] =
                    [.. Enumerable.Range(region.FirstSample, region.Samples).Select(sample => Grey(block, line, sample, bands))];
            }
        });
        return new EdgeImage(lines);
    }

    public EdgeImage Transposed() =>
        new([.. Enumerable.Range(0, Length).Select(at => Array.ConvertAll(profiles, profile => profile[at]))]);

    private static double Grey(LineBlock block, int line, int sample, int[] bands)
    {
        ReadOnlySpan<float> spectrum = block.Pixel(line, sample);
        double sum = 0;
        foreach (int band in bands)
        {
            sum += spectrum[band];
        }

        return block.Quality[line * block.Samples + sample].HasFlag(PixelQuality.Saturated) ? double.NaN : sum / bands.Length;
    }
}
