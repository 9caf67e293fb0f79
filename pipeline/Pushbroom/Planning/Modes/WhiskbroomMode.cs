using Pushbroom.Geometry;

namespace Pushbroom.Planning.Modes;

/// <summary>Du et al.'s imaging along a coast: the satellite rolls to follow it, and a mirror sweeps across it.</summary>
internal sealed class WhiskbroomMode(PlanDraft draft, WhiskbroomOptions payload)
{
    private const int MostStrips = 5000;
    private const int Probes = 24;
    private const double ShortestSweepS = 0.01;

    public static WhiskbroomPlan Plan(PlanOptions options, IReadOnlyList<GeodeticPoint> coast, WhiskbroomOptions payload)
    {
        payload.Validate();
        var draft = new PlanDraft(CaptureMode.Whiskbroom, options with { Scans = [new()] }, coast);
        int needed = (payload.Order ?? 1) + 1;
        if (coast.Count < needed)
        {
            throw new PushbroomException(Invariant(
                $"Too few points: a roll polynomial of order {needed - 1} needs {needed}, and the coast has {coast.Count}."));
        }

        return new WhiskbroomMode(draft, payload).Solve();
    }

    private WhiskbroomPlan Solve()
    {
        Instant culmination = draft.PassOver(Passes.Central(draft.Targets)).Culmination;
        AbeamPoint[] coast = [.. draft.Targets.Select(place => Abeam(place, culmination))];
        Instant first = coast.Min(point => point.Time).ToMillisecond();
        double spanS = coast.Max(point => point.Time) - first;
        Polynomial roll = new RollFit(draft, payload, coast, first).Solve();
        var mirror = new MirrorScan(draft.Orbit, payload, first, roll, draft.Facing(Rotation.Identity));
        Instant[] probes = [.. Enumerable.Range(0, Probes + 1).Select(probe => first + spanS * probe / Probes)];
        mirror = mirror with { ScanAngleDeg = 2 * probes.Max(time => HalfScanDeg(mirror, time)), SweepS = ShortestSweepS };
        if (!(mirror.ScanAngleDeg is > 0.01 and < 120))
        {
            throw PastHorizon(first);
        }

        mirror = mirror with { SweepS = mirror.ScanAngleDeg / (2 * payload.MirrorRateDegPerS) ?? SlowestSweepS(mirror, probes) };

        // The first and last points lie in the middle of a strip, or further in.
        double count = Math.Ceiling(spanS / mirror.PeriodS) + 1;
        if (count > MostStrips)
        {
            throw new PushbroomException(
                Invariant($"The coast would take {count} strips, and a plan holds at most {MostStrips}."));
        }

        Instant start = (first + (spanS - count * mirror.PeriodS) / 2).ToMillisecond();
        MirrorStrip[] strips =
            [.. Enumerable.Range(0, (int)count).Select(index => Strip(mirror, start, index, index == count - 1))];
        Plan sketch = draft.Sketch(culmination, [AsScan(mirror, strips)], mirror.BodyToLvlh);
        Describe(mirror, strips, sketch);
        return new WhiskbroomPlan(draft.Finish(sketch), mirror, strips, coast);
    }

    private AbeamPoint Abeam(GeodeticPoint place, Instant culmination)
    {
        Vector3D earthM = Wgs84.ToEarth(place);
        Instant time = Passes.TimeAtPitch(draft.Orbit, earthM, culmination) ?? throw draft.OutOfReach(
            $"{Passes.Describe(place)} is out of reach in the pass at {culmination.Brief()}: it lies beyond the horizon",
            "Leave out that part of the coast, or choose another pass.");
        return new AbeamPoint(time, RollDeg(Viewpoint.At(draft.Orbit, time), earthM));
    }

    private static double RollDeg(Viewpoint view, Vector3D earthM) => PlanAngles.PitchRollYaw(view.Point(earthM)).RollDeg;

    /// <summary>
    /// What the view must turn to reach the edge of the zone. A rolled satellite needs most on the side nearer to nadir.
    /// </summary>
    private double HalfScanDeg(MirrorScan mirror, Instant time)
    {
        Viewpoint view = Viewpoint.At(draft.Orbit, time);
        Vector3D centre = view.Ground(mirror.BodyToLvlh(time)) ?? throw PastHorizon(time);
        double AngleTo(int side)
        {
            Rotation aside = Rotation.FromRotationVector(view.AheadEarth * (side * payload.WidthKm * 500 / centre.Length));
            return Math.Abs(RollDeg(view, aside.Apply(centre)) - RollDeg(view, centre));
        }

        return Math.Max(AngleTo(-1), AngleTo(1));
    }

    private double SlowestSweepS(MirrorScan fastest, Instant[] probes)
    {
        // The margin covers what lies between the probes.
        double wanted = payload.OverlapPercent / 100 + 0.002;
        bool Overlaps(MirrorScan mirror) =>
            Array.TrueForAll(probes, time => mirror.LeastOverlap(time, 1) >= wanted && mirror.LeastOverlap(time, -1) >= wanted);

        bool IsBlind(Instant time) => double.IsNaN(fastest.LeastOverlap(time, 1) + fastest.LeastOverlap(time, -1));
        if (Array.FindAll(probes, IsBlind) is [var blind, ..])
        {
            throw PastHorizon(blind);
        }

        return Overlaps(fastest)
            ? Search.Edge(sweepS => Overlaps(fastest with { SweepS = sweepS }), ShortestSweepS, 60, 1e-4)
            : throw PushbroomException.Because(
                Invariant($"No mirror is fast enough: in a turnaround of {payload.TurnaroundS} s alone the satellite flies ")
                    + Invariant($"too far for strips to overlap by {payload.OverlapPercent}%"),
                "Shorten it, or widen the field of view.");
    }

    private MirrorStrip Strip(MirrorScan mirror, Instant scanStart, int index, bool isLast)
    {
        Instant start = scanStart + payload.TurnaroundS / 2 + index * mirror.PeriodS;
        int direction = index % 2 == 0 ? 1 : -1;
        MirrorView view = mirror.At(start, direction, 0.5);
        double yawDeg = view.Velocity(0, 0).DriftDeg;
        double overlap = isLast ? 0 : mirror.LeastOverlap(start, direction);
        DetectorMatch Match(int detector)
        {
            double xM = payload.HalfLineM * ((2.0 * detector + 1) / payload.Detectors - 1);
            ImageVelocity image = view.Velocity(xM, 0);
            return new DetectorMatch(
                1000 * xM, image.DriftDeg, image.DriftDeg - yawDeg, payload.PixelMicrometres / image.TotalMmPerS.Length);
        }

        return double.IsNaN(yawDeg + overlap) ? throw PastHorizon(start) : new MirrorStrip(
            start,
            start + mirror.SweepS,
            direction,
            mirror.RollDeg.At(view.Time - mirror.Origin),
            double.RadiansToDegrees(view.RollRadPerS),
            isLast ? double.NaN : 100 * overlap,
            yawDeg,
            [.. Enumerable.Range(0, payload.Detectors).Select(Match)]);
    }

    /// <summary>To the rest of the planner, the mirror is a slit as wide as its sweep that takes one line per strip.</summary>
    private PlannedScan AsScan(MirrorScan mirror, MirrorStrip[] strips)
    {
        double pixelTangent = payload.PixelM / payload.FocalLengthM;
        int samples = (int)Math.Ceiling(2 * Math.Tan(double.DegreesToRadians(mirror.ScanAngleDeg / 2)) / pixelTangent);
        var camera = new SlitCamera(samples, -pixelTangent * (samples - 1) / 2, pixelTangent);
        double lineTimeMs = strips.Min(strip => strip.Detectors.Min(detector => detector.LineTimeMs));
        return new PlannedScan(default, strips.Length, 1 / mirror.PeriodS, lineTimeMs, camera)
            .StartingAt(strips[0].Start - payload.TurnaroundS / 2)
            .Validated();
    }

    private void Describe(MirrorScan mirror, MirrorStrip[] strips, Plan sketch)
    {
        MirrorStrip middle = strips[(strips.Length - 1) / 2];
        MirrorView view = mirror.At(middle.Start, middle.Direction, 0.5);
        Vector3D lineOnGround = view.GroundEarthM(payload.HalfLineM, 0) - view.GroundEarthM(-payload.HalfLineM, 0);
        MirrorStrip worst = strips[..^1].MinBy(strip => strip.OverlapPercent)!;
        DetectorMatch[] detectors = [.. strips.SelectMany(strip => strip.Detectors)];
        Dictionary<string, double> figures = draft.Figures;
        figures["order"] = mirror.RollDeg.Order;
        figures["peak_roll_rate_deg_s"] = strips.Max(strip => Math.Abs(strip.RollRateDegPerS));
        figures["points"] = draft.Targets.Count;
        figures["points_covered"] = sketch.Covered!.Count;
        figures["strips"] = strips.Length;
        figures["strip_along_track_km"] = lineOnGround.Length / 1000;
        figures["scan_angle_deg"] = mirror.ScanAngleDeg;
        figures["mirror_rate_deg_s"] = mirror.ScanAngleDeg / mirror.SweepS / 2;
        figures["sweep_s"] = mirror.SweepS;
        figures["turnaround_s"] = payload.TurnaroundS;
        figures["least_overlap_percent"] = worst.OverlapPercent;
        figures["overlap_at_the_centre_percent"] = 100 * mirror.Overlap(middle.Start, middle.Direction, 0.5);
        figures["peak_yaw_deg"] = strips.Max(strip => Math.Abs(strip.YawDeg));
        figures["peak_detector_tilt_deg"] = detectors.Max(detector => Math.Abs(detector.TiltDeg));
        figures["shortest_line_time_ms"] = detectors.Min(detector => detector.LineTimeMs);
        figures["longest_line_time_ms"] = detectors.Max(detector => detector.LineTimeMs);
        if (payload.OverlapPercent - worst.OverlapPercent is > 0 and var shortfall)
        {
            draft.Notes.Add(
                "overlap-too-small",
                Invariant(
                    $"The overlap falls to {worst.OverlapPercent:F1}% at {worst.Start.Brief()}, {shortfall:F1} points ")
                    + Invariant($"under the limit of {payload.OverlapPercent}%. Use a faster mirror."));
        }

        if (sketch.Check.MaxRateDegPerS > draft.Limits.RateDegPerS)
        {
            draft.Notes.Add(
                "coast-too-fast",
                "The coast runs across the track faster than the roll can follow. Widen the zone, or split the coast.");
        }

        if (draft.Targets.Count - sketch.Covered.Count is > 0 and var missed)
        {
            draft.Notes.Add(
                "targets-left-out",
                Invariant(
                    $"{missed} of {draft.Targets.Count} points lie outside the zone: the coast doubles back or bends ")
                    + "more than the roll follows. Widen the zone, raise the order, or split the coast.");
        }
    }

    private PushbroomException PastHorizon(Instant time) => draft.OutOfReach(
        $"The zone is out of reach at {time.Brief()}: the mirror would look past the horizon",
        "Narrow it, or choose a higher pass.");
}
