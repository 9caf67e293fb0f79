using Pushbroom.Geometry;

namespace Pushbroom.Planning.Modes;

/// <summary>Langer et al.'s mode 6.</summary>
internal static class DynamicMode
{
    public static readonly OptionKey CurveKey = new(
        "curve", "curve", ["linear", "bezier", "catmull-rom"], "How to join the path's points. Default: catmull-rom.");

    public static readonly OptionKey ReverseKey = new(
        "reverse", "path.Reverse()", placeholder: null, "Scan from the last point to the first.");

    private const double SamePointM = 10;

    public static Plan Plan(PlanOptions options, IReadOnlyList<GeodeticPoint> path, PathCurve shape)
    {
        var draft = new PlanDraft(CaptureMode.Dynamic, options, path);
        GroundCurve curve = PathCurves.Through(Distinct(path, shape), shape);
        Instant culmination = draft.PassOver(curve.Middle).Culmination;
        foreach (GeodeticPoint end in (GeodeticPoint[])[path[0], path[^1]])
        {
            _ = Passes.During(draft.Orbit, end, culmination) ?? throw draft.OutOfReach(
                $"The end of the path at {Passes.Describe(end)} is out of reach in the pass at {culmination.Brief()}: "
                    + "it lies beyond the horizon",
                "Shorten the path, or choose another pass.");
        }

        ThrowIfDoublingBack(curve);
        Plan sketch = curve.Sweep(draft, draft.Untimed[0], culmination);
        draft.Path = curve.Outline();
        draft.Figures["path_length_km"] = curve.LengthM / 1000;
        draft.Figures["ground_speed_m_s"] = curve.LengthM / draft.Untimed[0].DurationS;

        Advise(draft, curve, shape, sketch);
        return draft.Finish(sketch);
    }

    /// <summary>Says what would make the path easier to fly.</summary>
    private static void Advise(PlanDraft draft, GroundCurve curve, PathCurve shape, Plan sketch)
    {
        Vector3D heading = (curve.PointEarthM(curve.LengthM) - curve.PointEarthM(0)).Normalized();
        if (heading.Dot(Viewpoint.At(draft.Orbit, sketch.Culmination).AheadEarth) < -0.1)
        {
            draft.Notes.Add(
                "against-flight",
                $"The path runs against the direction of flight. From its other end ({ReverseKey}) it needs lower rates.");
        }

        if (sketch.Check.MaxRateDegPerS <= draft.Limits.RateDegPerS)
        {
            return;
        }

        PlannedScan scan = sketch.Scans[0];
        double trackLines = curve.LengthM / draft.Orbit.TrackSpeedMPerS(sketch.Culmination) * scan.FramesPerSecond;
        if (trackLines > 2 * scan.Lines)
        {
            draft.Notes.Add(
                "path-too-long",
                Invariant($"The path is long for {scan.Lines} lines: at the ground track's speed it takes {trackLines:F0}."));
        }
        else if (shape != PathCurve.Bezier && draft.Targets.Count > 2)
        {
            draft.Notes.Add(
                "gentler-plan",
                shape == PathCurve.Linear
                    ? "A linear path turns the slit at once at each corner. A Bézier or Catmull-Rom curve is gentler."
                    : "A spline through every point turns the slit quickly at bends. "
                        + $"A Bézier curve is gentler ({CurveKey} bezier).");
        }
    }

    /// <summary>Without repeats of a point, which a double click in a GIS leaves behind.</summary>
    private static List<GeodeticPoint> Distinct(IReadOnlyList<GeodeticPoint> path, PathCurve shape)
    {
        var points = new List<GeodeticPoint>();
        foreach (GeodeticPoint point in path)
        {
            if (points.Count == 0 || Wgs84.DistanceM(points[^1], point) > SamePointM)
            {
                points.Add(point);
            }
        }

        if (shape == PathCurve.Bezier && points.Count > PathCurves.MostBezierPoints)
        {
            throw PushbroomException.Because(
                Invariant($"A Bézier curve takes at most {PathCurves.MostBezierPoints} control points, not {points.Count}"),
                "Use a Catmull-Rom spline.");
        }

        return points.Count >= 2
            ? points
            : throw new PushbroomException(
                Invariant($"Too few points: a path needs two different ones, and this has {points.Count}."));
    }

    /// <summary>A path doubles back where it heads more than 90° away from the line that joins its ends.</summary>
    private static void ThrowIfDoublingBack(GroundCurve curve)
    {
        const int Checks = 1000;
        Vector3D chord = curve.PointEarthM(curve.LengthM) - curve.PointEarthM(0);
        if (chord.Length < SamePointM)
        {
            throw PushbroomException.Because(
                "The path doubles back: it ends where it starts",
                "Split it into paths that each run one way.");
        }

        for (int i = 0; i <= Checks; i++)
        {
            double distanceM = curve.LengthM * i / Checks;
            if (!(curve.TangentEarth(distanceM).Dot(chord) > 0))
            {
                throw PushbroomException.Because(
                    $"The path doubles back near {Passes.Describe(curve.Place(distanceM))}, "
                        + Invariant($"{distanceM / 1000:F0} km from its start"),
                    "Put its points in order, leave some out, or split it.");
            }
        }
    }
}
