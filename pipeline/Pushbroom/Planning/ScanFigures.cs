using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>What a planned scan sees, if it is flown as commanded.</summary>
public sealed record ScanFigures
{
    private const int Stations = 48;

    private ScanFigures()
    {
    }

    /// <summary>The attitude at the middle of the scan.</summary>
    public Rotation BodyToLvlh { get; private init; }

    /// <summary>Where the boresight meets the ground at the middle of the scan.</summary>
    public GeodeticPoint Centre { get; private init; }

    /// <summary>The mean distance from line to line along the boresight's trace.</summary>
    public double MeanGsdM { get; private init; }

    /// <summary>The distance from sample to sample at the centre.</summary>
    public double AcrossGsdM { get; private init; }

    /// <summary>The length of the boresight's trace.</summary>
    public double LengthKm { get; private init; }

    /// <summary>The length of the slit on the ground at the middle of the scan; NaN if it reaches past the horizon.</summary>
    public double SwathKm { get; private init; }

    /// <summary>The area of the footprint.</summary>
    public double AreaKm2 => Outline.AreaKm2;

    /// <summary>The outline, anticlockwise and not closed.</summary>
    public IReadOnlyList<GeodeticPoint> Footprint => Outline.Ring;

    /// <summary>The Sun's elevation at the centre.</summary>
    public double SunElevationDeg { get; private init; }

    /// <summary>How far the boresight moves over the ground in one exposure, on average.</summary>
    public double MotionBlurM { get; private init; }

    /// <summary>The square root of how many lines fall within one line of a scan that holds the middle attitude.</summary>
    public double ExpectedSnrGain { get; private init; }

    internal Footprint Outline { get; private init; } = null!;

    internal static ScanFigures Of(Plan plan, PlannedScan scan)
    {
        Rotation middle = plan.BodyToLvlhAt(scan.Middle);
        double lengthM = TraceLengthM(plan.Orbit, scan, plan.BodyToLvlhAt);
        if (double.IsNaN(lengthM))
        {
            throw PushbroomException.Because(
                $"The scan at {scan.Middle.Brief()} is out of reach: the camera looks past the horizon",
                "Choose a higher pass or smaller angles.");
        }

        LinePose pose = plan.PoseAt(scan.Middle);
        Vector3D centre = Ground(pose, 0);
        double Span(double from, double to) => Wgs84.SurfaceDistanceM(Ground(pose, from), Ground(pose, to));
        double acrossM = Span(0, scan.Camera.TangentPerSample);
        double gain = Math.Round(Math.Sqrt(TraceLengthM(plan.Orbit, scan, _ => middle) / lengthM), 9);

        // A whiskbroom's lines are whole strips of square pixels, so their spacing is no GSD and brings no gain.
        bool hasMirror = plan.Mode == CaptureMode.Whiskbroom;
        return new ScanFigures
        {
            BodyToLvlh = middle,
            Centre = Wgs84.ToGeodetic(centre) with { HeightM = 0 },
            MeanGsdM = hasMirror ? acrossM : lengthM / scan.Lines,
            AcrossGsdM = acrossM,
            LengthKm = lengthM / 1000,
            SwathKm = Span(scan.Camera.TangentAt(-0.5), scan.Camera.TangentAt(scan.Camera.Samples - 0.5)) / 1000,
            SunElevationDeg = Passes.SunElevationDeg(centre, scan.Middle),
            MotionBlurM = lengthM / scan.DurationS * scan.ExposureMs / 1000,
            ExpectedSnrGain = hasMirror ? double.NaN : gain,
            Outline = OutlineOf(plan, scan),
        };
    }

    /// <summary>The length of the boresight's trace; NaN if it leaves the Earth.</summary>
    internal static double TraceLengthM(IOrbit orbit, PlannedScan scan, Func<Instant, Rotation> bodyToLvlh)
    {
        double lengthM = 0;
        Vector3D previous = default;
        for (int station = 0; station <= Stations; station++)
        {
            Instant time = scan.Start + scan.DurationS * station / Stations;
            Vector3D ground = Viewpoint.At(orbit, time).Ground(bodyToLvlh(time)) ?? Vector3D.NaN;
            lengthM += station == 0 ? 0 : (ground - previous).Length;
            previous = ground;
        }

        return lengthM;
    }

    /// <summary>Where a direction along the slit meets the ground; NaN past the horizon.</summary>
    internal static Vector3D Ground(LinePose pose, double tangent) =>
        Wgs84.Intersect(pose.OriginM, pose.Ray(tangent)) ?? Vector3D.NaN;

    private static Footprint OutlineOf(Plan plan, PlannedScan scan)
    {
        var ring = new Vector3D[2 * (Stations + 1)];
        for (int station = 0; station <= Stations; station++)
        {
            LinePose pose = plan.PoseAt(scan.Start + scan.DurationS * station / Stations);
            ring[station] = Edge(pose, scan.Camera.TangentAt(-0.5));
            ring[^(station + 1)] = Edge(pose, scan.Camera.TangentAt(scan.Camera.Samples - 0.5));
        }

        return Geometry.Footprint.Of(ring);
    }

    /// <summary>The end of the slit, or the last of it that is on the ground.</summary>
    private static Vector3D Edge(LinePose pose, double tangent)
    {
        while (!Ground(pose, tangent).IsFinite && Math.Abs(tangent) > 1e-9)
        {
            tangent *= 0.95;
        }

        return Ground(pose, tangent);
    }
}
