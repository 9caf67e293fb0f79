using Pushbroom.Geometry;

namespace Pushbroom.Planning.Modes;

/// <summary>
/// Xu et al.'s imaging along targets. The best curve of each order is flown, and judged by what its slit really crosses.
/// </summary>
internal sealed class TraceMode(PlanDraft draft, IReadOnlyList<WeightedTarget> targets, TraceOptions trace, bool hasLines)
{
    public const int MostTargets = 1000;

    private readonly List<Candidate> candidates = [];
    private PushbroomException? failure;

    public static Plan Plan(PlanOptions options, IReadOnlyList<WeightedTarget> targets, TraceOptions trace)
    {
        var draft = new PlanDraft(CaptureMode.Trace, WithAnyLength(options), [.. targets.Select(target => target.Place)]);
        bool hasLines = options.Scans[0].Lines is not null;
        OptionException.ThrowIfOutside("The order of the curve", trace.Order ?? 1, 1, Polynomial.HighestOrder);
        foreach ((int row, WeightedTarget target) in targets.Index())
        {
            OptionException.ThrowIfOutside("The weight of a target", target.Weight, 0, 1e12);
            if (!string.IsNullOrWhiteSpace(target.Name))
            {
                draft.TargetNames[row] = target.Name;
            }
        }

        if (trace.ZeroPitch && hasLines)
        {
            throw new OptionException(
                "At zero pitch the orbit decides how long the scan takes", "Leave out the number of lines.");
        }

        return targets.Count <= MostTargets
            ? new TraceMode(draft, targets, trace, hasLines).Solve()
            : throw new PushbroomException(Invariant($"A trace takes at most {MostTargets} targets, not {targets.Count}."));
    }

    /// <summary>
    /// Until the curve gives the scan its length, a second's lines stand in. The usual 956 would outlast a pass at a low rate.
    /// </summary>
    private static PlanOptions WithAnyLength(PlanOptions options)
    {
        static int LinesInASecond(ScanSettings scan) => Math.Clamp((int)(scan.FramesPerSecond ?? 1), 1, 10_000);
        return options with
        {
            Scans = [.. options.Scans.Select(scan => scan with { Lines = scan.Lines ?? LinesInASecond(scan) })],
        };
    }

    private Plan Solve()
    {
        int needed = (trace.Order ?? 1) + 1;
        GeodeticPoint[] wanted = [.. targets.Where(target => target.Weight > 0).Select(target => target.Place).Distinct()];
        if (wanted.Length < needed)
        {
            throw new PushbroomException(Invariant(
                $"Too few targets: a curve of order {needed - 1} needs {needed} different ones, and there are {wanted.Length}."));
        }

        GeodeticPoint centre = Passes.Central(wanted);
        Instant culmination = draft.PassOver(centre).Culmination;
        List<AbeamTarget> inReach = InReach(culmination, needed);
        var alongTrack = new TraceMap(Wgs84.ToEarth(centre), Viewpoint.At(draft.Orbit, culmination).AheadEarth);
        TryOrders([alongTrack.AlongSpreadOf(inReach), alongTrack], inReach, culmination);
        if (candidates.Count == 0)
        {
            throw failure ?? new PushbroomException(
                "No curve through the targets can be swept: each doubles back or bends too sharply.");
        }

        Candidate best = candidates
            .OrderByDescending(candidate => trace.KeepsLimits && candidate.KeepsLimits)
            .ThenByDescending(candidate => candidate.Weight)
            .ThenByDescending(candidate => candidate.KeepsLimits)
            .First();
        Describe(best, inReach);
        return draft.Finish(best.Sketch);
    }

    private List<AbeamTarget> InReach(Instant culmination, int needed)
    {
        var inReach = new List<AbeamTarget>();
        var rows = new List<int>();
        foreach ((int row, WeightedTarget target) in targets.Index().Where(entry => entry.Item.Weight > 0))
        {
            Vector3D earthM = Wgs84.ToEarth(target.Place);
            if (Passes.TimeAtPitch(draft.Orbit, earthM, culmination) is { } abeam)
            {
                inReach.Add(new AbeamTarget(earthM, target.Weight, Viewpoint.At(draft.Orbit, abeam)));
            }
            else
            {
                rows.Add(row);
            }
        }

        if (rows.Count > 0)
        {
            string listed = TargetList.Of(rows.Take(10), draft.TargetNames) + (rows.Count > 10 ? " and more" : "");
            draft.Notes.Add(
                "targets-left-out",
                Invariant($"{rows.Count} of {targets.Count} targets are out of reach in the pass at {culmination.Brief()}, ")
                + $"beyond the horizon: rows {listed}, counting from 0.");
        }

        return inReach.Count >= needed
            ? inReach
            : throw draft.OutOfReach("Too few targets are left for a curve", draft.Notes[^1].Text);
    }

    private void TryOrders(TraceMap[] maps, List<AbeamTarget> inReach, Instant culmination)
    {
        SlitCamera camera = draft.Untimed[0].Camera;
        TraceFit[] fits = Array.ConvertAll(maps, map => new TraceFit([.. inReach.Select(target => map.Place(target, camera))]));
        var curves = new TraceCurve?[maps.Length];
        double allWeight = inReach.Sum(target => target.Weight);
        for (int order = 1; order <= Math.Min(trace.Order ?? Polynomial.HighestOrder, inReach.Count - 1); order++)
        {
            for (int map = 0; map < maps.Length; map++)
            {
                curves[map] = fits[map].Best(order, curves[map]) ?? curves[map];
                if (curves[map] is { } curve && (trace.Order is null ? curve.Shape.Order == order : trace.Order == order))
                {
                    Fly(curve.Shape.Order, maps[map].OnGround(curve), culmination);
                }
            }

            if (candidates.Exists(candidate => candidate.KeepsLimits && candidate.Weight >= allWeight))
            {
                return;
            }
        }
    }

    private void Fly(int order, GroundCurve curve, Instant around)
    {
        if (!(curve.LengthM > 0) || Passes.During(draft.Orbit, curve.Middle, around) is not { } pass)
        {
            return;
        }

        try
        {
            var flight = new TraceFlight(draft, curve, pass.Culmination);
            Plan sketch = (hasLines, trace.ZeroPitch) switch
            {
                (true, _) => curve.Sweep(draft, draft.Untimed[0], pass.Culmination),
                (_, true) => flight.AtZeroPitch(),
                _ => flight.AtSteadySpeed(),
            };
            candidates.Add(new Candidate(order, curve, sketch, sketch.Covered!.Sum(row => targets[row].Weight)));
        }
        catch (PushbroomException error)
        {
            // Another curve may still do. If none does, this is the cause to give.
            failure ??= error;
        }
    }

    private void Describe(Candidate best, List<AbeamTarget> inReach)
    {
        draft.Path = best.Curve.Outline();
        draft.Figures["order"] = best.Order;
        draft.Figures["targets"] = targets.Count;
        draft.Figures["targets_covered"] = best.Count;
        draft.Figures["targets_in_a_straight_strip"] = StraightStrip(inReach);
        draft.Figures["weight_covered_percent"] = 100 * best.Weight / targets.Sum(target => target.Weight);
        foreach (IGrouping<int, Candidate> group in candidates.GroupBy(candidate => candidate.Order))
        {
            draft.Figures[Invariant($"targets_at_order_{group.Key}")] = group.MaxBy(candidate => candidate.Weight)!.Count;
        }

        DescribePeaks(best.Sketch);
        ScanFigures scan = draft.Measured(best.Sketch).ScanFigures[0];
        if (scan.MeanGsdM - scan.MotionBlurM > 2 * Hypso.AlongTrackBlurM)
        {
            draft.Notes.Add(
                "coarse-lines",
                Invariant($"Lines lie {scan.MeanGsdM / 1000:F1} km apart, so a target that the slit crosses ")
                    + "may fall between two of them. Take more lines.");
        }

        if (!best.KeepsLimits)
        {
            Candidate? gentle = candidates.Where(candidate => candidate.KeepsLimits).MaxBy(candidate => candidate.Weight);
            draft.Notes.Add(
                "gentler-plan",
                gentle is null
                    ? "No curve that was tried keeps the limits. Leave out targets far from the track, or take another pass."
                    : Invariant($"Order {gentle.Order} keeps the limits and covers {gentle.Count} targets ")
                        + $"({TraceOptions.KeepLimitsKey}).");
        }
    }

    private void DescribePeaks(Plan sketch)
    {
        // The differences at the first two steps of the scan reach back into the running start.
        int firstStep = (int)(AttitudeSequence.RunningStartS / AttitudeSequence.StepS);
        double Peak(double[] series) => series.Skip(firstStep + 2).DefaultIfEmpty().Max(Math.Abs);
        foreach ((string axis, double[] angles) in ((string[])["roll", "pitch", "yaw"]).Zip(sketch.AngleSeriesDeg()))
        {
            double[] rates = PlanAngles.Derivative(angles);
            draft.Figures[$"peak_{axis}_deg"] = angles.Skip(firstStep).Max(angle => Math.Abs(Math.IEEERemainder(angle, 360)));
            draft.Figures[$"peak_{axis}_rate_deg_s"] = Peak(rates);
            draft.Figures[$"peak_{axis}_acceleration_deg_s2"] = Peak(PlanAngles.Derivative(rates));
        }
    }

    /// <summary>The targets in the best strip at a fixed roll, however long.</summary>
    private int StraightStrip(List<AbeamTarget> inReach)
    {
        double widthDeg = draft.Untimed[0].Camera.FieldOfViewDeg;
        double[] rollsDeg = [.. inReach.Select(target => target.RollDeg)];
        (double Weight, int Count) best = default;
        foreach (double edgeDeg in rollsDeg)
        {
            (double Weight, int Count) strip = default;
            for (int i = 0; i < rollsDeg.Length; i++)
            {
                bool isInside = rollsDeg[i] >= edgeDeg && rollsDeg[i] <= edgeDeg + widthDeg;
                strip = isInside ? (strip.Weight + inReach[i].Weight, strip.Count + 1) : strip;
            }

            best = strip.Weight > best.Weight ? strip : best;
        }

        return best.Count;
    }

    private sealed record Candidate(int Order, GroundCurve Curve, Plan Sketch, double Weight)
    {
        public int Count => Sketch.Covered!.Count;

        public bool KeepsLimits => Sketch.Check.Violations.Count == 0;
    }
}
