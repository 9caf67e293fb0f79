using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>What a mode has worked out so far, and the steps that all modes share to make a plan of it.</summary>
internal sealed class PlanDraft
{
    public const int MostScans = 12;
    public const int MostPlaces = 5000;

    private static readonly Rotation HalfTurn = new(0, 0, 0, 1);

    private readonly CaptureMode mode;
    private readonly PlanOptions options;

    public PlanDraft(CaptureMode mode, PlanOptions options, IReadOnlyList<GeodeticPoint> targets, int scans = 1)
    {
        OptionException.ThrowIfOutside("The number of scans", scans, 1, MostScans);
        OptionException.ThrowIfOutside("The number of points", targets.Count, 0, MostPlaces);
        if (options.Scans.Count != 1 && options.Scans.Count != scans)
        {
            string count = scans == 1 ? "1 scan" : Invariant($"{scans} scans");
            throw new OptionException(Invariant($"The camera has {options.Scans.Count} settings, but this plan has {count}."));
        }

        (this.mode, this.options, Targets) = (mode, options, targets);
        Limits = options.Limits.Validated();
        Untimed = [.. Enumerable.Range(0, scans).Select(scan => options.Scans[scan % options.Scans.Count].ToScan())];
        Passes.Validate(options.Near);
        foreach (GeodeticPoint target in targets)
        {
            Passes.Validate(target);
        }
    }

    public Orbit Orbit => options.Orbit;

    public PlanLimits Limits { get; }

    public IReadOnlyList<GeodeticPoint> Targets { get; }

    /// <summary>The scans as the options ask for them, still without their times.</summary>
    public IReadOnlyList<PlannedScan> Untimed { get; }

    public IReadOnlyList<GeodeticPoint> Path { get; set; } = [];

    public Dictionary<string, double> Figures { get; } = [];

    public List<PlanEvent> Events { get; } = [];

    public List<string> Notes { get; } = [];

    public Pass PassOver(GeodeticPoint place) => Passes.Nearest(Orbit, place, options.Near);

    /// <summary>The attitude, turned about the boresight if the plan is flown backwards.</summary>
    public Rotation Facing(Rotation bodyToLvlh) => options.Backwards ? bodyToLvlh * HalfTurn : bodyToLvlh;

    /// <summary>The pointing routine, for a point that must be in sight.</summary>
    public Rotation Point(Instant time, Vector3D targetEarthM, Vector3D? scanDirectionEarth = null)
    {
        Viewpoint view = Viewpoint.At(Orbit, time);
        return view.ElevationDeg(targetEarthM) > 0
            ? Facing(view.Point(targetEarthM, scanDirectionEarth))
            : throw new PushbroomException(
                $"{Passes.Describe(Wgs84.ToGeodetic(targetEarthM))} is out of reach at {time.Brief()}, when it would be scanned: "
                + "it lies beyond the horizon. Choose a higher pass, points closer together, or shorter scans and turns.");
    }

    /// <summary>The plan, not yet measured: cheap enough to make for each of many candidates.</summary>
    public Plan Sketch(Instant culmination, IReadOnlyList<PlannedScan> scans, Func<Instant, Rotation> bodyToLvlh)
    {
        OptionException.ThrowIfOutside(
            "The length of the plan in seconds", scans[^1].End - scans[0].Start, 0, PlannedScan.LongestPlanS);
        return Assemble(culmination, scans, AttitudeSequence.Fly(scans[0].Start, scans[^1].End, bodyToLvlh), []);
    }

    /// <summary>The sketch, measured, with the figures, events and notes gathered by now.</summary>
    public Plan Finish(Plan sketch) =>
        Assemble(sketch.Culmination, sketch.Scans, sketch.Sequence, [.. Cautions(sketch)]).Verified();

    private Plan Assemble(Instant culmination, IReadOnlyList<PlannedScan> scans, AttitudeSequence sequence, string[] cautions)
    {
        List<PlanEvent> timeline = [new(sequence.Start, "Running start"), new(culmination.ToMillisecond(), "Culmination")];
        for (int i = 0; i < scans.Count; i++)
        {
            string name = scans.Count == 1 ? "Scan" : Invariant($"Scan {i + 1}");
            timeline.Add(new PlanEvent(scans[i].Start, $"{name} starts"));
            timeline.Add(
                new PlanEvent(scans[i].End.ToMillisecond(), i + 1 < scans.Count ? $"{name} ends, turn starts" : $"{name} ends"));
        }

        return new Plan
        {
            Mode = mode,
            Orbit = Orbit,
            Culmination = culmination.ToMillisecond(),
            Targets = Targets,
            Path = Path,
            Scans = scans,
            Sequence = sequence,
            Limits = Limits,
            Timeline = [.. timeline.Concat(Events).OrderBy(step => step.Time.UnixSeconds)],
            Figures = new Dictionary<string, double>(Figures),
            Notes = [.. Notes, .. cautions],
        };
    }

    private IEnumerable<string> Cautions(Plan plan)
    {
        if (Orbit.EpochWarning(plan.Culmination) is { } stale)
        {
            yield return stale;
        }

        if ((plan.Culmination - options.Near) / 3600 is var hours && Math.Abs(hours) > 1)
        {
            yield return Invariant(
                $"The nearest pass is {Math.Abs(hours):F1} hours {(hours > 0 ? "after" : "before")} the time asked for.");
        }

        if (plan.ScanFigures.Min(scan => scan.SunElevationDeg) is < 0 and var sunDeg)
        {
            yield return Invariant(
                $"It is night: the Sun is {-sunDeg:F1}° below the horizon. 'pushbroom passes' lists other passes.");
        }

        if (plan.ScanFigures.Any(scan => double.IsNaN(scan.SwathKm)))
        {
            yield return "The slit reaches past the horizon, and the footprint is cut there.";
        }

        if (options.Scans.FirstOrDefault(scan => scan.FramesPerSecond > scan.FastestFramesPerSecond) is { } fast)
        {
            yield return Invariant(
                $"With {fast.Camera.Samples} samples HYPSO takes at most {fast.FastestFramesPerSecond} frames a second.");
        }
    }
}
