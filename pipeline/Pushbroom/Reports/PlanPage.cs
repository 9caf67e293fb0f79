using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Reports;

/// <summary>A plan as a page, with the plots of Langer et al.'s figures 10 and 11.</summary>
internal sealed class PlanPage(Plan plan)
{
    private const int Grey = 6;

    private readonly double[] timesS =
        [.. plan.Sequence.BodyToLvlh.Select((_, step) => plan.Sequence.TimeAt(step) - plan.Scans[0].Start)];

    /// <summary>The page, with links to the files beside it and any plots that the mode adds.</summary>
    public string Render(IEnumerable<string> files, IReadOnlyList<Plot> mirrorPlots)
    {
        var map = new PlanMap(plan);
        string title = $"Plan: {plan.Mode.Name()}";
        HtmlPage page = new HtmlPage(title, $"For {plan.Orbit.Name}, culminating at {plan.Culmination.Brief()}")
            .Facts([.. PlanTables.Latencies(plan), .. PlanTables.Headlines(plan)])
            .Warnings(plan.Warnings)
            .Links(files.Select(name => (name, name)));
        bool leadsWithTimeline = plan.Mode == CaptureMode.LowLatency;
        if (leadsWithTimeline)
        {
            Table(page, "Timeline", PlanTables.Timeline(plan));
        }

        page.Plots(map.Footprints(), map.GroundTrack());
        if (mirrorPlots.Count > 0)
        {
            page.Heading("Roll, mirror and image motion").Plots(mirrorPlots);
        }

        page.Heading("Attitude")
            .Paragraph($"The body relative to LVLH, with Euler angles in the order {plan.EulerOrder()}. The scans are shaded.")
            .Plots(Quaternions(), Angles(), Rates(), Accelerations());
        Table(page, "Scans", PlanTables.Scans(plan));
        Table(page, "Figures", [["Figure", "Value"], .. PlanTables.Figures(plan)]);
        if (!leadsWithTimeline)
        {
            Table(page, "Timeline", PlanTables.Timeline(plan));
        }

        return page.ToString();
    }

    private static void Table(HtmlPage page, string heading, string[][] rows) =>
        page.Heading(heading).Table(rows[0], rows.Skip(1));

    private Plot Quaternions()
    {
        double[] Part(Func<Rotation, double> part) => [.. plan.Sequence.BodyToLvlh.Select(part)];
        return OverTime("Quaternion", "")
            .Curve("w", timesS, Part(q => q.W), colour: Grey)
            .Curve("x", timesS, Part(q => q.X), colour: 0)
            .Curve("y", timesS, Part(q => q.Y), colour: 1)
            .Curve("z", timesS, Part(q => q.Z), colour: 2);
    }

    private Plot Angles()
    {
        double[][] angles = plan.AngleSeriesDeg();
        return OverTime("Euler angles", "degrees")
            .Curve("Roll", timesS, angles[0])
            .Curve("Pitch", timesS, angles[1])
            .Curve("Yaw", timesS, angles[2])
            .Curve("Off nadir", timesS, [.. plan.Sequence.BodyToLvlh.Select(Viewpoint.OffNadirDeg)], Stroke.Dashed, Grey);
    }

    private Plot Rates() =>
        Vectors(OverTime("Rate, about the body axes", "°/s"), plan.Sequence.RateDegPerS, plan.Limits.RateDegPerS);

    private Plot Accelerations() =>
        Vectors(
            OverTime("Acceleration, about the body axes", "°/s²"),
            plan.Sequence.AccelerationDegPerS2,
            plan.Limits.AccelerationDegPerS2);

    private Plot Vectors(Plot plot, Func<int, Vector3D> vectorAt, double limit)
    {
        Vector3D[] vectors = [.. timesS.Select((_, step) => vectorAt(step))];
        double[] Part(Func<Vector3D, double> part) => Array.ConvertAll(vectors, vector => Math.Round(part(vector), 6));
        plot.Curve("x", timesS, Part(vector => vector.X))
            .Curve("y", timesS, Part(vector => vector.Y))
            .Curve("z", timesS, Part(vector => vector.Z))
            .Curve("Total", timesS, Part(vector => vector.Length), colour: Grey);

        // A limit far above the curves would flatten them.
        double peak = Part(vector => vector.Length).Max();
        return peak == 0 || peak > limit / 4
            ? plot.Curve("Limit", [timesS[0], timesS[^1]], [limit, limit], Stroke.Dashed, 3)
            : plot;
    }

    private Plot OverTime(string title, string unit)
    {
        var plot = new Plot(title, "seconds from the start of the first scan", unit);
        foreach (PlannedScan scan in plan.Scans)
        {
            plot.Shade(scan.Start - plan.Scans[0].Start, scan.End - plan.Scans[0].Start);
        }

        return plot;
    }
}
