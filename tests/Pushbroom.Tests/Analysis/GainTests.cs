using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Analysis;

/// <summary>The truth is the noise that the synthetic captures were given: the mean of N lines has 1/√N of it.</summary>
public class GainTests
{
    private static readonly SceneCapture Nadir = new() { Name = "nadir" };

    // A third of the line spacing, and telemetry that is 2 km off.
    private static readonly SceneCapture Slew =
        new() { Name = "slew", Lines = 300, PitchRateRadPerS = -0.009, Seed = 1, Error = new(0.16, -0.16, 0.1) };

    private static readonly Cube NadirCube = Nadir.Cube();
    private static readonly Cube SlewCube = Slew.Cube();
    private static readonly Region Lake = new(54, 74, 60, 100);

    [Fact]
    public void A_slew_binned_by_three_gains_the_root_of_three_on_the_same_ground()
    {
        GainResult gain = Gain.Measure(NadirCube, SlewCube);

        Assert.Equal(3, gain.BinLines);
        Assert.Equal(Math.Sqrt(3), gain.Expected, 1e-12);
        Assert.Equal(Math.Sqrt(3), gain.Spectral.Value, 0.05);
        Assert.Equal(Math.Sqrt(3), gain.Spatial.Value, 0.08);
        Assert.All(gain.SpectralByBand, band => Assert.Equal(Math.Sqrt(3), band.Value, 0.2));
        Assert.InRange((Middle(Nadir, gain.Baseline.Region) - Middle(Slew, gain.Candidate.Region)).Length, 0, 500);
        Assert.DoesNotContain(gain.Warnings, warning => warning.Contains("unfair"));
    }

    [Fact]
    public void The_interval_holds_the_truth_about_95_times_in_100()
    {
        var options = new GainOptions { BinLines = 3, BaselineRegion = new(0, 12, 0, 32), CandidateRegion = new(0, 36, 0, 32) };
        GainResult[] gains =
            [.. Enumerable.Range(0, 200).Select(seed => Gain.Measure(Flat(12, seed), Flat(36, ~seed - 500), options))];
        static double Share(IEnumerable<GainFigure> figures) =>
            figures.Average(figure => figure.Low <= Math.Sqrt(3) && Math.Sqrt(3) <= figure.High ? 1.0 : 0);

        Assert.InRange(Share(gains.Select(gain => gain.Spectral)), 0.9, 0.99);
        Assert.InRange(Share(gains.Select(gain => gain.Spatial)), 0.9, 0.99);
        Assert.InRange(Share(gains.SelectMany(gain => gain.SpectralByBand)), 0.92, 0.98);
    }

    [Fact]
    public void A_cloud_in_the_candidate_alone_is_avoided()
    {
        SceneCapture cloudy = Slew with { IsAllWater = true, CloudAlongM = 0 };
        GainResult gain = Gain.Measure((Nadir with { IsAllWater = true }).Cube(), cloudy.Cube());

        Assert.Equal(Math.Sqrt(3), gain.Spatial.Value, 0.08);
        Assert.Contains(gain.Warnings, warning => warning.Contains("fell back on telemetry"));
    }

    [Fact]
    public void Stripes_in_raw_counts_hold_the_spatial_gain_down_and_are_named()
    {
        static Cube Raw(SceneCapture scene, double exposureMs) => scene.Cube(
            (_, sample, _, value) => value + (sample % 2 == 0 ? 0.5 : -0.5),
            info => info with { Quantity = Quantity.Counts, Capture = new CaptureSettings(exposureMs, 22) });
        GainResult gain = Gain.Measure(Raw(Nadir, 30), Raw(Slew, 40));

        // Stripes as strong as the noise leave √(2 / (1 + 1/3)).
        Assert.Equal(Math.Sqrt(1.5), gain.Spatial.Value, 0.05);
        Assert.Equal(Math.Sqrt(3), gain.Spectral.Value, 0.05);
        Assert.Contains(gain.Warnings, warning => warning.Contains("raw counts have stripes"));
        Assert.Contains(gain.Warnings, warning => warning.Contains("exposure is 40 ms and the baseline's 30 ms"));
    }

    [Fact]
    public void Another_signal_level_and_another_sun_are_named()
    {
        // Half a year and a half turn of the orbit's plane later, the same ground is seen at the same time of day.
        const double Days = 183, DegreesPerDay = 0.98564736629;
        var winter = new TestPass { Centre = Nadir.Pass.Centre + Days * 86400, AscendingNodeDeg = 283 + Days * DegreesPerDay };
        GainResult gain = Gain.Measure(NadirCube, (Nadir with { Pass = winter, Brightness = 0.5, Seed = 2 }).Cube());

        Assert.Equal(0.5, gain.Spectral.Value, 0.02);
        Assert.Contains(gain.Warnings, warning => warning.Contains("signal level is 0.50 times"));
        Assert.Contains(gain.Warnings, warning => warning.Contains("solar zenith angle"));
    }

    [Fact]
    public void Lines_that_were_binned_before_count_in_what_is_expected()
    {
        GainResult gain = Gain.Measure(NadirCube, SlewCube.Then(new Pushbroom.Stages.Bin(3)));

        Assert.Equal(1, gain.BinLines);
        Assert.Equal(Math.Sqrt(3), gain.Expected, 1e-12);
    }

    [Fact]
    public void One_region_is_enough_and_the_bin_may_be_chosen()
    {
        GainResult gain = Gain.Measure(NadirCube, SlewCube, new() { BinLines = 2, BaselineRegion = Lake });
        GainResult back = Gain.Measure(NadirCube, SlewCube, new() { BinLines = 2, CandidateRegion = gain.Candidate.Region });

        Assert.Equal(Math.Sqrt(2), gain.Spectral.Value, 0.05);
        Assert.Equal(Lake, gain.Baseline.Region);
        Assert.InRange((Middle(Nadir, Lake) - Middle(Nadir, back.Baseline.Region)).Length, 0, 500);
    }

    [Fact]
    public void Captures_in_the_wrong_order_are_pointed_out() =>
        Assert.Contains(Gain.Measure(SlewCube, NadirCube).Warnings, warning => warning.Contains("wrong order"));

    [Fact]
    public void Without_geolocation_the_bin_must_be_given()
    {
        Assert.Contains("BinLines", Assert.Throws<BadFileException>(() => Gain.Measure(Flat(60, 1), Flat(240, 2))).Message);
        GainResult gain = Gain.Measure(Flat(60, 1), Flat(240, 2), new() { BinLines = 4 });

        Assert.Equal(2, gain.Spectral.Value, 0.1);
        Assert.Contains(gain.Warnings, warning => warning.Contains("may be other ground"));
    }

    [Fact]
    public void Other_ground_and_other_bands_are_refused()
    {
        Cube aside = (Nadir with { RollDeg = 8 }).Cube();
        Cube fewer = TestCubes.From(TestCubes.Info(8, 8, 3), (_, _, _) => 1);

        Assert.Contains("does not overlap", Assert.Throws<BadFileException>(() => Gain.Measure(NadirCube, aside)).Message);
        Assert.Contains("it has 3 bands", Assert.Throws<BadFileException>(() => Gain.Measure(NadirCube, fewer)).Message);
    }

    private static Cube Flat(int lines, int seed)
    {
        var random = new Random(seed);
        return TestCubes.From(TestCubes.Info(lines, 32, 6), (_, _, _) => 100 + random.NextGaussian());
    }

    private static Vector3D Middle(SceneCapture scene, Region region) =>
        scene.TrueGround()((region.FirstLine + region.EndLine) / 2, (region.FirstSample + region.EndSample) / 2);
}
