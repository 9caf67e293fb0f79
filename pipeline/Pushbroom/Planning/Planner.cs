using Pushbroom.Geometry;
using Pushbroom.Planning.Modes;

namespace Pushbroom.Planning;

/// <summary>
/// Plans a capture in each mode. A plan that breaks a limit is returned, and says so in <see cref="Plan.Check"/>. What cannot be
/// done at all is a <see cref="PushbroomException"/>, and an option out of range an <see cref="OptionException"/>.
/// </summary>
public static class Planner
{
    /// <summary>One scan at a fixed attitude, centred on the culmination.</summary>
    /// <param name="options">The orbit, pass, camera and limits.</param>
    /// <param name="target">The centre of the scan.</param>
    /// <param name="nextRollDeg">The roll of a following strip, for the least distance to it.</param>
    public static Plan Baseline(PlanOptions options, GeodeticPoint target, double nextRollDeg = 0) =>
        BaselineMode.Plan(options, target, nextRollDeg);

    /// <summary>One scan while pitching at a steady rate, by default from 10° ahead to 10° back.</summary>
    public static Plan Slew(PlanOptions options, GeodeticPoint target, SlewGoal? goal = null) =>
        SlewMode.Plan(options, target, goal ?? SlewGoal.Pitch(10, -10));

    /// <summary>A scan of each target, in the order given.</summary>
    /// <param name="options">The orbit, pass, camera and limits.</param>
    /// <param name="targets">Two or more, in one pass.</param>
    /// <param name="maneuverS">
    /// From one scan's end to the next one's start. By default the limits decide, but 40 s at least.
    /// </param>
    public static Plan MultiTarget(PlanOptions options, IReadOnlyList<GeodeticPoint> targets, double? maneuverS = null) =>
        MultiScanModes.MultiTarget(options, targets, maneuverS);

    /// <summary>Several scans of one target, symmetric about the culmination.</summary>
    /// <param name="options">The orbit, pass, camera and limits.</param>
    /// <param name="target">The centre of every scan.</param>
    /// <param name="scans">Two or more.</param>
    /// <param name="maneuverS">As for <see cref="MultiTarget"/>.</param>
    public static Plan MultiAngle(PlanOptions options, GeodeticPoint target, int scans = 2, double? maneuverS = null) =>
        MultiScanModes.MultiAngle(options, target, scans, maneuverS);

    /// <summary>Several scans side by side.</summary>
    /// <param name="options">The orbit, pass, camera and limits.</param>
    /// <param name="target">The centre of the whole.</param>
    /// <param name="scans">Two or more.</param>
    /// <param name="maneuverS">As for <see cref="MultiTarget"/>.</param>
    /// <param name="rollOffsetDeg">Half the roll from one scan to the next. By default neighbours overlap by 10%.</param>
    public static Plan WideSwath(
        PlanOptions options, GeodeticPoint target, int scans = 2, double? maneuverS = null, double? rollOffsetDeg = null) =>
        MultiScanModes.WideSwath(options, target, scans, maneuverS, rollOffsetDeg);

    /// <summary>A baseline scan with the timeline of its uplink, classification on board and downlink.</summary>
    public static Plan LowLatency(PlanOptions options, GeodeticPoint target, LatencyOptions? latency = null) =>
        LowLatencyMode.Plan(options, target, latency ?? new LatencyOptions());

    /// <summary>One scan along a path, from its first point to its last at a steady ground speed.</summary>
    public static Plan Dynamic(PlanOptions options, IReadOnlyList<GeodeticPoint> path, PathCurve curve = PathCurve.CatmullRom) =>
        DynamicMode.Plan(options, path, curve);

    /// <summary>One scan along the polynomial curve whose swath covers the most weight of targets.</summary>
    public static Plan Trace(PlanOptions options, IReadOnlyList<WeightedTarget> targets, TraceOptions? trace = null) =>
        TraceMode.Plan(options, targets, trace ?? new TraceOptions());

    /// <summary>A roll along a coast while a mirror sweeps across it. <see cref="PlanOptions.Scans"/> is not used.</summary>
    public static WhiskbroomPlan Whiskbroom(
        PlanOptions options, IReadOnlyList<GeodeticPoint> coast, WhiskbroomOptions? payload = null) =>
        WhiskbroomMode.Plan(options, coast, payload ?? new WhiskbroomOptions());
}
