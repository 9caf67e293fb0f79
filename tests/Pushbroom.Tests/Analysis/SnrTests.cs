using Pushbroom.Analysis;
using Pushbroom.Cubes;

namespace Pushbroom.Tests.Analysis;

public class SnrTests
{
    private readonly Random random = new(3);

    [Theory]
    [InlineData(0.0, 0.0)]
    [InlineData(300.0, 0.0)]
    [InlineData(0.0, 80.0)]
    public void Known_noise_is_found_under_texture_and_stripes(double texture, double stripes)
    {
        CubeInfo info = TestCubes.Info(80, 70, 60) with { DarkLevel = 72 };
        using Cube cube = TestCubes.From(info, (l, s, b) =>
            1072 + texture * Math.Sin(0.3 * l + 0.2 * s) * (1 + b / 60.0) + stripes * Math.Sin(s * s + b)
            + (5 + 0.1 * b) * random.NextGaussian());
        SnrResult snr = Snr.Measure(cube, new Region(0, 80, 0, 70));
        Assert.InRange(Statistics.Median([.. snr.Noise.Select((noise, band) => noise / (5 + 0.1 * band))]), 0.99, 1.02);
        Assert.InRange(snr.Mean[30], 980, 1020);
        Assert.Equal(texture + stripes > 0, snr.Warnings.Any(warning => warning.Contains("not uniform")));
    }

    [Fact]
    public void Spatial_SNR_is_the_mean_over_the_sample_deviation_of_the_good_pixels()
    {
        CubeInfo info = TestCubes.Info(5, 2, 1) with { SaturationLevel = 100 };
        SnrResult snr = Snr.Measure(Cube.FromValues(info, [2, 4, 4, 4, 5, 5, 7, 9, 100, float.NaN]), new Region(0, 5, 0, 2));
        Assert.Equal(8, snr.Pixels);
        Assert.Equal(5 / Math.Sqrt(32.0 / 7), snr.Spatial[0], 1e-12);
        Assert.Contains(snr.Warnings, warning => warning.Contains("small"));
    }

    [Fact]
    public void A_region_with_fewer_pixels_than_bands_still_gives_the_noise()
    {
        using Cube cube = TestCubes.From(TestCubes.Info(10, 10, 425), (_, _, _) => 100 + 2 * random.NextGaussian());
        SnrResult snr = Snr.Measure(cube, new Region(0, 10, 0, 10));
        Assert.InRange(Statistics.Median([.. snr.Noise]), 1.9, 2.1);
    }

    [Fact]
    public void Missing_and_constant_bands_have_no_SNR_and_cost_the_others_nothing()
    {
        using Cube cube = TestCubes.From(TestCubes.Info(50, 50, 6), (_, _, b) =>
            b switch { 0 => double.NaN, 1 => 7, _ => 100 + random.NextGaussian() });
        SnrResult snr = Snr.Measure(cube, new Region(0, 50, 0, 50));
        Assert.Equal([double.NaN, double.NaN], snr.Spectral.Take(2));
        Assert.All(snr.Spectral.Skip(2), ratio => Assert.InRange(ratio, 95, 105));
    }

    [Fact]
    public void With_one_band_the_user_is_told_that_texture_passes_for_noise()
    {
        using Cube cube = TestCubes.From(TestCubes.Info(50, 50, 1), (l, _, _) => 100 + l + random.NextGaussian());
        Assert.Contains("fewer than 10 bands", Assert.Single(Snr.Measure(cube, new Region(0, 50, 0, 50)).Warnings));
    }

    [Fact]
    public void The_search_prefers_calm_water_to_land_fill_and_saturated_cloud()
    {
        using Cube cube = TestCubes.From(TestCubes.Info(200, 300, 8) with { SaturationLevel = 4000 }, (l, s, _) => (l, s) switch
        {
            ( < 40, _) => 0,
            ( < 80, _) => 4000,
            ( >= 120 and < 170, >= 100 and < 260) => 300 + 3 * random.NextGaussian(),
            _ => 1000 + 200 * Math.Sin(0.4 * l) * Math.Cos(0.3 * s) + 5 * random.NextGaussian(),
        });
        Assert.True(Snr.Measure(cube).Region is { FirstLine: >= 120, EndLine: <= 170, FirstSample: >= 100, EndSample: <= 260 });
    }
}
