using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>What a mode has worked out so far, and the steps that all modes share to make a plan of it.</summary>
internal sealed class PlanDraft
{
    public const int MostScans = 12;
    public const int MostPlaces = 5000;

    // Further off nadir, a pixel is more than twice as wide.
    private const double GoodOffNadirDeg = 45;

    private static readonly Rotation HalfTurn = new(0, 0, 0, 1);

    private readonly CaptureMode mode;
    private readonly PlanOptions options;
    private (GeodeticPoint Place, Pass Pass)? chosen;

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

    public Dictionary<int, string> TargetNames { get; } = [];

    /// <summary>The scans as the options ask for them, still without their times.</summary>
    public IReadOnlyList<PlannedScan> Untimed { get; }

    public IReadOnlyList<GeodeticPoint> Path { get; set; } = [];

    public Dictionary<string, double> Figures { get; } = [];

    public List<PlanEvent> Events { get; } = [];

    public List<Warning> Notes { get; } = [];

    /// <summary>The pass to fly. It is remembered, to name a better one if it turns out too low or too dark.</summary>
    public Pass PassOver(GeodeticPoint place)
    {
        chosen = (place, Passes.Nearest(Orbit, place, options.Near));
        return chosen.Value.Pass;
    }

    /// <summary>The error for what lies beyond the horizon, naming a low pass or an old orbit as its cause.</summary>
    public PushbroomException OutOfReach(string cause, string remedy = "")
    {
        List<string?> sentences = [remedy];
        if (chosen?.Pass.OffNadirDeg is > GoodOffNadirDeg and var angleDeg)
        {
            sentences.AddRange(Invariant($"This pass is {angleDeg:F0}° off nadir at best."), BetterPass());
        }

        sentences.Add(Orbit.EpochWarning(options.Near));
        return PushbroomException.Because(cause, string.Join(' ', sentences.Where(text => !string.IsNullOrEmpty(text))));
    }

    /// <summary>The attitude, turned about the boresight if the plan is flown backwards.</summary>
    public Rotation Facing(Rotation bodyToLvlh) => options.Backwards ? bodyToLvlh * HalfTurn : bodyToLvlh;

    /// <summary>The pointing routine, for a point that must be in sight.</summary>
    public Rotation Point(Instant time, Vector3D targetEarthM, Vector3D? scanDirectionEarth = null)
    {
        Viewpoint view = Viewpoint.At(Orbit, time);
        return view.ElevationDeg(targetEarthM) > 0
            ? Facing(view.Point(targetEarthM, scanDirectionEarth))
            : throw OutOfReach(
                $"{Passes.Describe(Wgs84.ToGeodetic(targetEarthM))} is out of reach at {time.Brief()}, when it would be scanned: "
                    + "it lies beyond the horizon",
                "Choose a higher pass, points closer together, or shorter scans and turns.");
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
        Assemble(sketch.Culmination, sketch.Scans, sketch.Sequence, [.. Cautions(Measured(sketch))]).Verified();

    /// <summary>The sketch, once its scans are known to stay on the Earth.</summary>
    public Plan Measured(Plan sketch)
    {
        try
        {
            return sketch.Verified();
        }
        catch (PushbroomException error)
        {
            throw OutOfReach(error.Cause, error.Remedy);
        }
    }

    /// <summary>
    /// A sentence that names the nearest pass by day within the off-nadir limit, unless the chosen one is such.
    /// </summary>
    private string? BetterPass()
    {
        const double ReachS = 4 * Instant.SecondsPerDay;
        bool IsGood(Pass pass) => pass.OffNadirDeg <= Math.Min(Limits.OffNadirDeg, GoodOffNadirDeg) && pass.SunElevationDeg > 0;
        if (chosen is not var (place, flown) || IsGood(flown))
        {
            return null;
        }

        try
        {
            Pass? better = Passes.Culminating(Orbit, place, options.Near - ReachS, options.Near + ReachS)
                .Where(IsGood)
                .MinBy(pass => Math.Abs(pass.Culmination - options.Near));
            return better is null
                ? null
                : $"Try {PlanOptions.NearKey} {better.Culmination.Brief()}: "
                    + Invariant($"by day, and {better.OffNadirDeg:F0}° off nadir.");
        }
        catch (PushbroomException)
        {
            // The orbit decays within those days, which is no fault of this plan.
            return null;
        }
    }

    private Plan Assemble(Instant culmination, IReadOnlyList<PlannedScan> scans, AttitudeSequence sequence, Warning[] cautions)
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
            TargetNames = TargetNames,
            Path = Path,
            Scans = scans,
            Sequence = sequence,
            Limits = Limits,
            Timeline = [.. timeline.Concat(Events).OrderBy(step => step.Time.UnixSeconds)],
            Figures = new Dictionary<string, double>(Figures),
            Notes = [.. options.InputWarnings, .. Notes, .. cautions],
        };
    }

    private IEnumerable<Warning> Cautions(Plan plan)
    {
        if (Orbit.StaleAt(plan.Culmination) is { } stale)
        {
            yield return stale;
        }

        if ((plan.Culmination - options.Near) / 3600 is var hours && Math.Abs(hours) > 1)
        {
            yield return new Warning(
                "distant-pass",
                Invariant(
                    $"The nearest pass is {Math.Abs(hours):F1} hours {(hours > 0 ? "after" : "before")} the time asked for."));
        }

        double sunDeg = plan.ScanFigures.Min(scan => scan.SunElevationDeg);
        if (sunDeg < 0)
        {
            yield return new Warning(
                "night",
                Invariant($"It is night: the Sun is {-sunDeg:F1}° below the horizon. ")
                    + (BetterPass() ?? "'pushbroom passes' lists other passes."));
        }
        else if (chosen?.Pass.OffNadirDeg > Limits.OffNadirDeg && BetterPass() is { } better)
        {
            yield return new Warning("low-pass", $"This pass is low. {better}");
        }

        if (plan.ScanFigures.Any(scan => double.IsNaN(scan.SwathKm)))
        {
            yield return new Warning("past-horizon", "The slit reaches past the horizon, and the footprint is cut there.");
        }

        if (options.Scans.FirstOrDefault(scan => scan.FramesPerSecond > scan.FastestFramesPerSecond) is { } fast)
        {
            yield return new Warning(
                "frame-rate-too-high",
                Invariant(
                    $"With {fast.Camera.Samples} samples HYPSO takes at most {fast.FastestFramesPerSecond} frames a second."));
        }
    }
}
