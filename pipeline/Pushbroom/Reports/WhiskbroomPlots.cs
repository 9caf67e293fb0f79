using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Reports;

/// <summary>The plots of Du et al.'s figures 2 and 4.</summary>
internal sealed class WhiskbroomPlots(WhiskbroomPlan plan)
{
    private const string TimeLabel = "seconds from the start of the scan";

    private Instant Start => plan.Plan.Scans[0].Start;

    public Plot[] All() =>
    [
        Strips(),
        Field(),
        Roll(),
        PerStrip("Least overlap with the next strip", "percent", strip => strip.OverlapPercent),
        PerStrip("Yaw of the detectors: the drift angle at the centre", "degrees", strip => strip.YawDeg),
        PerStrip("Line time of the middle detector", "µs", strip => 1000 * strip.Detectors[strip.Detectors.Count / 2].LineTimeMs),
        Tilts(),
    ];

    private Plot Roll() => new Plot("Roll", TimeLabel, "degrees")
        .Curve(
            Invariant($"Polynomial of order {plan.Mirror.RollDeg.Order}"),
            [.. plan.Strips.Select(MiddleS)],
            [.. plan.Strips.Select(strip => strip.RollDeg)])
        .Curve(
            "Coast",
            [.. plan.Coast.Select(point => point.Time - Start)],
            [.. plan.Coast.Select(point => point.RollDeg)],
            Stroke.Dots);

    private Plot PerStrip(string title, string unit, Func<MirrorStrip, double> value)
    {
        var plot = new Plot(title, TimeLabel, unit);
        foreach (IGrouping<int, MirrorStrip> way in plan.Strips.GroupBy(strip => strip.Direction))
        {
            plot.Curve(
                way.Key > 0 ? "Sweeps to the left" : "Sweeps to the right", [.. way.Select(MiddleS)], [.. way.Select(value)]);
        }

        return plot;
    }

    private Plot Strips()
    {
        const int Shown = 10;
        const int Pieces = 8;
        var map = new PlanMap(plan.Plan);
        MirrorStrip[] strips = [.. plan.Strips.Skip((plan.Strips.Count - Shown) / 2).Take(Shown)];
        Plot plot = map.Empty(Invariant($"The middle {strips.Length} of {plan.Strips.Count} strips"));
        foreach ((int index, MirrorStrip strip) in strips.Index())
        {
            IEnumerable<Vector3D> Edge(int side) => Enumerable.Range(0, Pieces + 1).Select(piece =>
                plan.Mirror.At(strip.Start, strip.Direction, (double)piece / Pieces).GroundEarthM(
                    side * plan.Mirror.Payload.HalfLineM, 0));
            (double[] east, double[] north) = map.Project([.. Edge(1), .. Edge(-1).Reverse()]);
            plot.Area(
                index > 1 ? null : strip.Direction > 0 ? "To the left" : "To the right",
                east,
                north,
                strip.Direction > 0 ? 0 : 1);
        }

        return plot;
    }

    /// <summary>
    /// The mirror dwarfs all else, so the arrows are drawn both with and without it, each set to its own scale.
    /// </summary>
    private Plot Field()
    {
        (double XMm, double YMm, ImageVelocity Velocity)[] field = [.. plan.Field()];
        double spacingMm = field[1].YMm - field[0].YMm;
        string title = Invariant($"Velocity of the image at {MiddleS(plan.MiddleStrip):F0} s");
        var plot = new Plot(title, "y on the focal plane, along the sweep (mm)", "x, along the detectors (mm)")
        {
            HasEqualScales = true,
            Height = 520,
        };
        void Arrows(string label, Func<ImageVelocity, Vector3D> part)
        {
            double fastest = field.Select(point => part(point.Velocity).Length).Where(double.IsFinite).Max();
            Vector3D[] strokes =
            [
                .. field.SelectMany(
                    point => Arrow(new Vector3D(point.XMm, point.YMm, 0), part(point.Velocity) * (0.7 * spacingMm / fastest))),
            ];
            plot.Curve(
                Invariant($"{label}, up to {fastest:F0} mm/s"), [.. strokes.Select(at => at.Y)], [.. strokes.Select(at => at.X)]);
        }

        Arrows("Total", velocity => velocity.TotalMmPerS);
        Arrows("Without the mirror", velocity => velocity.TotalMmPerS - velocity.Mirror);
        return plot;
    }

    private static Vector3D[] Arrow(Vector3D tail, Vector3D shaft)
    {
        Vector3D tip = tail + shaft;
        Vector3D barb = Vector3D.UnitZ.Cross(shaft) * 0.12;
        return [tail, tip, tip - shaft * 0.3 + barb, tip, tip - shaft * 0.3 - barb, Vector3D.NaN];
    }

    private Plot Tilts()
    {
        MirrorStrip strip = plan.MiddleStrip;
        double[] xMm = [.. Enumerable.Range(-10, 21).Select(step => step * 100 * plan.Mirror.Payload.HalfLineM)];
        var plot = new Plot("Drift angle along the detectors, in the middle strip", "x on the focal plane (mm)", "degrees");
        foreach ((string label, double fraction) in ((string, double)[])[("Start of the sweep", 0), ("Middle", 0.5), ("End", 1)])
        {
            plot.Curve(label, xMm, Array.ConvertAll(xMm, x => plan.VelocityAt(strip, fraction, x, 0).DriftDeg));
        }

        return plot.Curve(
            "Detectors",
            [.. strip.Detectors.Select(match => match.PositionMm)],
            [.. strip.Detectors.Select(match => match.DriftDeg)],
            Stroke.Dots,
            colour: 1);
    }

    private double MiddleS(MirrorStrip strip) => strip.Start - Start + plan.Mirror.SweepS / 2;
}
