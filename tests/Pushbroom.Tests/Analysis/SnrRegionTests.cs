using Pushbroom.Analysis;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Stages;
using Pushbroom.Tests.Batch;

namespace Pushbroom.Tests.Analysis;

public class SnrRegionTests
{
    private readonly Random random = new(1);

    [Fact]
    public void The_region_lies_in_what_a_crop_stage_keeps()
    {
        using var lab = new Lab();
        lab.Capture("in/a.nc");
        var options = new ProcessOptions { Crop = new Region(2, 24, 3, 30), Stages = [new Crop(new Region(10, 20, 15, 25))] };
        lab.Process(options);
        int[] found = [.. lab.Summary("a")["snr"]["region"].AsArray().Select(index => (int)index)];
        Assert.All(found[..2], line => Assert.InRange(line, 12, 22));
        Assert.All(found[2..], sample => Assert.InRange(sample, 18, 28));

        CaptureResult outside = lab.Process(options with { SnrRegion = new Region(0, 10, 0, 10) }).Captures[0];
        Assert.Contains(outside.TypedWarnings, warning => warning.Kind == "snr-region-outside");
    }

    [Fact]
    public void The_region_stays_on_the_Earth()
    {
        // From 500 km the horizon is 68° from nadir.
        var pass = new TestPass { BodyToLvlh = seconds => Rotation.AboutY(double.DegreesToRadians(68 + seconds)) };
        SensorModel model = pass.Model(200, 100);
        using Cube cube = TestCubes.From(TestCubes.Info(200, 100, 12) with { Geolocation = model }, (line, sample, _) =>
            model.PixelToEarth(line, sample) is null ? 1 + 0.1 * random.NextGaussian() : 100 + random.NextGaussian());
        Assert.Equal(100, Snr.Measure(cube).Mean[5], 0.2);
        Assert.Contains("snr-region-in-space", Kinds(cube, new Region(0, 200, 0, 100)));
    }

    [Theory]
    [InlineData(40, 40)]
    [InlineData(60, 120)]
    [InlineData(12, 200)]
    [InlineData(300, 10)]
    public void Our_own_region_is_large_enough(int lines, int samples)
    {
        using Cube cube = TestCubes.From(TestCubes.Info(lines, samples, 12), (_, _, _) => 100 + random.NextGaussian());
        Assert.Empty(Kinds(cube, null));
    }

    [Fact]
    public void A_region_is_uneven_if_both_directions_together_make_it_so()
    {
        // Texture and a gradient of 1.35 times each, which come to 1.8.
        using Cube cube = TestCubes.From(TestCubes.Info(60, 60, 40), (line, sample, _) =>
            100 + 0.9 * (line % 2 * 2 - 1) + 1.2 * (sample % 2 * 2 - 1) + random.NextGaussian());
        Assert.Contains("snr-region-not-uniform", Kinds(cube, new Region(0, 60, 0, 60)));
    }

    [Fact]
    public void A_region_is_uneven_if_a_shore_shows_in_the_infrared_alone()
    {
        using Cube cube = TestCubes.From(TestCubes.Info(60, 60, 40), (line, _, band) =>
            100 + (line > 30 && band > 28 ? 50 : 0) + random.NextGaussian());
        Assert.Contains("snr-region-not-uniform", Kinds(cube, new Region(0, 60, 0, 60)));
    }

    private static string[] Kinds(Cube cube, Region region) =>
        [.. Snr.Measure(cube, region).TypedWarnings.Select(one => one.Kind)];
}
