using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Reports;

/// <summary>Maps of a plan, seen from above its target or its middle.</summary>
internal sealed class PlanMap(Plan plan) : LocalMap(plan.Targets is [var only] ? only : plan.ScanFigures[0].Centre)
{
    private const int Grey = 6;

    public Plot Footprints() => WithScene(Empty("Footprint"));

    /// <summary>Langer et al.'s figure 11, bottom, with the line of sight at the ends of each scan.</summary>
    public Plot GroundTrack()
    {
        Plot plot = WithScene(Empty("Ground track, and lines of sight at the ends of each scan"), isLabelled: false);
        GeodeticPoint[] track = plan.GroundTrack(plan.Sequence.Start, plan.Sequence.End);
        Draw(plot, "Ground track", track, Stroke.Solid, Grey);
        Draw(plot, "Running start", track[..1], Stroke.Dots, Grey);
        foreach ((int index, PlannedScan scan) in plan.Scans.Index())
        {
            GeodeticPoint[] under = plan.GroundTrack(scan.Start, scan.End);
            GeodeticPoint Seen(Instant time) => Wgs84.ToGeodetic(ScanFigures.Ground(plan.PoseAt(time), 0));
            Draw(plot, index == 0 ? "Line of sight" : null, [under[0], Seen(scan.Start)], Stroke.Dashed, index % Grey);
            Draw(plot, null, [under[^1], Seen(scan.End)], Stroke.Dashed, index % Grey);
        }

        return plot;
    }

    private Plot WithScene(Plot plot, bool isLabelled = true)
    {
        string? Label(string text) => isLabelled ? text : null;
        foreach ((int index, ScanFigures scan) in plan.ScanFigures.Index())
        {
            Fill(plot, plan.Scans.Count > 4 ? null : Label(Invariant($"Scan {index + 1}")), scan.Footprint, index % Grey);
        }

        Draw(plot, Label("Path"), plan.Path, Stroke.Solid, 0);
        HashSet<int> covered = [.. plan.Covered ?? []];

        GeodeticPoint[] Targets(bool isCovered) =>
            [.. plan.Targets.Where((place, row) => covered.Contains(row) == isCovered && IsNear(place))];

        Draw(plot, Label("Targets seen"), Targets(isCovered: true), Stroke.Dots, 2);
        Draw(plot, Label(plan.Covered is null ? "Control points" : "Targets missed"), Targets(isCovered: false), Stroke.Dots, 1);
        foreach (int row in Enumerable.Range(0, plan.Targets.Count).OrderByDescending(covered.Contains))
        {
            if (NameOf(row) is { } name && IsNear(plan.Targets[row]))
            {
                Name(plot, name, plan.Targets[row]);
            }
        }

        return plot;
    }

    /// <summary>A target without a name goes by its row, as in the tables. A path's points are no targets.</summary>
    private string? NameOf(int row) =>
        plan.Mode is CaptureMode.Dynamic or CaptureMode.Whiskbroom ? null
        : plan.TargetNames.GetValueOrDefault(row) ?? (plan.Targets.Count == 1 ? "Target" : Invariant($"{row}"));

    // A target on the far side of the Earth would be drawn as if it were near.
    private bool IsNear(GeodeticPoint place) => Wgs84.DistanceM(place, Centre) < 4e6;
}
