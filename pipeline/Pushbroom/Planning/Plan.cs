using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>The ways to fly a capture.</summary>
public enum CaptureMode
{
    /// <summary>One scan at a fixed attitude.</summary>
    Baseline,

    /// <summary>One scan, slowed by pitching back at a steady rate.</summary>
    Slew,

    /// <summary>A scan of each of several targets in one pass.</summary>
    MultiTarget,

    /// <summary>Several scans of one target.</summary>
    MultiAngle,

    /// <summary>Several scans side by side.</summary>
    WideSwath,

    /// <summary>A baseline scan, tasked, classified and sent down as soon as a ground station allows.</summary>
    LowLatency,

    /// <summary>One scan along a ground path.</summary>
    Dynamic,

    /// <summary>One scan along a curve fitted through targets.</summary>
    Trace,

    /// <summary>
    /// A roll along a coast while a mirror sweeps across it. Each line of its one scan is a sweep of the mirror.
    /// </summary>
    Whiskbroom,
}

/// <summary>Something that happens at a time in a plan.</summary>
/// <param name="Time">When.</param>
/// <param name="Name">What, in a few words.</param>
public readonly record struct PlanEvent(Instant Time, string Name);

/// <summary>A maneuver, with all that is needed to fly it, to simulate it, or to judge how it was flown.</summary>
public sealed class Plan
{
    internal Plan()
    {
    }

    /// <summary>How it is flown.</summary>
    public CaptureMode Mode { get; internal init; }

    /// <summary>The satellite's orbit.</summary>
    public Orbit Orbit { get; internal init; } = null!;

    /// <summary>When the satellite stands highest over the target, or the mean of that over several.</summary>
    public Instant Culmination { get; internal init; }

    /// <summary>The targets, the control points of a path, or the points of a coast.</summary>
    public IReadOnlyList<GeodeticPoint> Targets { get; internal init; } = [];

    /// <summary>The names of those <see cref="Targets"/> that have one, by their index.</summary>
    public IReadOnlyDictionary<int, string> TargetNames { get; internal init; } = new Dictionary<int, string>();

    /// <summary>In order of time.</summary>
    public IReadOnlyList<PlannedScan> Scans { get; internal init; } = [];

    /// <summary>The commanded attitude at 4 Hz, from 30 s before the first scan to the end of the last.</summary>
    public AttitudeSequence Sequence { get; internal init; } = null!;

    /// <summary>What the plan is checked against.</summary>
    public PlanLimits Limits { get; internal init; } = null!;

    /// <summary>The timeline, in order.</summary>
    public IReadOnlyList<PlanEvent> Timeline { get; internal init; } = [];

    /// <summary>The figures that belong to the mode, by their JSON keys, such as <c>swath_km</c>.</summary>
    public IReadOnlyDictionary<string, double> Figures { get; internal init; } = null!;

    /// <summary>What the user should know, apart from broken limits.</summary>
    internal IReadOnlyList<Warning> Notes { get; init; } = [];

    /// <summary>The curve that the boresight follows, where the mode has one.</summary>
    public IReadOnlyList<GeodeticPoint> Path { get; internal init; } = [];

    /// <summary>
    /// The indices of the <see cref="Targets"/> that the slit crosses; null for a path, whose points are no targets.
    /// </summary>
    public IReadOnlyList<int>? Covered => Mode == CaptureMode.Dynamic ? null : field ??= Coverage.Of(this);

    /// <summary>What each scan sees.</summary>
    public IReadOnlyList<ScanFigures> ScanFigures => field ??= [.. Scans.Select(scan => Planning.ScanFigures.Of(this, scan))];

    /// <summary>The gain in SNR over a baseline capture, after binning to its GSD or stacking, where noise is random.</summary>
    public double ExpectedSnrGain =>
        Mode == CaptureMode.MultiAngle ? Math.Sqrt(Scans.Count) : ScanFigures.Average(scan => scan.ExpectedSnrGain);

    /// <summary>The peaks of rate, acceleration and off-nadir angle, and the limits that they break.</summary>
    public LimitCheck Check => field ??= LimitCheck.Of(this);

    /// <summary>The broken limits, and whatever else the user should know.</summary>
    public IReadOnlyList<string> Warnings => TypedWarnings.Texts();

    /// <summary>The same warnings, each with its kind.</summary>
    public IReadOnlyList<Warning> TypedWarnings =>
        [.. Check.Violations.Select(violation => new Warning("limit-broken", violation.ToString())), .. Notes];

    /// <summary>The commanded attitude at any time; see <see cref="AttitudeSequence.At"/>.</summary>
    public Rotation BodyToLvlhAt(Instant time) => Sequence.At(time);

    /// <summary>The commanded attitude at any time, as telemetry would give it.</summary>
    public Rotation BodyToTemeAt(Instant time) => Frames.LvlhToTeme(Orbit.StateAt(time)) * BodyToLvlhAt(time);

    /// <summary>
    /// Measures the scans now, so that one that leaves the Earth fails where the plan is made and not where it is used.
    /// </summary>
    internal Plan Verified()
    {
        _ = ScanFigures;
        return this;
    }

    /// <summary>The places under the satellite between two times.</summary>
    internal GeodeticPoint[] GroundTrack(Instant from, Instant until)
    {
        const int Pieces = 40;
        GeodeticPoint Under(int i) =>
            Wgs84.ToGeodetic(Orbit.PositionEarthM(from + (until - from) * i / Pieces)) with { HeightM = 0 };
        return [.. Enumerable.Range(0, Pieces + 1).Select(Under)];
    }

    /// <summary>The camera in the Earth-fixed frame.</summary>
    internal LinePose PoseAt(Instant time) => Viewpoint.At(Orbit, time).Pose(BodyToLvlhAt(time));
}

/// <summary>The names of the modes on the command line and in files.</summary>
internal static class CaptureModes
{
    public static IReadOnlyList<string> Names { get; } =
        ["baseline", "slew", "multi-target", "multi-angle", "wide-swath", "low-latency", "dynamic", "trace", "whiskbroom"];

    public static string Name(this CaptureMode mode) => Names[(int)mode];
}
