using Pushbroom.Geometry;

namespace Pushbroom.Planning.Modes;

/// <summary>Langer et al.'s mode 6.</summary>
internal static class DynamicMode
{
    private const double SamePointM = 10;

    public static Plan Plan(PlanOptions options, IReadOnlyList<GeodeticPoint> path, PathCurve shape)
    {
        var draft = new PlanDraft(CaptureMode.Dynamic, options, path);
        GroundCurve curve = PathCurves.Through(Distinct(path, shape), shape);
        ThrowIfDoublingBack(curve);
        Instant culmination = draft.PassOver(curve.Middle).Culmination;
        Plan sketch = curve.Sweep(draft, draft.Untimed[0], culmination);
        draft.Path = curve.Outline();
        draft.Figures["path_length_km"] = curve.LengthM / 1000;
        draft.Figures["ground_speed_m_s"] = curve.LengthM / draft.Untimed[0].DurationS;

        Vector3D heading = (curve.PointEarthM(curve.LengthM) - curve.PointEarthM(0)).Normalized();
        if (heading.Dot(Viewpoint.At(draft.Orbit, culmination).AheadEarth) < -0.1)
        {
            draft.Notes.Add(
                "The path runs against the direction of flight. From its other end (--reverse) it needs lower rates.");
        }

        if (shape == PathCurve.Linear && path.Count > 2 && sketch.Check.MaxRateDegPerS > draft.Limits.RateDegPerS)
        {
            draft.Notes.Add("A linear path turns the slit at once at each corner. A Bézier or Catmull-Rom curve is gentler.");
        }

        return draft.Finish(sketch);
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
            throw new PushbroomException(Invariant(
                $"A Bézier curve takes at most {PathCurves.MostBezierPoints} control points, not {points.Count}. Use a Catmull-Rom spline."));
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
            throw new PushbroomException(
                "The path doubles back: it ends where it starts. Split it into paths that each run one way.");
        }

        for (int i = 0; i <= Checks; i++)
        {
            double distanceM = curve.LengthM * i / Checks;
            if (!(curve.TangentEarth(distanceM).Dot(chord) > 0))
            {
                throw new PushbroomException(
                    Invariant($"The path doubles back near {Passes.Describe(curve.Place(distanceM))}, {distanceM / 1000:F0} km from its start. ")
                    + "Put its points in order, leave some out, or split it.");
            }
        }
    }
}
