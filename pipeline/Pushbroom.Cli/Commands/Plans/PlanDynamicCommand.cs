using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;
using Pushbroom.Planning.Modes;

namespace Pushbroom.Cli.Commands;

internal sealed class PlanDynamicCommand() : CliCommand("plan dynamic", "One scan along a path, such as a river or a coast.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> path = syntax.RequiredText("--path", "FILE", "The path's points: CSV with lat and lon columns, or GeoJSON.");
        Func<string?> curve = syntax.Declare(DynamicMode.CurveKey, syntax.Values.Choice);
        Func<bool> reverse = syntax.Declare(DynamicMode.ReverseKey, syntax.Values.Has);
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
