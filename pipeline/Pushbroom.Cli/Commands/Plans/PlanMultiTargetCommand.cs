using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Cli.Commands;

internal sealed class PlanMultiTargetCommand() : CliCommand("plan multi-target", "A scan of each of several targets in one pass.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string[]> listed =
            syntax.Texts("--target", "LAT,LON", "A place to look at. Give two or more, in the order to scan them.");
        Func<string?> file = syntax.Text("--targets", "FILE", "The places as CSV with lat and lon columns, or as GeoJSON.");
        Func<double?> maneuver = PlanFlags.ManeuverTime(syntax);
        var flags = new PlanFlags(syntax);
        return terminal =>
        {
            IReadOnlyList<GeodeticPoint> targets = (listed(), file()) switch
            {
                (var places, null) => Array.ConvertAll(places, place => OrbitFlags.ParsePlace("--target", place)),
                ([], { } path) => Counted(path, flags.Read(terminal, path, PlaceFile.ReadPath)),
                _ => throw new OptionException("Give the targets either with --target or with --targets."),
            };
            return flags.Show(
                terminal, Planner.MultiTarget(flags.Options(), targets, maneuver()), file() is { } input ? [input] : []);
        };
    }

    private static IReadOnlyList<GeodeticPoint> Counted(string path, IReadOnlyList<GeodeticPoint> targets) => targets switch
    {
        { Count: < 2 } => throw new BadFileException(path, "it holds too few targets: one", "Add another, or plan a baseline."),
        { Count: > PlanDraft.MostScans } many => throw new BadFileException(
            path,
            Invariant($"it holds {many.Count} targets, and one pass takes at most {PlanDraft.MostScans} scans"),
            "Leave some out, or use 'plan trace'."),
        _ => targets,
    };
}
