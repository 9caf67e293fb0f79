using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Cli.Commands;

internal sealed class PlanDynamicCommand() : CliCommand("plan dynamic", "One scan along a path, such as a river or a coast.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> path = syntax.RequiredText("--path", "FILE", "The path's points: CSV with lat and lon columns, or GeoJSON.");
        Func<string?> curve =
            syntax.Choice("--curve", ["linear", "bezier", "catmull-rom"], "How to join the path's points. Default: catmull-rom.");
        Func<bool> reverse = syntax.Switch("--reverse", "Scan from the last point to the first.");
        var flags = new PlanFlags(syntax);
        return terminal =>
        {
            PathCurve shape =
                curve() switch { "linear" => PathCurve.Linear, "bezier" => PathCurve.Bezier, _ => PathCurve.CatmullRom };
            IReadOnlyList<GeodeticPoint> points = flags.Read(terminal, path(), PlaceFile.ReadPath);
            PlanOptions options = flags.Options();
            points = reverse() ? [.. points.Reverse()] : points;
            Plan plan = PushbroomException.NamingFile(path(), () => Planner.Dynamic(options, points, shape));
            return flags.Show(terminal, plan, path());
        };
    }
}
