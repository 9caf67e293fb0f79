using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Cli.Commands;

internal sealed class PlanBaselineCommand() : CliCommand("plan baseline", "One scan at a fixed attitude.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<GeodeticPoint> target = PlanFlags.Target(syntax);
        Func<double?> nextRoll =
            syntax.Number("--next-roll", "DEG", "The next strip's roll, for the distance to it. Default: 0.");
        var flags = new PlanFlags(syntax);
        return terminal => flags.Show(terminal, Planner.Baseline(flags.Options(), target(), nextRoll() ?? 0));
    }
}
