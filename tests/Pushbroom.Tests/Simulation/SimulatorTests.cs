using System.Runtime.Intrinsics;
using MathNet.Numerics.Statistics;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Kernels;
using Pushbroom.Mapping;
using Pushbroom.Planning;
using Pushbroom.Simulation;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Simulation;

public class SimulatorTests
{
    private const int NearInfrared = 100;

    [Fact]
    public void A_slew_at_a_third_of_the_speed_gains_the_root_of_three()
    {
        SimulatedCapture baseline = Simulator.Fly(Planner.Baseline(SmallFlight.Of(100, 684), ExamplePass.Target))[0];
        Plan slew = Planner.Slew(SmallFlight.Of(300, 684), ExamplePass.Target, SlewGoal.SnrGain(Math.Sqrt(3)));
        GainResult gain = Gain.Measure(baseline, Simulator.Fly(slew)[0], new() { Calibration = _ => baseline.Calibration });
        Assert.Equal(3, gain.BinLines);
        Assert.Equal(1, gain.Spectral.Value / Math.Sqrt(3), 0.05);
        Assert.Equal(1, gain.Spatial.Value / Math.Sqrt(3), 0.05);
    }

    [Fact]
    public void A_stack_of_two_angles_gains_the_root_of_two()
    {
        Plan plan = Planner.MultiAngle(SmallFlight.Of(100, 684), ExamplePass.Target);
        IReadOnlyList<SimulatedCapture> pair = Simulator.Fly(plan);
        StackResult stack = Stacking.Combine(pair[0], [pair[1]], new() { Calibration = _ => pair[0].Calibration });
        Assert.Equal(1, stack.Gain.Spectral.Value / Math.Sqrt(2), 0.05);
        Assert.Equal(1, stack.Gain.Spatial.Value / Math.Sqrt(2), 0.05);
    }

    [Fact]
    public void A_file_written_on_all_threads_holds_the_lines_read_one_by_one_from_the_end()
    {
        Plan plan = Planner.Baseline(SmallFlight.Of(140, 40), ExamplePass.Target);
        using var folder = new TemporaryFolder();
        Simulator.WriteCapture(Simulator.Fly(plan)[0], folder["a.nc"]);
        using Cube file = CubeFile.Open(folder["a.nc"]);
        using LineBlock written = file.ReadLines(0, 140);
        SimulatedCapture again = Simulator.Fly(plan)[0];
        for (int line = 139; line >= 0; line--)
        {
            using LineBlock alone = again.ReadLines(line, 1);
            Assert.True(alone.Values.SequenceEqual(written.Line(line)));
        }
    }

    [Fact]
    public void A_whiskbroom_is_flown_as_a_slit_over_the_same_ground()
    {
        GeodeticPoint[] coast = [.. Enumerable.Range(0, 6).Select(i => ExamplePass.Under(ExamplePass.Near + 10 * i, 8 * i))];
        Plan plan = Planner.Whiskbroom(ExamplePass.Options, coast).Plan;
        SimulatedCapture capture = Simulator.Fly(plan)[0];
        GroundSampling spacing = GroundSampling.Of(capture.Info.Geolocation);
        Assert.Equal(1, spacing.AlongM * capture.Info.Shape.Lines / 1000 / plan.ScanFigures[0].LengthKm, 0.02);
        Assert.Equal(1, spacing.AcrossM * capture.Info.Shape.Samples / 1000 / plan.ScanFigures[0].SwathKm, 0.02);
        Assert.All(coast[1..^1], place => Assert.NotNull(capture.Info.Geolocation.GroundToPixel(place)));
        using LineBlock line = capture.ReadLines(100, 1);
        Assert.InRange(line.Pixel(0, 500)[50], 1000, 36855);
        Assert.Contains(Simulator.Warnings(plan), warning => warning.Text.Contains("mirror", StringComparison.Ordinal));
    }

    [Fact]
    public void The_ground_depends_on_the_seed_and_not_on_the_plan()
    {
        static double[] Seen(int seed, bool backwards)
        {
            var options = new SimulationOptions { Seed = seed, KnowledgeErrorDeg = 0, ControlErrorDeg = 0, CloudCover = 0 };
            Plan plan = Planner.Baseline(SmallFlight.Of(300, 16) with { Backwards = backwards }, ExamplePass.Target);
            SimulatedCapture capture = Simulator.Fly(plan, options)[0];
            double[] plane = capture.Then(new Calibrate(capture.Calibration)).Plane(NearInfrared);
            return [.. plane.Chunk(16).SelectMany(line => backwards ? line.Reverse() : line)];
        }

        double[] forwards = Seen(1, backwards: false);
        Assert.InRange(Correlation.Pearson(forwards, Seen(1, backwards: true)), 0.999, 1);
        Assert.InRange(Correlation.Pearson(forwards, Seen(2, backwards: false)), -0.8, 0.8);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    [InlineData(0.4)]
    [InlineData(1)]
    public void Clouds_cover_the_share_of_the_planet_asked_for(double cover)
    {
        // The opacity of a cloud is a half where it is this bright.
        const float Edge = 0.1f;
        var random = new Random(1);
        CoverAt coverAt = new Landscape(3, cover).SeenIn(new Sighting(Vector3D.UnitZ, Vector3D.UnitZ, Vector3D.UnitZ, 0));
        int[] cloudy = [.. Enumerable.Range(0, 5000).Select(_ =>
        {
            var amounts = new Vector512<float>[Spectra.Materials];
            coverAt(Points.All(3000 * random.NextSingle(), 3000 * random.NextSingle(), 5000), amounts);
            return amounts[(int)Material.Cloud][0] > Edge ? 1 : 0;
        })];
        Assert.Equal(cover, cloudy.Average(), 0.1 * cover * (1 - cover) + 0.01);
    }
}
