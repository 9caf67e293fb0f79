using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;
using Pushbroom.Reports;
using static Pushbroom.Tests.Support.ExamplePass;

namespace Pushbroom.Tests.Planning;

public class TraceTests
{
    // Rows 1 and 8 of the table have wrong nadir points. What it calls roll is the whole angle from nadir.
    [Theory]
    [InlineData(-16.654, 96.801, -10.779, 100.360, 46.644)]
    [InlineData(-17.051, 97.579, -13.417, 99.793, 34.312)]
    [InlineData(-18.150, 98.746, -18.129, 98.758, 0.23)]
    [InlineData(-18.650, 99.866, -21.768, 97.932, 30.458)]
    [InlineData(-19.122, 100.974, -25.337, 97.092, 47.922)]
    [InlineData(-19.537, 102.006, -28.642, 96.281, 56.256)]
    public void Pointing_gives_the_angles_of_Xus_table_3(
        double lat, double lon, double nadirLat, double nadirLon, double angleDeg)
    {
        // The paper's Earth is a sphere.
        static Vector3D OnSphere(double lat, double lon, double heightM) =>
            LocalAxes.At(new(lat, lon)).Up * (6_371_000 + heightM);

        Vector3D positionM = OnSphere(nadirLat, nadirLon, 650_000);
        var view = new Viewpoint(positionM, Frames.LvlhToTeme(new OrbitState(positionM, -Vector3D.UnitZ)));
        Assert.Equal(angleDeg, Viewpoint.OffNadirDeg(view.Point(OnSphere(lat, lon, 0))), 0.9);
    }

    [Fact]
    public void Xus_eight_targets_are_swept_in_the_time_of_table_3_with_its_yaw_and_rates()
    {
        // A sun-synchronous orbit at 650 km that is over row 4's nadir point, heading south, at row 4's time.
        Instant fourth = Instant.Parse("2018-12-01T04:31:45.506Z");
        KeplerOrbit WithNode(double nodeDeg) => new(new KeplerElements(fourth, 7028, 0, 98, nodeDeg, 0, 198.2));
        KeplerOrbit orbit = WithNode(98.758 - Under(fourth, 0, WithNode(0)).LongitudeDeg);
        GeodeticPoint[] places =
        [
            new(-16.274, 96.112), new(-16.654, 96.801), new(-17.051, 97.579), new(-18.150, 98.746),
            new(-18.650, 99.866), new(-19.122, 100.974), new(-19.537, 102.006), new(-19.860, 103.322),
        ];
        var options = new PlanOptions(orbit, fourth) { Scans = [new() { Lines = 3984, FramesPerSecond = 10 }] };
        Plan plan = Planner.Trace(options, [.. places.Select(place => new WeightedTarget(place))]);

        Assert.Equal(8, plan.Covered.Count);
        Assert.Equal(-67.6, plan.AnglesOf(plan.ScanFigures[0].BodyToLvlh).YawDeg, 8.0);
        Assert.InRange(plan.Check.MaxRateDegPerS, 0.4, 0.8); // The table's means between targets reach 0.51°/s.
        Assert.InRange(plan.Check.MaxAccelerationDegPerS2, 0, 0.02);
        Assert.Equal(1, plan.Figures["targets_in_a_straight_strip"]);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    public void Targets_along_a_bend_are_covered_and_the_strays_left_out(int seed, bool zeroPitch)
    {
        WeightedTarget[] targets = Bend(seed, strays: [4, 9, 15]);
        Plan plan = Planner.Trace(Options, targets, new TraceOptions { ZeroPitch = zeroPitch });
        SensorModel model = plan.Flown();
        Assert.Equal(Enumerable.Range(0, 20).Except([4, 9, 15]), plan.Covered);
        Assert.Equal(plan.Covered, Enumerable.Range(0, 20).Where(row => model.GroundToPixel(targets[row].Place) is not null));
        Assert.Equal(2, plan.Figures["order"]);
    }

    [Fact]
    public void At_zero_pitch_the_boresight_stays_abeam()
    {
        Plan plan = Planner.Trace(Options, Bend(1, strays: []), new TraceOptions { ZeroPitch = true });
        Assert.All(plan.Sequence.BodyToLvlh.Skip(120), attitude => Assert.Equal(0, attitude.Apply(Vector3D.UnitZ).X, 1e-6));
        Assert.InRange(plan.Figures["peak_yaw_deg"], 10, 45);
    }

    [Fact]
    public void An_S_needs_the_third_order()
    {
        WeightedTarget[] targets =
            [.. Enumerable.Range(-8, 17).Select(i => new WeightedTarget(Under(Near + 12 * i, 0.6 * i * (i * i - 48))))];
        Plan plan = Planner.Trace(Options, targets);
        Assert.Equal((3, 17), (plan.Figures["order"], plan.Covered.Count));
        Assert.InRange(Planner.Trace(Options, targets, new TraceOptions { Order = 1 }).Covered.Count, 2, 12);
    }

    [Theory]
    [InlineData(1, new[] { 0, 1, 2, 3, 4 })]
    [InlineData(10, new[] { 5, 6, 7 })]
    public void Weights_decide_between_two_rows_of_targets(double weight, int[] covered)
    {
        WeightedTarget[] targets =
        [
            .. Enumerable.Range(0, 5).Select(i => new WeightedTarget(Under(Near + 10 * i, -150))),
            .. Enumerable.Range(0, 3).Select(i => new WeightedTarget(Under(Near + 20 * i, 150), weight)),
        ];
        Plan plan = Planner.Trace(Options, targets, new TraceOptions { Order = 1 });
        Assert.Equal(covered, plan.Covered);
        Assert.Equal(covered.Length, plan.Figures["targets_in_a_straight_strip"]);
    }

    [Fact]
    public void Keeping_the_limits_may_cost_targets()
    {
        PlanOptions slow = Options with { Limits = new PlanLimits { RateDegPerS = 0.3 } };
        Plan most = Planner.Trace(slow, Bend(1, strays: []));
        Plan gentle = Planner.Trace(slow, Bend(1, strays: []), new TraceOptions { KeepsLimits = true });
        Assert.Equal(20, most.Covered.Count);
        Assert.Equal("rate", Assert.Single(most.Check.Violations).Limit);
        Assert.Empty(gentle.Check.Violations);
        Assert.InRange(gentle.Covered.Count, 2, 19);
    }

    [Fact]
    public void A_target_beyond_the_horizon_is_left_out_and_named()
    {
        Plan plan = Planner.Trace(Options, [.. Bend(1, strays: []), new(new GeodeticPoint(-40, 170))]);
        Assert.Equal(20, plan.Covered.Count);
        Assert.Contains(plan.Warnings, warning => warning.Contains("rows 20,", StringComparison.Ordinal));
    }

    [Fact]
    public void A_low_frame_rate_takes_few_lines_and_warns_of_the_gaps()
    {
        Plan plan = Planner.Trace(Options with { Scans = [new() { FramesPerSecond = 0.2 }] }, Bend(1, strays: []));
        Assert.Equal(20, plan.Covered.Count);
        Assert.InRange(plan.Scans[0].Lines, 20, 60);
        Assert.Contains(plan.Warnings, warning => warning.Contains("km apart", StringComparison.Ordinal));
    }

    [Fact]
    public void Names_reach_the_tables_the_warnings_and_the_files()
    {
        using var folder = new TemporaryFolder();
        WeightedTarget[] targets = [.. Bend(1, strays: []), new(new GeodeticPoint(-40, 170), Name: "Far")];
        targets[1] = targets[1] with { Name = "Frøya" };
        string path = folder.Write("plan.json", "");

        PlanFile.Write(Planner.Trace(Options, targets), path);

        Plan plan = PlanFile.Read(path);
        Assert.StartsWith("0, 1 (Frøya), 2,", PlanTables.Figures(plan)[^2][1]);
        Assert.Equal("20 (Far)", PlanTables.Figures(plan)[^1][1]);
        Assert.Contains(plan.Warnings, warning => warning.Contains("rows 20 (Far),", StringComparison.Ordinal));
        Assert.Equal("Far", (string)PlanGeoJson.Of(plan)["features"].AsArray()[^1]["properties"]["name"]);
    }

    [Fact]
    public void What_cannot_be_traced_is_named()
    {
        static string Cause(GeodeticPoint[] places, TraceOptions trace = null) => Assert.Throws<PushbroomException>(
            () => Planner.Trace(Options, [.. places.Select(place => new WeightedTarget(place))], trace)).Message;

        Assert.Contains("Too few targets", Cause([Target, Target]));
        Assert.Contains("order 3 needs 4", Cause([Target, Under(Near + 9), Under(Near + 20)], new() { Order = 3 }));
        Assert.Contains("out of reach", Cause([Target, new(-40, 170)]));
        Assert.Contains("zero pitch", Cause([Under(Near, -200), Under(Near), Under(Near, 200)], new() { ZeroPitch = true }));
    }

    /// <summary>Twenty targets within 6 km of a parabola 800 km long, but for some that lie 200 km off it.</summary>
    private static WeightedTarget[] Bend(int seed, int[] strays)
    {
        var random = new Random(seed);
        double LeftKm(int row) =>
            1.1 * Math.Pow(row - 9.5, 2) + 12 * (random.NextDouble() - 0.5) + (strays.Contains(row) ? 200 : 0);
        return [.. Enumerable.Range(0, 20).Select(row => new WeightedTarget(Under(Near + 6 * (row - 9.5), LeftKm(row))))];
    }
}
