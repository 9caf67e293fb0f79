using Pushbroom.Geometry;

namespace Pushbroom.Planning.Modes;

/// <summary>Langer et al.'s modes 2 to 4, for two scans or more.</summary>
internal static class MultiScanModes
{
    private const double DefaultOverlap = 0.1;

    public static Plan MultiTarget(PlanOptions options, IReadOnlyList<GeodeticPoint> targets, double? maneuverS)
    {
        if (targets.Count < 2)
        {
            throw new OptionException(Invariant($"Too few targets: multi-target needs two or more, not {targets.Count}."));
        }

        var draft = new PlanDraft(CaptureMode.MultiTarget, options, targets, targets.Count);
        Instant first = draft.PassOver(targets[0]).Culmination;
        double[] peaksS = new double[targets.Count];
        for (int i = 1; i < targets.Count; i++)
        {
            Pass pass = Passes.During(draft.Orbit, targets[i], first + peaksS[i - 1]) ?? throw PushbroomException.Because(
                $"{Passes.Describe(targets[i])} is out of reach in the pass over {Passes.Describe(targets[0])} "
                    + $"at {first.Brief()}",
                "Plan it on its own, or choose another pass.");
            peaksS[i] = pass.Culmination - first;
        }

        if (peaksS[^1] < -10)
        {
            draft.Notes.Add(
                "against-flight",
                "The targets are listed against the direction of flight. The other order needs smaller angles and turns.");
        }

        // Targets far apart are each best seen near their own culmination.
        double scanningS =
            draft.Untimed.Sum(scan => scan.DurationS) - (draft.Untimed[0].DurationS + draft.Untimed[^1].DurationS) / 2;
        var train = new ScanTrain(draft, first + peaksS.Average(), [.. targets.Select(Wgs84.ToEarth)]);
        return train.Timed(maneuverS, leastS: (peaksS[^1] - scanningS) / (targets.Count - 1)).Finish();
    }

    public static Plan MultiAngle(PlanOptions options, GeodeticPoint target, int scans, double? maneuverS) =>
        Repeated(CaptureMode.MultiAngle, options, target, scans).Timed(maneuverS).Finish();

    public static Plan WideSwath(PlanOptions options, GeodeticPoint target, int scans, double? maneuverS, double? rollOffsetDeg)
    {
        OptionException.ThrowIfOutside("The roll offset in degrees", rollOffsetDeg ?? 0, -45, 45);
        ScanTrain train = Repeated(CaptureMode.WideSwath, options, target, scans);
        PlanDraft draft = train.Draft;
        double widestDeg = draft.Untimed.Max(scan => scan.Camera.FieldOfViewDeg) / 2;
        train = (train with { RollOffsetDeg = rollOffsetDeg ?? widestDeg }).Timed(maneuverS);
        bool Overlaps(double offsetDeg) => Across(train with { RollOffsetDeg = offsetDeg }).Overlap >= DefaultOverlap;
        train = train with { RollOffsetDeg = rollOffsetDeg ?? Search.Edge(Overlaps, 0, widestDeg, 1e-5) };

        (double swathM, double overlap, double overlapM) = Across(train);
        draft.Figures["roll_offset_deg"] = train.RollOffsetDeg;
        draft.Figures["swath_km"] = swathM / 1000;
        draft.Figures["least_overlap_percent"] = 100 * overlap;
        if (overlap < 0)
        {
            draft.Notes.Add(
                "gap-between-scans",
                Invariant($"The scans leave a gap of {-overlapM / 1000:F1} km. Use a smaller roll offset or a wider camera."));
        }

        return train.Finish();
    }

    private static ScanTrain Repeated(CaptureMode mode, PlanOptions options, GeodeticPoint target, int scans)
    {
        OptionException.ThrowIfOutside("The number of scans", scans, 2, PlanDraft.MostScans);
        var draft = new PlanDraft(mode, options, [target], scans);
        return new ScanTrain(draft, draft.PassOver(target).Culmination, [.. Enumerable.Repeat(Wgs84.ToEarth(target), scans)]);
    }

    /// <summary>
    /// The whole width at the target, and the least overlap of neighbours, as a part of the narrower and in metres.
    /// </summary>
    private static (double SwathM, double Overlap, double OverlapM) Across(ScanTrain train)
    {
        Vector3D targetM = train.AimsEarthM[0];
        Vector3D side = Wgs84.Up(targetM).Cross(Viewpoint.At(train.Draft.Orbit, train.Centre).AheadEarth).Normalized();
        var spans = new (double FromM, double ToM)[train.Count];
        for (int i = 0; i < spans.Length; i++)
        {
            PlannedScan scan = train.Scan(i);
            LinePose pose = Viewpoint.At(train.Draft.Orbit, scan.Middle).Pose(train.Attitude(i));
            double EdgeM(double sample) => side.Dot(ScanFigures.Ground(pose, scan.Camera.TangentAt(sample)) - targetM);
            (double first, double last) = (EdgeM(-0.5), EdgeM(scan.Camera.Samples - 0.5));
            spans[i] = (Math.Min(first, last), Math.Max(first, last));
        }

        (double Part, double Metres) least = (1, 0);
        foreach (((double FromM, double ToM) a, (double FromM, double ToM) b) in spans.Zip(spans.Skip(1)))
        {
            double sharedM = Math.Min(a.ToM, b.ToM) - Math.Max(a.FromM, b.FromM);
            double part = sharedM / Math.Min(a.ToM - a.FromM, b.ToM - b.FromM);
            least = part < least.Part ? (part, sharedM) : least;
        }

        return (spans.Max(span => span.ToM) - spans.Min(span => span.FromM), least.Part, least.Metres);
    }
}
