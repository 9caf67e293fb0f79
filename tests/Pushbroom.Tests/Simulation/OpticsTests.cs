using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;
using Pushbroom.Simulation;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Simulation;

/// <summary>The image of a spot must lie where the spot is, and be as wide as the blurs add up to.</summary>
public class OpticsTests
{
    private const double SpotSigmaM = 70;
    private const int Band = 50;

    private static readonly SimulationOptions Steady =
        new() { NoiseScale = 0, ControlErrorDeg = 0, JitterDeg = 0, KnowledgeErrorDeg = 0 };

    private static readonly GeodeticPoint Nadir = ExamplePass.Under(ExamplePass.Near);

    [Theory]
    [InlineData(520, 142, 1, 60)]
    [InlineData(520, 142, 30, 30)]
    [InlineData(400, 250, 40, 25)]
    [InlineData(200, 60, 12, 80)]
    public void Blur_is_the_point_spread_and_the_motion(double alongM, double acrossM, double exposureMs, double fps)
    {
        PlanOptions options = SmallFlight.Of(25, 33, fps);
        Plan plan = Planner.Baseline(options with { Scans = [options.Scans[0] with { ExposureMs = exposureMs }] }, Nadir);
        SimulationOptions optics = Steady with { PsfAlongM = alongM, PsfAcrossM = acrossM };
        Image image = Measure(Simulator.Fly(plan, optics, KnownScene.Spot(Nadir, SpotSigmaM))[0], plan, optics);

        double rangeM = Wgs84.ToGeodetic(plan.Orbit.PositionEarthM(plan.Culmination)).HeightM;
        double Sigma(double fwhmM, double smearM) =>
            Math.Sqrt(Math.Pow(fwhmM / 2.3548 * rangeM / 500e3, 2) + smearM * smearM / 12 + SpotSigmaM * SpotSigmaM);
        ScanFigures figures = plan.ScanFigures[0];
        Assert.Equal(1, image.SigmaLines * figures.MeanGsdM / Sigma(alongM, figures.MotionBlurM), 0.02);
        Assert.Equal(1, image.SigmaSamples * figures.AcrossGsdM / Sigma(acrossM, 0), 0.02);
    }

    [Theory]
    [InlineData("baseline", false)]
    [InlineData("baseline", true)]
    [InlineData("slew", true)]
    [InlineData("multi-angle", false)]
    [InlineData("another lens", false)]
    public void A_spot_is_found_where_it_is_once_the_knowledge_error_is_allowed_for(string kind, bool backwards)
    {
        PlanOptions options =
            kind == "another lens" ? ExamplePass.Scanning(48, 22, new(96, -0.0076, 1.6e-4)) : SmallFlight.Of(64, 96);
        options = options with { Backwards = backwards };
        Plan plan = kind switch
        {
            "slew" => Planner.Slew(options, ExamplePass.Target, SlewGoal.SnrGain(1.5)),
            "multi-angle" => Planner.MultiAngle(options, ExamplePass.Target),
            _ => Planner.Baseline(options, ExamplePass.Target),
        };
        var errors = new SimulationOptions { NoiseScale = 0, JitterDeg = 0, Seed = 4 };
        SimulatedCapture capture = Simulator.Fly(plan, errors, KnownScene.Spot(ExamplePass.Target, SpotSigmaM))[^1];
        Image image = Measure(capture, plan, errors);
        using var folder = new TemporaryFolder();
        Simulator.WriteCapture(capture, folder["spot.nc"]);

        double MissM(EulerAngles? boresight)
        {
            using Cube file = CubeFile.Open(folder["spot.nc"], new InputOptions { Boresight = boresight });
            Assert.Empty(file.Info.Warnings);
            return Wgs84.DistanceM(ExamplePass.Target, file.Info.Geolocation.PixelToGround(image.Line, image.Sample).Value);
        }

        EulerAngles error = capture.KnowledgeError;
        double tiltRad = double.DegreesToRadians(double.Hypot(error.RollDeg, error.PitchDeg));
        Assert.Equal(0.1, Rotation.FromEuler(error).DegreesFrom(Rotation.Identity), 1e-9);
        Assert.InRange(MissM(error), 0, 5);
        Assert.InRange(MissM(null), 500e3 * tiltRad, 800e3 * tiltRad);
    }

    [Fact]
    public void Samples_that_look_past_the_horizon_are_dark()
    {
        var fisheye = SlitCamera.FromSensor(120, 33, 0.5, 1, 32);
        Plan plan = Planner.Baseline(ExamplePass.Scanning(2, 22, fisheye), ExamplePass.Under(ExamplePass.Near, leftKm: 400));
        SimulatedCapture capture = Simulator.Fly(plan, Steady)[0];
        double[] counts = capture.Plane(Band);
        bool[] seesGround =
            [.. Enumerable.Range(0, 32).Select(sample => capture.Info.Geolocation.PixelToGround(0, sample).HasValue)];
        Assert.Contains(false, seesGround);
        Assert.Equal(seesGround, counts[..32].Select(count => count > 72));
    }

    /// <summary>The moments of what the spot adds to the haze.</summary>
    private static Image Measure(SimulatedCapture capture, Plan plan, SimulationOptions options)
    {
        static double[] Radiance(SimulatedCapture raw) => raw.Then(new Calibrate(raw.Calibration)).Plane(Band);
        double[] haze = Radiance(Simulator.Fly(plan, options, KnownScene.Uniform(0))[^1]);
        double[] light = [.. Radiance(capture).Zip(haze, (both, air) => both - air)];
        int samples = capture.Info.Shape.Samples;
        double Mean(Func<int, double> of) => light.Select((weight, pixel) => weight * of(pixel)).Sum() / light.Sum();
        (double line, double sample) = (Mean(pixel => pixel / samples), Mean(pixel => pixel % samples));
        return new Image(
            line,
            sample,
            Math.Sqrt(Mean(pixel => Math.Pow(pixel / samples - line, 2))),
            Math.Sqrt(Mean(pixel => Math.Pow(pixel % samples - sample, 2))));
    }

    private sealed record Image(double Line, double Sample, double SigmaLines, double SigmaSamples);
}
