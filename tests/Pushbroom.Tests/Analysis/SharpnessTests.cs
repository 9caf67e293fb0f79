using MathNet.Numerics.Distributions;
using Pushbroom.Analysis;
using Pushbroom.Cubes;

namespace Pushbroom.Tests.Analysis;

public class SharpnessTests
{
    private const double AlongSigma = 520 / 2.3548 / 320, AcrossSigma = 142 / 2.3548 / 60;

    [Theory]
    [InlineData(0.3, 5)]
    [InlineData(0.6, -3)]
    [InlineData(1.0, 10)]
    [InlineData(2.0, 30)]
    [InlineData(4.0, 0)]
    public void A_Gaussian_blur_gives_its_closed_form_figures(double sigma, double slantDeg)
    {
        using Cube cube = Picture((line, sample) => Edge(sample, line, slantDeg, sigma, sigma));

        SharpnessResult result = Sharpness.Measure(cube);

        Assert.Null(result.Along);
        AssertNear(2.3548 * sigma, result.Across.WidthPixels, 0.01);
        AssertNear(2.5631 * sigma, result.Across.RisePixels, 0.01);
        AssertNear(0.18739 / sigma, result.Across.Mtf50CyclesPerPixel, 0.01);
        AssertNear(2 * Normal.CDF(0, sigma, 0.5) - 1, result.Across.RelativeEdgeResponse, 0.01);
        Assert.Equal(Math.Exp(-Math.Pow(Math.PI * sigma, 2) / 2), result.Across.MtfAtNyquist, 0.005);
        Assert.Null(result.Across.WidthM);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Noisy_edges_on_oblong_pixels_are_within_five_percent(bool isAlong)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            double slantDeg = 3 + 0.35 * seed, sign = seed % 2 == 0 ? 1 : -1;
            using Cube cube = Picture((line, sample) => 0.015 * random.NextGaussian() + sign * (isAlong
                ? Edge(line, sample, slantDeg, AlongSigma, AcrossSigma)
                : Edge(sample, line, slantDeg, AcrossSigma, AlongSigma)));

            SharpnessResult result = Sharpness.Measure(cube, new SharpnessOptions { PixelSize = (320, 60) });

            AssertNear(isAlong ? 520 : 142, (isAlong ? result.Along : result.Across).WidthM.Value, 0.05);
        }
    }

    [Fact]
    public void Two_steep_edges_are_cleared_of_each_others_blur()
    {
        using Cube cube = Picture(
            (line, sample) => sample < 64 ? Edge(line, sample, 20, 0.7, 2) : Edge(sample - 64, line, 30, 2, 0.7), samples: 128);

        SharpnessResult result = Sharpness.Measure(
            cube, new SharpnessOptions { Regions = [new(0, 64, 0, 64), new(0, 64, 64, 128)] });

        AssertNear(2.3548 * 0.7, result.Along.WidthPixels, 0.01);
        AssertNear(2.3548 * 2, result.Across.WidthPixels, 0.01);
    }

    [Fact]
    public void One_corner_gives_both_directions()
    {
        using Cube cube = Picture((line, sample) => Edge(line, sample, 6, 0.7, 1.1) * Edge(sample, line, -6, 1.1, 0.7));

        SharpnessResult result = Sharpness.Measure(cube);

        AssertNear(2.3548 * 0.7, result.Along.WidthPixels, 0.02);
        AssertNear(2.3548 * 1.1, result.Across.WidthPixels, 0.02);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_box_blur_gives_its_width_and_a_sinc(double width)
    {
        var random = new Random(1);
        using Cube cube = Picture((line, sample) =>
            Math.Clamp((sample - 27.3 - 0.087 * line) / width + 0.5, 0, 1) + 0.003 * random.NextGaussian());

        EdgeSharpness edge = Sharpness.Measure(cube).Across;

        AssertNear(width, edge.WidthPixels, 0.05);
        AssertNear(2 / Math.PI, edge.Mtf(0.5 / width), 0.05);
    }

    [Fact]
    public void A_halo_around_a_sharp_core_shows_in_the_MTF()
    {
        using Cube cube = Picture((line, sample) => 0.75 * Edge(sample, line, 5, 0.7, 0.7) + 0.25 * Edge(sample, line, 5, 2, 2));
        static double Mtf(double sigma) => Math.Exp(-2 * Math.Pow(Math.PI * sigma * 0.2, 2));

        AssertNear(0.75 * Mtf(0.7) + 0.25 * Mtf(2), Sharpness.Measure(cube).Across.Mtf(0.2), 0.03);
    }

    [Fact]
    public void Metres_come_from_the_geolocation_and_faulty_pixels_are_left_out()
    {
        CubeInfo info = TestCubes.Info(64, 64, 1) with { Geolocation = new TestPass().Model(64, 64), SaturationLevel = 5 };
        using Cube cube = TestCubes.From(info, (line, sample, _) =>
            ((line * 64 + sample) % 211) switch { 0 => double.NaN, 1 => 9, _ => Edge(line, sample, 5, 1, 1) });

        // 7.06 km/s over the ground, at 22 lines a second.
        AssertNear(2.3548 * 322, Sharpness.Measure(cube).Along.WidthM.Value, 0.02);
    }

    [Theory]
    [InlineData("flat", "no straight step")]
    [InlineData("missing", "no straight step")]
    [InlineData("noise", "no usable edge")]
    [InlineData("ramp", "no usable edge")]
    [InlineData("thin line", "no usable edge")]
    [InlineData("faint", "no usable edge")]
    [InlineData("wavy", "not straight")]
    [InlineData("on the grid", "not slanted")]
    public void It_says_when_there_is_no_usable_edge(string scene, string reason)
    {
        var random = new Random(2);
        using Cube cube = Picture((line, sample) => scene switch
        {
            "flat" => 1,
            "missing" => double.NaN,
            "noise" => random.NextGaussian(),
            "ramp" => sample + 0.1 * line,
            "thin line" => Edge(sample, line, 5, 1, 1) - Edge(sample - 2, line, 5, 1, 1),
            "faint" => Edge(sample, line, 5, 1, 1) + 0.5 * random.NextGaussian(),
            "wavy" => Edge(sample + Math.Sin(line / 4.0), line, 5, 1, 1),
            _ => Edge(sample, line, 0, 0.4, 0.4),
        });

        Assert.Contains(reason, Assert.Throws<BadFileException>(() => Sharpness.Measure(cube)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Regions_of_any_small_size_give_an_answer_or_a_refusal()
    {
        var random = new Random(3);
        using Cube cube = Picture(
            (line, sample) => random.Next(9) == 0 ? double.NaN : Edge(sample, line, 5, 1, 1) + 0.02 * random.NextGaussian());
        for (int trial = 0; trial < 300; trial++)
        {
            (int line, int sample) = (random.Next(20, 40), random.Next(20, 40));
            var options =
                new SharpnessOptions { Regions = [new(line, line + random.Next(1, 20), sample, sample + random.Next(1, 20))] };
            Exception error = Record.Exception(
                () => AssertNear(2.3548, Sharpness.Measure(cube, options).Across.WidthPixels, 0.3));
            Assert.True(error is null or BadFileException, error?.ToString());
        }
    }

    /// <summary>A straight step under a Gaussian blur with its own sigma on each axis.</summary>
    private static double Edge(double place, double profile, double slantDeg, double ownSigma, double otherSigma)
    {
        double slope = Math.Tan(double.DegreesToRadians(slantDeg));
        return Normal.CDF(31.8 + slope * (profile - 32), double.Hypot(ownSigma, slope * otherSigma), place);
    }

    private static Cube Picture(Func<int, int, double> valueAt, int samples = 64) =>
        TestCubes.From(TestCubes.Info(64, samples, 1), (line, sample, _) => 100 + 50 * valueAt(line, sample));

    private static void AssertNear(double expected, double actual, double share) =>
        Assert.Equal(expected, actual, share * expected);
}
