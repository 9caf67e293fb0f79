using Pushbroom.Geometry;

namespace Pushbroom.Planning.Modes;

/// <summary>The two ways to time the sweep of a trace.</summary>
internal sealed record TraceFlight(PlanDraft Draft, GroundCurve Curve, Instant Culmination)
{
    /// <summary>
    /// At the speed of the ground track, which gives a baseline's GSD; or slower or faster, if that keeps the limits.
    /// </summary>
    public Plan AtSteadySpeed()
    {
        double trackMPerS = Draft.Orbit.TrackSpeedMPerS(Culmination);
        Plan Stretched(double factor) => Curve.Sweep(Draft, Lasting(factor * Curve.LengthM / trackMPerS), Culmination);

        Plan natural = Stretched(1);
        IEnumerable<Plan> others = ((double[])[1.4, 2, 0.8])
            .Where(factor => StaysInSight(factor * natural.Scans[0].DurationS))
            .Select(Stretched);
        return others.Prepend(natural).FirstOrDefault(plan => plan.Check.Violations.Count == 0) ?? natural;
    }

    /// <summary>Xu et al.'s solution: the boresight is on the point of the curve that is abeam.</summary>
    public Plan AtZeroPitch()
    {
        Instant Abeam(double distanceM) => Passes.TimeAtPitch(Draft.Orbit, Curve.PointEarthM(distanceM), Culmination)
            ?? throw PushbroomException.Because(
                "The end of the curve through the targets is out of reach",
                "Choose a higher pass.");

        (Instant start, Instant end) = (Abeam(0), Abeam(Curve.LengthM));
        PlannedScan scan = end - start > 1 ? Lasting(end - start).StartingAt(start) : throw DoublesBack();
        double distanceM = 0;
        return Draft.Sketch(Culmination, [scan], time =>
        {
            Viewpoint view = Viewpoint.At(Draft.Orbit, time);
            Vector3D ahead = view.AheadEarth;
            distanceM =
                Search.Root(atM => ahead.Dot(Curve.PointEarthM(atM) - view.PositionEarthM), distanceM, distanceM + 1000, 0.01);
            return double.IsFinite(distanceM) && Curve.TangentEarth(distanceM).Dot(ahead) > 0.05
                ? Curve.Aim(Draft, time, distanceM)
                : throw DoublesBack();
        });
    }

    private static PushbroomException DoublesBack() =>
        new("The curve through the targets runs across the track or doubles back, so it cannot be swept at zero pitch.");

    private PlannedScan Lasting(double seconds)
    {
        int lines = Math.Max(2, (int)Math.Ceiling(seconds * Draft.Untimed[0].FramesPerSecond));
        return (Draft.Untimed[0] with { Lines = lines }).Validated();
    }

    private bool StaysInSight(double durationS) => durationS < PlannedScan.LongestPlanS / 2
        && Viewpoint.At(Draft.Orbit, Culmination - durationS / 2).ElevationDeg(Curve.PointEarthM(0)) > 5
        && Viewpoint.At(Draft.Orbit, Culmination + durationS / 2).ElevationDeg(Curve.PointEarthM(Curve.LengthM)) > 5;
}
