using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Kernels;
using Pushbroom.Mapping;
using Pushbroom.Stages;

namespace Pushbroom.Demo;

/// <summary>One picture of a close-up, and how far it is from the true scene, as a share of the mean signal.</summary>
internal sealed record CloseUpPicture(string Label, string Path, double Error);

/// <summary>One band of a small piece of ground: as one capture, the stack and the refined stack show it, and as it is.</summary>
/// <param name="single">The reference, calibrated.</param>
/// <param name="refined">Its stack on twice the lines, of which every second is the plain stack's.</param>
/// <param name="truth">The reference without noise, on twice the lines.</param>
internal sealed class CloseUp(Cube single, StackResult refined, Cube truth)
{
    public const int Factor = 2;
    public const double DetailNm = 780;
    public const double NoiseNm = 550;

    // About square on the ground, at 12 lines a second.
    private const int Lines = 14;
    private const int Samples = 120;
    private const int PixelsPerLine = 4;

    private static readonly string[] Labels = ["One capture", "Stack", "Refined stack", "True scene"];

    /// <summary>Where both looks were used and refining changed most.</summary>
    public CloseUpPicture[] OfDetail(string stem)
    {
        int band = single.Info.NearestBand(DetailNm)!.Value;
        (int lines, int samples, _) = single.Info.Shape;
        float[] fine = Plane(refined.Cube, new Region(0, lines * Factor, 0, samples), band);
        float[] interpolated = Interpolated(EverySecondLine(fine, samples), samples);
        ReadOnlyMemory<byte> counts = refined.CaptureCounts;
        double Change(Region window) => Enumerable.Range(window.FirstLine * Factor, window.Lines * Factor)
            .SelectMany(line => Enumerable.Range(line * samples + window.FirstSample, window.Samples))
            .Sum(pixel => counts.Span[pixel] > 1 ? Math.Abs(fine[pixel] - interpolated[pixel]) : 0);

        IEnumerable<Region> windows =
            from row in Enumerable.Range(0, 2 * lines / Lines)
            from column in Enumerable.Range(0, 2 * samples / Samples)
            select Around(row * Lines / 2, column * Samples / 2);
        return Draw(windows.MaxBy(Change)!, band, stem);
    }

    /// <summary>On calm ground, with so much contrast that the noise shows.</summary>
    public CloseUpPicture[] OfNoise(Region calm, string stem) => Draw(
        Around((calm.FirstLine + calm.EndLine) / 2, (calm.FirstSample + calm.EndSample) / 2),
        single.Info.NearestBand(NoiseNm)!.Value,
        stem);

    private static float[] Plane(Cube cube, Region region, int band)
    {
        float[] plane = new float[region.Lines * region.Samples];
        cube.Then(new Crop(region)).ReadInPieces(0, region.Lines, (block, offset) =>
        {
            for (int pixel = 0; pixel < block.Quality.Length; pixel++)
            {
                plane[offset * region.Samples + pixel] = block.Values[pixel * block.Bands + band];
            }
        });
        return plane;
    }

    private static float[] EverySecondLine(float[] plane, int samples) =>
        [.. plane.Chunk(samples).Where((_, line) => line % Factor == 0).SelectMany(values => values)];

    /// <summary>Onto the finer lines by cubic interpolation, which is the best that a user could do without refining.</summary>
    private static float[] Interpolated(float[] plane, int samples)
    {
        float[] fine = new float[plane.Length * Factor];
        for (int pixel = 0; pixel < fine.Length; pixel++)
        {
            (int line, int sample) = Math.DivRem(pixel, samples);
            float At(int step) => plane[Math.Clamp(line / Factor + step, 0, plane.Length / samples - 1) * samples + sample];
            fine[pixel] = TapWeights.Cubic((float)(line % Factor) / Factor).Apply(At(-1), At(0), At(1), At(2));
        }

        return fine;
    }

    /// <summary>Two lines are kept free at each end, for the interpolation to reach into.</summary>
    private Region Around(int line, int sample)
    {
        int top = Math.Clamp(line - Lines / 2, 2, single.Info.Shape.Lines - Lines - 2);
        int left = Math.Clamp(sample - Samples / 2, 0, single.Info.Shape.Samples - Samples);
        return new Region(top, top + Lines, left, left + Samples);
    }

    /// <summary>All four at one contrast, which is the single capture's.</summary>
    private CloseUpPicture[] Draw(Region window, int band, string stem)
    {
        Region padded = window with { FirstLine = window.FirstLine - 2, EndLine = window.EndLine + 2 };
        Region finer = padded with { FirstLine = padded.FirstLine * Factor, EndLine = padded.EndLine * Factor };
        float[] fine = Plane(refined.Cube, finer, band);
        float[][] whole =
        [
            Interpolated(Plane(single, padded, band), Samples), Interpolated(EverySecondLine(fine, Samples), Samples), fine,
            Plane(truth, finer, band),
        ];
        float[][] planes = Array.ConvertAll(whole, plane => plane[(2 * Factor * Samples)..^(2 * Factor * Samples)]);
        double[] values = Array.ConvertAll(planes[0], value => (double)value);
        (double black, double white) = (Statistics.Quantile(values, 0.002), Statistics.Quantile(values, 0.998));
        return [.. planes.Select((plane, index) =>
        {
            string path = Invariant($"{stem}-{index + 1}.png");
            OutputFile.WriteBytes(path, GreyPicture.ToPng(Lines * Factor, Samples, PixelsPerLine, (line, sample) =>
                (plane[line * Samples + sample] - black) / (white - black)));
            double squares = plane.Zip(planes[^1], (value, actual) => Math.Pow(value - actual, 2)).Average();
            return new CloseUpPicture(Labels[index], path, Math.Sqrt(squares) / planes[^1].Average());
        })];
    }
}
