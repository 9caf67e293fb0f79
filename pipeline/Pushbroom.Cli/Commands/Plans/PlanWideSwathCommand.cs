using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Cli.Commands;

internal sealed class PlanWideSwathCommand() : CliCommand("plan wide-swath", "Several scans side by side, to mosaic.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<GeodeticPoint> target = PlanFlags.Target(syntax);
        Func<PlanOptions, int> scans = PlanFlags.ScanCount(syntax);
        Func<double?> maneuver = PlanFlags.ManeuverTime(syntax);
        Func<double?> offset = syntax.Number(
            "--roll-offset", "DEG", "Minus for the first scan and plus for the second, about body x. Default: for 10% overlap.");
        var flags = new PlanFlags(syntax);
        return terminal =>
        {
            PlanOptions options = flags.Options();
            return flags.Show(terminal, Planner.WideSwath(options, target(), scans(options), maneuver(), offset()));
        };
    }
}
