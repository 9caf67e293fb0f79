using Pushbroom.Geometry;

namespace Pushbroom.Planning.Modes;

/// <summary>Langer et al.'s mode 0.</summary>
internal static class BaselineMode
{
    public static Plan Plan(PlanOptions options, GeodeticPoint target, double nextRollDeg)
    {
        OptionException.ThrowIfOutside("The roll of the next strip in degrees", nextRollDeg, -90, 90);
        var draft = new PlanDraft(CaptureMode.Baseline, options, [target]);
        Plan sketch = Sketch(draft);
        PlannedScan scan = sketch.Scans[0];
        OrbitState state = draft.Orbit.StateAt(scan.Middle);
        double speedMPerS = state.VelocityTemeMPerS.Length;

        // Equation 16. Its last term is the point spread, which grows with the range.
        Vector3D targetM = Wgs84.ToEarth(target);
        Vector3D satelliteM = draft.Orbit.PositionEarthM(scan.Middle);
        double spreadM = Hypso.AlongTrackBlurM * (satelliteM - targetM).Length / Wgs84.ToGeodetic(satelliteM).HeightM;
        draft.Figures["ideal_scan_length_km"] =
            (speedMPerS * scan.DurationS * targetM.Length / satelliteM.Length + spreadM) / 1000;

        // Equation 17.
        Rotation next = draft.Facing(Rotation.AboutX(double.DegreesToRadians(nextRollDeg)));
        double turnDeg = double.RadiansToDegrees((sketch.BodyToLvlhAt(scan.End).Inverse() * next).AngleRad);
        draft.Figures["turn_to_next_strip_deg"] = turnDeg;
        draft.Figures["least_distance_to_next_strip_km"] = speedMPerS * turnDeg / draft.Limits.RateDegPerS / 1000;
        draft.Figures["distance_per_degree_of_turn_km"] = speedMPerS / draft.Limits.RateDegPerS / 1000;
        return draft.Finish(sketch);
    }

    public static Plan Sketch(PlanDraft draft)
    {
        Instant culmination = draft.PassOver(draft.Targets[0]).Culmination;
        PlannedScan scan = draft.Untimed[0].CentredOn(culmination);
        Rotation attitude = draft.Point(scan.Middle, Wgs84.ToEarth(draft.Targets[0]));
        return draft.Sketch(culmination, [scan], _ => attitude);
    }
}
