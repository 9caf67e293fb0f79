using Pushbroom.Geometry;
using Pushbroom.Planning;
using static Pushbroom.Tests.Support.ExamplePass;

namespace Pushbroom.Tests.Planning;

public class DynamicTests
{
    private static readonly GeodeticPoint[] Control = [new(65.4, 11.9), new(63.9, 9.9), new(62.3, 6.4)];

    [Fact]
    public void Langers_956_lines_at_16_fps_take_239_steps_after_a_running_start_of_120()
    {
        Plan plan = Planner.Dynamic(Scanning(956, 16), Control, PathCurve.Bezier);
        Assert.Equal(120 + 239 + 1, plan.Sequence.BodyToLvlh.Count);
        Assert.Equal(30, plan.Scans[0].Start - plan.Sequence.Start, 1e-6);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_middle_sample_follows_a_Bezier_curve_evenly_with_the_slit_square_to_it(bool backwards)
    {
        SensorModel model = Planner.Dynamic(Scanning(956, 16) with { Backwards = backwards }, Control, PathCurve.Bezier).Flown();
        double gsdM = GroundSampling.Of(model).AlongM;
        for (double u = 0.02; u < 1; u += 0.08)
        {
            double Blend(Func<GeodeticPoint, double> part) =>
                (1 - u) * (1 - u) * part(Control[0]) + 2 * u * (1 - u) * part(Control[1]) + u * u * part(Control[2]);

            (double line, double sample) =
                model.GroundToPixel(new(Blend(at => at.LatitudeDeg), Blend(at => at.LongitudeDeg))).Value;
            Vector3D along = model.PixelToEarth(line + 1, sample).Value - model.PixelToEarth(line, sample).Value;
            Vector3D slit = model.PixelToEarth(line, sample + 1).Value - model.PixelToEarth(line, sample).Value;
            Assert.Equal(341.5, sample, 0.05);
            Assert.Equal(1, along.Length / gsdM, 0.005);
            Assert.Equal(90, double.RadiansToDegrees(along.AngleToRad(slit)), 0.3);
        }

        Assert.Equal(
            backwards,
            GroundSampling.Of(model).IsMirrored != GroundSampling.Of(Planner.Baseline(Options, Target).Flown()).IsMirrored);
    }

    [Theory]
    [InlineData(PathCurve.Linear)]
    [InlineData(PathCurve.CatmullRom)]
    public void The_other_curves_pass_through_their_points(PathCurve curve) =>
        Assert.Equal(341.5, Planner.Dynamic(Options, Control, curve).Flown().GroundToPixel(Control[1]).Value.Sample, 4.0);

    [Fact]
    public void As_in_Langers_figure_10_Bezier_is_gentlest_and_a_corner_breaks_the_limit()
    {
        double Peak(PathCurve curve) => Planner.Dynamic(Scanning(956, 16), Control, curve).Check.MaxRateDegPerS;
        Assert.True(Peak(PathCurve.Bezier) < Peak(PathCurve.CatmullRom));
        Assert.True(Peak(PathCurve.CatmullRom) < Peak(PathCurve.Linear));
        Assert.InRange(Peak(PathCurve.Bezier), 0.1, 1);
        Assert.InRange(Peak(PathCurve.Linear), 10, 180 * 4);
    }

    [Fact]
    public void A_scan_that_ends_between_two_steps_ends_smoothly() =>
        Assert.InRange(Planner.Dynamic(Scanning(957, 16), Control, PathCurve.Bezier).Check.MaxAccelerationDegPerS2, 0, 0.05);

    [Fact]
    public void A_path_over_the_antimeridian_takes_the_short_way()
    {
        Plan plan = Planner.Dynamic(Options, [new(71, -179), new(71, -179), new(70, 179)], PathCurve.Linear);
        Assert.Equal(Wgs84.DistanceM(new(71, -179), new(70, 179)) / 1000, plan.ScanFigures[0].LengthKm, 0.1);
    }

    [Theory]
    [InlineData(new double[] { 65, 63, 64, 62 }, "doubles back near")]
    [InlineData(new double[] { 65, 63, 65 }, "ends where it starts")]
    [InlineData(new double[] { 65, 65 }, "Too few points")]
    [InlineData(new double[] { 85, 20 }, "out of reach")]
    public void A_path_that_cannot_be_flown_is_named(double[] latitudes, string cause)
    {
        GeodeticPoint[] path = Array.ConvertAll(latitudes, latitude => new GeodeticPoint(latitude, 8));
        Assert.Contains(cause, Assert.Throws<PushbroomException>(() => Planner.Dynamic(Options, path)).Message);
    }
}
