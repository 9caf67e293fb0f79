using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Cli.Commands;

internal sealed class PlanMultiAngleCommand() : CliCommand("plan multi-angle", "Several scans of one target, to stack.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<GeodeticPoint> target = PlanFlags.Target(syntax);
        Func<PlanOptions, int> scans = PlanFlags.ScanCount(syntax);
        Func<double?> maneuver = PlanFlags.ManeuverTime(syntax);
        var flags = new PlanFlags(syntax);
        return terminal =>
        {
            PlanOptions options = flags.Options();
            return flags.Show(terminal, Planner.MultiAngle(options, target(), scans(options), maneuver()));
        };
    }
}
