using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Cli.Commands;

internal sealed class PlanSlewCommand() : CliCommand("plan slew", "One scan while pitching back, for a higher SNR.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<GeodeticPoint> target = PlanFlags.Target(syntax);
        Func<double[]?> pitch =
            syntax.Numbers("--pitch", "START,END", "In degrees; positive looks ahead. Default: 10,-10.", count: 2);
        Func<double?> gain = syntax.Number("--gain", "FACTOR", "Choose the pitch for this gain in SNR.");
        Func<double?> length = syntax.Number("--min-length", "KM", "Choose the pitch for the most gain with a scan this long.");
        var flags = new PlanFlags(syntax);
        return terminal =>
        {
            SlewGoal? goal = (pitch(), gain(), length()) switch
            {
                (null, null, null) => null,
                ([var start, var end], null, null) => SlewGoal.Pitch(start, end),
                (null, { } factor, null) => SlewGoal.SnrGain(factor),
                (null, null, { } km) => SlewGoal.ShortestScan(km),
                _ => throw new OptionException("Give only one of --pitch, --gain and --min-length."),
            };
            return flags.Show(terminal, Planner.Slew(flags.Options(), target(), goal));
        };
    }
}
