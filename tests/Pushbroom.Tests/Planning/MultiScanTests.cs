using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;
using static Pushbroom.Tests.Support.ExamplePass;

namespace Pushbroom.Tests.Planning;

public class MultiScanTests
{
    // From python-sgp4, ERFA and SciPy, 40 s before and after the culmination.
    private static readonly Rotation Ahead = new(0.968641248, 0.009084764, 0.248286481, -0.002328648);
    private static readonly Rotation Behind = new(0.969125509, 0.021943473, -0.245526629, 0.005559349);

    [Fact]
    public void A_multi_angle_pair_points_at_the_times_of_equations_20_and_21()
    {
        Plan plan = Planner.MultiAngle(Scanning(300, 12), Target, maneuverS: 55);
        Assert.Equal(-40, plan.Scans[0].Middle - plan.Culmination, 0.002);
        Assert.Equal(40, plan.Scans[1].Middle - plan.Culmination, 0.002);
        Assert.Equal(0, plan.BodyToLvlhAt(plan.Scans[0].End).DegreesFrom(Ahead), 0.001);
        Assert.Equal(0, plan.BodyToLvlhAt(plan.Scans[1].Start).DegreesFrom(Behind), 0.001);
        Assert.Equal(Math.Sqrt(2), plan.ExpectedSnrGain);
    }

    [Fact]
    public void A_wide_swath_rolls_by_equation_22()
    {
        Plan plan = Planner.WideSwath(Scanning(300, 12), Target, maneuverS: 55, rollOffsetDeg: 3.3);
        var roll = new Rotation(Math.Cos(double.DegreesToRadians(1.65)), Math.Sin(double.DegreesToRadians(1.65)), 0, 0);
        Assert.Equal(0, plan.ScanFigures[0].BodyToLvlh.DegreesFrom(Ahead * roll.Inverse()), 0.001);
        Assert.Equal(0, plan.ScanFigures[1].BodyToLvlh.DegreesFrom(Behind * roll), 0.001);
        Assert.Contains(plan.Warnings, warning => warning.Contains("leave a gap", StringComparison.Ordinal));
        Assert.Empty(plan.Covered);
    }

    [Fact]
    public void Langers_multi_target_plan_of_table_III_is_reproduced()
    {
        var options = new PlanOptions(
            TleFile.Read(Repository.SharedData("orbits/hypso1-2023-08-20.tle")), Instant.Parse("2023-08-31T15:42:00Z"))
        {
            Scans = [new(), new() { Lines = 585, FramesPerSecond = 11.5, Camera = Hypso.WideCamera }],
        };
        Plan plan = Planner.MultiTarget(options, [new(43.896, -83.493), new(41.931, -82.967)], maneuverS: 55);
        Assert.Equal(0, plan.ScanFigures[0].BodyToLvlh.DegreesFrom(new Rotation(0.960420, -0.185223, 0.204299, 0.039341)), 0.15);
        Assert.Equal(
            0, plan.ScanFigures[1].BodyToLvlh.DegreesFrom(new Rotation(0.965942, -0.097941, -0.238283, -0.024187)), 0.15);

        // Equations 18 and 19, against the table's whole seconds.
        Assert.Equal(-49, plan.Scans[0].Middle - plan.Culmination, 0.5);
        Assert.Equal(53, plan.Scans[1].Middle - plan.Culmination, 0.5);
    }

    [Fact]
    public void Each_of_three_targets_is_in_the_middle_of_its_scan()
    {
        GeodeticPoint[] targets = [Under(Near - 20, 120), Under(Near, -100), Under(Near + 30, 60)];
        Plan plan = Planner.MultiTarget(Scanning(200, 22), targets);
        Assert.Empty(plan.Warnings);
        for (int scan = 0; scan < 3; scan++)
        {
            PixelPosition pixel = plan.Flown(scan).GroundToPixel(targets[scan]).Value;
            Assert.Equal(99.5, pixel.Line, 0.05);
            Assert.Equal(341.5, pixel.Sample, 0.05);
        }
    }

    [Fact]
    public void Targets_far_apart_are_each_scanned_overhead() => Assert.InRange(
        Planner.MultiTarget(Options, [Under(Near), Under(Near + 400)]).Check.MaxOffNadirDeg, 0, 1);

    [Fact]
    public void The_default_maneuver_time_is_the_shortest_within_the_limits()
    {
        Plan plan = Planner.MultiAngle(Scanning(300, 12), Target);
        Plan hurried = Planner.MultiAngle(Scanning(300, 12), Target, maneuverS: plan.Figures["maneuver_time_s"] - 1);
        Assert.Empty(plan.Check.Violations);
        LimitViolation violation = Assert.Single(hurried.Check.Violations);
        Assert.Equal("rate", violation.Limit);
        Assert.True(violation.From > hurried.Scans[0].End && violation.Until < hurried.Scans[1].Start);
    }

    [Fact]
    public void A_turn_far_too_short_breaks_the_acceleration_as_a_bang_bang_turn_does()
    {
        Plan plan = Planner.MultiAngle(Scanning(300, 12), Target, maneuverS: 8.5);
        double angleDeg = plan.ScanFigures[0].BodyToLvlh.DegreesFrom(plan.ScanFigures[1].BodyToLvlh);
        Assert.Equal(4 * angleDeg / (8 * 8), plan.Check.Violations.Single(broken => broken.Limit == "acceleration").Peak, 1e-3);
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(3, true)]
    public void A_default_wide_swath_leaves_no_gap_and_is_as_wide_as_it_says(int scans, bool backwards)
    {
        Plan plan = Planner.WideSwath(Scanning(200, 12, Hypso.WideCamera) with { Backwards = backwards }, Target, scans);
        SensorModel[] models = [.. Enumerable.Range(0, scans).Select(scan => plan.Flown(scan))];
        int[] seenKm =
        [
            .. Enumerable.Range(-200, 400).Where(
                km => models.Any(model => model.GroundToPixel(Under(plan.Culmination, km)) is not null)),
        ];
        Assert.Equal(seenKm[^1] - seenKm[0] + 1, seenKm.Length);
        Assert.Equal(plan.Figures["swath_km"], seenKm.Length, 1.5);
        Assert.Equal(10, plan.Figures["least_overlap_percent"], 0.01);
    }

    [Fact]
    public void What_cannot_be_done_is_named()
    {
        Assert.Contains("Too few targets", Assert.Throws<OptionException>(() => Planner.MultiTarget(Options, [Target])).Message);
        Assert.Contains(
            "out of reach",
            Assert.Throws<PushbroomException>(() => Planner.MultiTarget(Options, [Target, new(-30, 150)])).Message);
        Assert.Contains(
            "horizon", Assert.Throws<PushbroomException>(() => Planner.MultiAngle(Options, Target, maneuverS: 800)).Message);
    }
}
