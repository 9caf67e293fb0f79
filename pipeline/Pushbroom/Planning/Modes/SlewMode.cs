using Pushbroom.Geometry;

namespace Pushbroom.Planning.Modes;

/// <summary>
/// Langer et al.'s mode 1: a steady turn about LVLH y, with the roll that puts the target in the middle of the scan.
/// </summary>
internal static class SlewMode
{
    public static Plan Plan(PlanOptions options, GeodeticPoint target, SlewGoal goal)
    {
        var draft = new PlanDraft(CaptureMode.Slew, options, [target]);
        Instant culmination = draft.PassOver(target).Culmination;
        Vector3D targetM = Wgs84.ToEarth(target);
        double middleDeg = goal.Angles is var (first, last) ? (first + last) / 2 : 0;
        Instant middle = Passes.TimeAtPitch(draft.Orbit, targetM, culmination, middleDeg) ?? throw draft.OutOfReach(
            Invariant(
                $"{Passes.Describe(target)} is out of reach at a pitch of {middleDeg:0.#}°: it lies beyond the horizon then"));
        PlannedScan scan = draft.Untimed[0].CentredOn(middle);
        Rotation atMiddle = draft.Point(scan.Middle, targetM);

        Func<Instant, Rotation> Slew(double halfSweepDeg) =>
            time =>
                Rotation.AboutY(double.DegreesToRadians(halfSweepDeg) * (scan.Middle - time) / (scan.DurationS / 2)) * atMiddle;

        double halfDeg = goal.Angles is var (start, end)
            ? (start - end) / 2
            : HalfSweepFor(goal, half => ScanFigures.TraceLengthM(draft.Orbit, scan, Slew(half)), draft);
        Plan sketch = draft.Measured(draft.Sketch(culmination, [scan], Slew(halfDeg)));
        double gain = sketch.ExpectedSnrGain;
        draft.Figures["start_pitch_deg"] = middleDeg + halfDeg;
        draft.Figures["end_pitch_deg"] = middleDeg - halfDeg;
        draft.Figures["pitch_rate_deg_s"] = -2 * halfDeg / scan.DurationS;
        draft.Figures["lines_per_baseline_line"] = gain * gain;

        // Only whole lines can be binned, so this is what a comparison with a baseline will measure.
        double binLines = Math.Max(1, Math.Round(gain * gain));
        draft.Figures["lines_to_bin"] = binLines;
        draft.Figures["gain_after_binning"] = Math.Sqrt(binLines);
        Advise(draft, sketch, halfDeg);
        return draft.Finish(sketch);
    }

    private static void Advise(PlanDraft draft, Plan sketch, double halfDeg)
    {
        double backward = BackwardShare(sketch, sketch.Scans[0]);
        if (backward == 1)
        {
            draft.Notes.Add(
                "scan-reverses",
                "The pitch outruns the satellite, so the boresight moves backwards over the ground. Use smaller angles.");
        }
        else if (backward > 0)
        {
            draft.Notes.Add(
                "scan-folds",
                Invariant($"The boresight moves backwards for {100 * backward:F0}% of the scan, so the image folds over itself ")
                + "and its area and gain are not to be trusted. Use smaller angles or less gain.");
        }
        else if (halfDeg < 0)
        {
            draft.Notes.Add(
                "pitch-rises",
                "The pitch rises, which lengthens the scan and lowers the SNR. A slew starts ahead, as in 10,-10.");
        }
    }

    private static double HalfSweepFor(SlewGoal goal, Func<double, double> lengthM, PlanDraft draft)
    {
        double fixedM = lengthM(0);
        if (double.IsNaN(fixedM))
        {
            throw draft.OutOfReach(
                "The target is out of reach: the camera looks past the horizon",
                "Choose a higher pass.");
        }

        double wantedM = goal.WantedGain is { } gain ? fixedM / (gain * gain) : 1000 * goal.WantedLengthKm!.Value;
        if (wantedM > fixedM)
        {
            throw PushbroomException.Because(
                Invariant($"Even without a slew this scan is only {fixedM / 1000:F1} km long, not {wantedM / 1000} km"),
                "Take more lines.");
        }

        // The Earth turns sideways under the slit, so no slew brings the scan to a standstill.
        double Shortness(double half) => lengthM(half) is var metres and > 0 ? -metres : -1e9 * (1 + half);
        double slowestDeg = Search.Peak(Shortness, 0, SlewGoal.SteepestPitchDeg, 1e-3);
        double shortestM = lengthM(slowestDeg);
        if (wantedM < shortestM && goal.WantedGain is not null)
        {
            throw draft.OutOfReach(
                Invariant($"No slew gains {goal.WantedGain} in this pass: the most is {Math.Sqrt(fixedM / shortestM):F2}, ")
                + Invariant($"from {slowestDeg:F1}° ahead"));
        }

        if (wantedM < shortestM)
        {
            draft.Notes.Add("length-out-of-reach", Invariant($"No slew makes this scan shorter than {shortestM / 1000:F1} km."));
        }

        return Search.Edge(half => lengthM(half) >= wantedM, 0, slowestDeg, 1e-6);
    }

    /// <summary>The share of the scan in which the boresight moves against the flight.</summary>
    private static double BackwardShare(Plan plan, PlannedScan scan)
    {
        const int Pieces = 50;
        Vector3D ahead = Viewpoint.At(plan.Orbit, scan.Middle).AheadEarth;
        double AheadM(int piece) => ScanFigures.Ground(plan.PoseAt(scan.Start + scan.DurationS * piece / Pieces), 0).Dot(ahead);
        return Enumerable.Range(0, Pieces).Count(piece => AheadM(piece + 1) < AheadM(piece)) / (double)Pieces;
    }
}
