using MathNet.Numerics.Statistics;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;
using Pushbroom.Simulation;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Simulation;

public class DetectorTests
{
    private static readonly Plan Baseline = Planner.Baseline(SmallFlight.Of(24, 64), ExamplePass.Target);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.5, 1)]
    [InlineData(0.1, 3)]
    public void Noise_is_that_of_3_electrons_a_count_and_a_readout_of_6_counts(float brightness, double scale)
    {
        float[] clean = Fly(Baseline, brightness, noiseScale: 0).Values();
        float[] noisy = Fly(Baseline, brightness, scale).Values();
        double[] normals = [.. clean.Zip(noisy, (mean, value) => (value - mean) / (scale * Math.Sqrt((mean - 72) / 3 + 36)))];
        Assert.Equal(0, normals.Mean(), 0.01);
        Assert.Equal(1, normals.StandardDeviation(), 0.01);
    }

    [Fact]
    public void At_night_only_the_dark_level_and_read_noise_are_left()
    {
        Instant halfAnOrbitLater = ExamplePass.Near + ExamplePass.Orbit.PeriodS / 2;
        Plan night =
            Planner.Baseline(SmallFlight.Of(24, 64) with { Near = halfAnOrbitLater }, ExamplePass.Under(halfAnOrbitLater));
        float[] counts = Simulator.Fly(night)[0].Values();
        Assert.Equal(72, counts.Mean(), 0.1);
        Assert.Equal(6, counts.StandardDeviation(), 0.05);
        Assert.Contains(Simulator.Warnings(night), warning => warning.Text.Contains("night", StringComparison.Ordinal));
    }

    [Fact]
    public void A_bright_scene_saturates_at_HYPSOs_level_and_is_flagged()
    {
        using LineBlock line = Fly(Baseline, 1, 1).ReadLines(0, 1);
        Assert.Equal(36855, line.Values.ToArray().Max());
        Assert.All(line.Quality.ToArray(), quality => Assert.Equal(PixelQuality.Saturated, quality));
    }

    [Fact]
    public void The_written_calibration_takes_out_smile_and_stripes_and_gives_the_scenes_reflectance()
    {
        using var folder = new TemporaryFolder();
        Simulator.WriteCalibration(folder.Root);
        AssertFlatAfter(new CalibrationFolder(folder.Root), flownWith: null);
    }

    [Fact]
    public void Real_matrices_can_stand_in_for_the_made_up_ones()
    {
        var real = new CalibrationFolder(Repository.SharedData("hypso1-calibration"));
        AssertFlatAfter(real, flownWith: real);
    }

    private static void AssertFlatAfter(CalibrationFolder matrices, CalibrationFolder? flownWith)
    {
        const int Green = 50, OxygenEdge = 106;
        const float Brightness = 0.1f;
        Plan plan = Planner.Baseline(ExamplePass.Scanning(2, 22), ExamplePass.Target);
        var options = new SimulationOptions { NoiseScale = 0, Calibration = flownWith };
        SimulatedCapture raw = Simulator.Fly(plan, options, KnownScene.Uniform(Brightness))[0];
        var calibrate = new Calibrate(matrices.For(raw.Info));
        Cube corrected = raw.Then(calibrate).Then(new Reflectance());
        static double Spread(double[] plane) => plane.StandardDeviation() / plane.Mean();

        // The air scatters 0.041 at 564 nm and takes twice that from the ground's 0.72; ozone then absorbs 3.9%.
        Assert.Equal((0.041 + Brightness * 0.72 * 0.918) * 0.961, corrected.Plane(Green).Mean(), 0.001);
        Assert.InRange(Spread(corrected.Plane(Green)), 0, 0.0005);
        Assert.InRange(Spread(raw.Then(calibrate with { Destripes = false }).Plane(Green)), 0.002, 0.05);
        Assert.InRange(Spread(corrected.Plane(OxygenEdge)), 0, 0.003);
        Assert.InRange(Spread(raw.Then(calibrate with { CorrectsSmile = false }).Plane(OxygenEdge)), 0.015, 0.2);
    }

    private static SimulatedCapture Fly(Plan plan, float brightness, double noiseScale) =>
        Simulator.Fly(plan, new SimulationOptions { NoiseScale = noiseScale }, KnownScene.Uniform(brightness))[0];
}
