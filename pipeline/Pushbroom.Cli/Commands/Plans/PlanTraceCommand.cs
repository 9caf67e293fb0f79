using Pushbroom.Formats;
using Pushbroom.Planning;

namespace Pushbroom.Cli.Commands;

internal sealed class PlanTraceCommand() : CliCommand("plan trace", "One scan along the curve that covers the most targets.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> targets =
            syntax.RequiredText("--targets", "FILE", "CSV with lat, lon and perhaps weight columns, or GeoJSON.");
        Func<int?> order = syntax.Integer("--order", "N", "The curve's order, 1 to 6. Default: the lowest that covers the most.");
        Func<bool> zeroPitch = syntax.Switch("--zero-pitch", "Scan each point as it comes abeam, with roll and yaw only.");
        Func<bool> keepLimits = syntax.Declare(TraceOptions.KeepLimitsKey, syntax.Values.Has);
        var flags = new PlanFlags(syntax);
        return terminal =>
        {
            var trace = new TraceOptions { Order = order(), ZeroPitch = zeroPitch(), KeepsLimits = keepLimits() };
            IReadOnlyList<WeightedTarget> places = flags.Read(terminal, targets(), PlaceFile.ReadTargets);
            PlanOptions options = flags.Options();
            Plan plan = PushbroomException.NamingFile(targets(), () => Planner.Trace(options, places, trace));
            return flags.Show(terminal, plan, targets());
        };
    }
}
