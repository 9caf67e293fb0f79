using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;
using static Pushbroom.Tests.Support.ExamplePass;

namespace Pushbroom.Tests.Planning;

public class WhiskbroomTests
{
    // Du et al.'s table 1. At its epoch the satellite crosses the equator, where its height is the paper's 500 km.
    private static readonly KeplerOrbit Du =
        new(new KeplerElements(Instant.Parse("2021-07-12T04:00:00Z"), 6878.14, 0, 97, 295, 0, 0));

    private static readonly IReadOnlyList<GeodeticPoint> Coast =
        PlaceFile.ReadPath(Repository.TestData("planning/coast.geojson"));

    [Fact]
    public void At_nadir_the_strip_scan_angle_and_drift_are_those_of_Du()
    {
        WhiskbroomPlan plan = AtNadir(new WhiskbroomOptions { MirrorRateDegPerS = 16 });
        Assert.Equal(17.45, plan.Plan.Figures["strip_along_track_km"], 0.01);
        Assert.Equal(22.6, plan.Plan.Figures["scan_angle_deg"], 0.05);
        Assert.Equal(22.6 / 32, plan.Plan.Figures["sweep_s"], 0.002);
        Assert.Equal(1, plan.Plan.ScanFigures[0].MeanGsdM, 0.002);
        Assert.Equal(200, plan.Plan.ScanFigures[0].SwathKm, 0.5);
        Assert.All(plan.Strips, strip => Assert.Equal(1.45 * strip.Direction, strip.YawDeg, 0.02));
    }

    [Fact]
    public void The_line_time_of_Dus_table_2_is_reproduced()
    {
        // The paper's turntable turns the view at 16°/s, as a mirror does at 8°/s. On a bench only that motion is there.
        WhiskbroomPlan plan = AtNadir(new WhiskbroomOptions { FocalLengthM = 0.2, PixelMicrometres = 28, MirrorRateDegPerS = 8 });
        Assert.Equal(0.501, 28 / plan.VelocityAt(plan.Strips[0], 0.5, 0, 0).Mirror.Length, 0.0005);
        Assert.Equal(0.501, plan.Strips[0].Detectors[1].LineTimeMs, 0.002);
    }

    [Fact]
    public void The_number_of_strips_is_equation_7_with_one_minus_the_overlap()
    {
        Plan plan = AtNadir(new WhiskbroomOptions()).Plan;
        double advanceKm = 17.45 * (1 - plan.Figures["overlap_at_the_centre_percent"] / 100);
        Assert.Equal(1, plan.ScanFigures[0].LengthKm / advanceKm / plan.Figures["strips"], 0.005);
    }

    [Theory]
    [InlineData(0.0, false)]
    [InlineData(0.8, true)]
    public void The_default_mirror_keeps_the_overlap_at_the_far_edge_with_the_turnaround(double turnaroundS, bool backwards)
    {
        // By hand, at nadir: the far edge is seen again after two sweeps and a turnaround at 7.11 km/s, and is 17.83 km long.
        WhiskbroomPlan nadir = AtNadir(new WhiskbroomOptions { TurnaroundS = turnaroundS });
        Assert.Equal((0.9 * 17.83 / 7.11 - turnaroundS) / 2, nadir.Plan.Figures["sweep_s"], 0.01);

        WhiskbroomPlan plan =
            Planner.Whiskbroom(Options with { Backwards = backwards }, Coast, new() { TurnaroundS = turnaroundS });
        Assert.InRange(plan.Strips.SkipLast(1).Min(strip => strip.OverlapPercent), 10, 10.5);
        Assert.Equal(Coast.Count, plan.Plan.Covered.Count);
        Assert.Empty(plan.Plan.Warnings);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_velocity_field_matches_finite_differences_of_the_geolocation(bool backwards)
    {
        const double StepS = 0.002;
        WhiskbroomPlan plan = Planner.Whiskbroom(Options with { Backwards = backwards }, Coast);
        var random = new Random(5);
        for (int trial = 0; trial < 40; trial++)
        {
            MirrorStrip strip = plan.Strips[random.Next(plan.Strips.Count)];
            (double fraction, double xMm, double yMm) = (random.NextDouble(), random.Next(-60, 61), random.Next(-60, 61));
            Instant time = strip.Start + fraction * (strip.End - strip.Start);
            (Instant before, Instant after) = (time - StepS, time + StepS);
            (Vector3D originM, Rotation cameraToEarth) = Camera(plan, strip, time, backwards);
            Vector3D groundM = Wgs84.Intersect(originM, cameraToEarth.Apply(new Vector3D(xMm, yMm, 3500))).Value;
            Vector3D ImageMm(Instant at)
            {
                (Vector3D fromM, Rotation toEarth) = Camera(plan, strip, at, backwards);
                Vector3D sight = toEarth.Inverse().Apply(groundM - fromM);
                return sight * (3500 / sight.Z);
            }

            // The Earth's rotation alone is about 1.4 mm/s here.
            Vector3D expected = (ImageMm(after) - ImageMm(before)) / (after - before);
            Assert.InRange((plan.VelocityAt(strip, fraction, xMm, yMm).TotalMmPerS - expected).Length, 0, 0.01);
        }
    }

    [Fact]
    public void Each_detector_is_matched_to_the_motion_at_its_centre()
    {
        WhiskbroomPlan plan = Planner.Whiskbroom(Options, Coast, new() { FieldOfViewDeg = 12, Detectors = 4 });
        foreach (DetectorMatch detector in plan.Strips[3].Detectors)
        {
            Rotation turn = Rotation.AboutZ(double.DegreesToRadians(plan.Strips[3].YawDeg + detector.TiltDeg));
            Vector3D moved = turn.Inverse().Apply(plan.VelocityAt(plan.Strips[3], 0.5, detector.PositionMm, 0).TotalMmPerS);
            Assert.Equal(0, moved.X, 1e-6);
            Assert.Equal(7, Math.Abs(moved.Y) * detector.LineTimeMs, 1e-6);
        }
    }

    [Fact]
    public void A_known_roll_is_found_from_the_points_it_looks_at()
    {
        static double RollDeg(double seconds) => 5 + 0.2 * seconds - 0.003 * seconds * seconds;
        static GeodeticPoint Seen(double seconds) => Wgs84.ToGeodetic(
            Viewpoint.At(Options.Orbit, Near + seconds).Ground(Rotation.AboutX(double.DegreesToRadians(RollDeg(seconds)))).Value);

        WhiskbroomPlan plan = Planner.Whiskbroom(Options, [.. Enumerable.Range(0, 11).Select(i => Seen(10 * i))]);
        double startS = plan.Plan.Scans[0].Start - Near;
        Assert.Equal(3, plan.RollCoefficients.Count);
        Assert.Equal(RollDeg(startS), plan.RollCoefficients[0], 1e-4);
        Assert.Equal(0.2 - 0.006 * startS, plan.RollCoefficients[1], 1e-5);
        Assert.Equal(-0.003, plan.RollCoefficients[2], 1e-7);
    }

    [Fact]
    public void What_falls_short_or_cannot_be_done_is_named()
    {
        static string Cause(IReadOnlyList<GeodeticPoint> coast, WhiskbroomOptions payload = null) =>
            Assert.Throws<PushbroomException>(() => Planner.Whiskbroom(Options, coast, payload)).Message;

        Assert.Contains(
            "overlap falls to", Assert.Single(Planner.Whiskbroom(Options, Coast, new() { MirrorRateDegPerS = 8 }).Plan.Warnings));
        Assert.Contains(
            "outside the zone",
            Assert.Single(Planner.Whiskbroom(Options, Coast, new() { WidthKm = 30, Order = 1 }).Plan.Warnings));
        Assert.Contains("No mirror is fast enough", Cause(Coast, new() { TurnaroundS = 3 }));
        Assert.Contains("Too few points", Cause([Target]));
        Assert.Contains("along the track", Cause([Under(Near, -100), Under(Near, 100)]));
        Assert.Contains("out of reach", Cause([.. Coast, new(-40, 170)]));
    }

    private static WhiskbroomPlan AtNadir(WhiskbroomOptions payload) =>
        Planner.Whiskbroom(new PlanOptions(Du, Du.Epoch), [Under(Du.Epoch - 10, 0, Du), Under(Du.Epoch + 10, 0, Du)], payload);

    /// <summary>The camera in the Earth-fixed frame, from nothing but what the plan publishes.</summary>
    private static (Vector3D OriginM, Rotation CameraToEarth) Camera(
        WhiskbroomPlan plan, MirrorStrip strip, Instant time, bool backwards)
    {
        double rollDeg =
            plan.RollCoefficients.Select((term, power) => term * Math.Pow(time - plan.Plan.Scans[0].Start, power)).Sum();
        double viewDeg =
            2 * plan.Plan.Figures["mirror_rate_deg_s"] * (time - strip.Start) - plan.Plan.Figures["scan_angle_deg"] / 2;
        Rotation cameraToLvlh = Rotation.AboutX(double.DegreesToRadians(rollDeg + strip.Direction * viewDeg))
            * Rotation.AboutZ(backwards ? Math.PI : 0);
        Viewpoint view = Viewpoint.At(plan.Plan.Orbit, time);
        return (view.PositionEarthM, view.LvlhToEarth * cameraToLvlh);
    }
}
