using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;
using static Pushbroom.Tests.Support.ExamplePass;

namespace Pushbroom.Tests.Planning;

public class SingleScanTests
{
    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(300, false)]
    [InlineData(-300, true)]
    public void A_baseline_is_the_roll_of_equation_15_even_at_nadir_and_turned_about(double leftKm, bool backwards)
    {
        GeodeticPoint target = Under(Near, leftKm);
        Plan plan = Planner.Baseline(Options with { Backwards = backwards }, target);
        EulerAngles angles = PlanAngles.PitchRollYaw(plan.ScanFigures[0].BodyToLvlh);
        Assert.Equal(Math.Sign(leftKm) * 29.7, angles.RollDeg, 0.5);
        Assert.Equal(0, angles.PitchDeg, 1.2); // The Earth turns, so culmination is not quite abeam.
        Assert.Equal(backwards ? 180 : 0, Math.Abs(angles.YawDeg), 1e-6);

        PixelPosition pixel = plan.Flown().GroundToPixel(target).Value;
        Assert.Equal(477.5, pixel.Line, 0.02);
        Assert.Equal(341.5, pixel.Sample, 0.02);
        Assert.Equal([0], plan.Covered);
    }

    [Fact]
    public void The_figures_of_a_scan_agree_with_its_geolocation()
    {
        Plan plan = Planner.Slew(Options, Under(Near, 200));
        ScanFigures figures = plan.ScanFigures[0];
        SensorModel model = plan.Flown();
        Assert.Equal(1, figures.MeanGsdM / GroundSampling.Of(model).AlongM, 0.001);
        Assert.Equal(1, figures.AcrossGsdM / GroundSampling.Of(model).AcrossM, 0.01);
        Assert.Equal(1, figures.AreaKm2 / Footprint.Of(model).AreaKm2, 0.005);
        Assert.Equal(figures.MeanGsdM * 22 * 0.030, figures.MotionBlurM, 1e-6);
    }

    [Fact]
    public void Equations_16_and_17_hold_for_a_circular_orbit_of_500_km()
    {
        // By hand: 7612.6 m/s x 43.4545 s x 6378.137 / 6878.137 + 520 m, and 7612.6 m/s x 20° at 0.5°/s.
        var orbit = new KeplerOrbit(new KeplerElements(Near, 6878.137, 0, 90, 0, 0, 0));
        var options = new PlanOptions(orbit, Near) { Limits = new PlanLimits { RateDegPerS = 0.5 } };
        Plan plan = Planner.Baseline(options, Under(Near, 0, orbit), nextRollDeg: 20);
        Assert.Equal(307.275, plan.Figures["ideal_scan_length_km"], 0.01);
        Assert.Equal(304.50, plan.Figures["least_distance_to_next_strip_km"], 0.05);
        Assert.Equal(307.275, plan.ScanFigures[0].LengthKm, 1.0);
    }

    [Fact]
    public void Kristiansens_two_captures_have_the_papers_GSD_and_rate()
    {
        Sgp4Orbit orbit = TleFile.Read(Repository.SharedData("orbits/hypso1-2022-08-01.tle"));
        var gloria = new GeodeticPoint(44.5, 29);
        Plan nadir = Planner.Baseline(new PlanOptions(orbit, Instant.Parse("2022-07-16T08:29:00Z")), gloria);
        Plan slew = Planner.Slew(new PlanOptions(orbit, Instant.Parse("2022-07-24T08:30:33Z")), gloria);
        Assert.Equal(321.6, nadir.ScanFigures[0].MeanGsdM, 0.5);
        Assert.Equal(117.0, slew.ScanFigures[0].MeanGsdM, 7.0);
        Assert.Equal(-0.0080329, slew.Sequence.RateBodyRadPerSAt(slew.Scans[0].Middle).Y, 3e-5);
        Assert.Contains("16.1 days", Assert.Single(nadir.Warnings));
    }

    [Theory]
    [InlineData(10, -10)]
    [InlineData(25, 5)]
    public void A_slew_runs_between_its_angles_and_is_centred_on_the_target(double startDeg, double endDeg)
    {
        GeodeticPoint target = Under(Near, 150);
        Plan plan = Planner.Slew(Options, target, SlewGoal.Pitch(startDeg, endDeg));
        Assert.Equal(startDeg, plan.BodyToLvlhAt(plan.Scans[0].Start).ToEuler().PitchDeg, 0.001);
        Assert.Equal(endDeg, plan.BodyToLvlhAt(plan.Scans[0].End).ToEuler().PitchDeg, 0.001);
        Assert.Equal(477.5, plan.Flown().GroundToPixel(target).Value.Line, 0.05);
    }

    [Fact]
    public void A_slew_starts_from_rest_is_up_to_speed_well_before_the_scan_and_comes_to_rest_after_it()
    {
        Plan plan = Planner.Slew(Options, Target);
        double Rate(Instant time) => double.RadiansToDegrees(plan.Sequence.RateBodyRadPerSAt(time).Length);
        Assert.Equal(0, Rate(plan.Scans[0].Start - 30), 0.005);
        Assert.Equal(0.46, Rate(plan.Scans[0].Start - 10), 0.001);
        Assert.Equal(0.46, Rate(plan.Scans[0].End + 0.3), 0.001);
        Assert.Equal(0, Rate(plan.Scans[0].End + 60), 0.001);
    }

    [Fact]
    public void A_wanted_gain_of_root_three_cuts_the_GSD_to_a_third()
    {
        double baselineM = GroundSampling.Of(Planner.Baseline(Options, Target).Flown()).AlongM;
        Plan slew = Planner.Slew(Options, Target, SlewGoal.SnrGain(Math.Sqrt(3)));
        Assert.Equal(3, baselineM / GroundSampling.Of(slew.Flown()).AlongM, 0.005);
        Assert.Equal(Math.Sqrt(3), slew.ExpectedSnrGain, 1e-4);
    }

    [Fact]
    public void The_shortest_acceptable_scan_is_met()
    {
        SensorModel model = Planner.Slew(Options, Target, SlewGoal.ShortestScan(70)).Flown();
        Assert.Equal(
            70_000, Wgs84.DistanceM(model.PixelToGround(-0.5, 341.5).Value, model.PixelToGround(955.5, 341.5).Value), 100.0);
    }

    [Fact]
    public void A_slew_that_cannot_be_had_says_what_can()
    {
        Assert.Contains(
            "the most is", Assert.Throws<PushbroomException>(() => Planner.Slew(Options, Target, SlewGoal.SnrGain(20))).Message);
        Assert.Contains(
            "only 308.9 km",
            Assert.Throws<PushbroomException>(() => Planner.Slew(Options, Target, SlewGoal.ShortestScan(400))).Message);
        Assert.Contains("backwards", Assert.Single(Planner.Slew(Options, Target, SlewGoal.Pitch(20, -20)).Warnings));
    }

    [Fact]
    public void A_broken_limit_says_which_when_and_by_how_much()
    {
        Plan plan = Planner.Slew(
            Options with { Limits = new PlanLimits { RateDegPerS = 0.4, OffNadirDeg = 15 } }, Under(Near), SlewGoal.Pitch(20, 0));
        Assert.Equal(["rate", "off-nadir angle"], plan.Check.Violations.Select(violation => violation.Limit));
        (LimitViolation rate, LimitViolation angle) = (plan.Check.Violations[0], plan.Check.Violations[1]);
        Assert.Equal(20 / (956 / 22.0) - 0.4, rate.Excess, 1e-5);
        Assert.Equal(5, angle.Excess, 0.02);
        Assert.Equal(plan.Scans[0].Start, angle.Time);
        Assert.Equal(plan.Scans[0].DurationS / 4, angle.Until - angle.From, 0.3);
        Assert.Contains("over the limit of 0.4°/s", plan.Warnings[0]);
    }
}
