using System.Text.Json.Nodes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Cli.Commands;

internal sealed class PassesCommand() : CliCommand("passes", "List when a satellite passes over a place.")
{
    private static readonly string[] Header = ["Rise", "Culmination", "Set", "Elevation", "Off nadir", "Sun", "Heading"];

    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<GeodeticPoint> target = PlanFlags.Target(syntax);
        var orbitFlags = new OrbitFlags(syntax);
        Func<string?> start = syntax.Text("--from", "TIME", "The start of the search, in UTC. Default: now.");
        Func<string?> end = syntax.Text("--until", "TIME", "The end of the search, in place of --days.");
        Func<double?> days = syntax.Number("--days", "N", "The length of the search, up to 366. Default: 3.");
        Func<double?> elevation = syntax.Number("--min-elevation", "DEG", "The elevation of rise and set. Default: 0.");
        Func<double?> offNadir = syntax.Number("--max-off-nadir", "DEG", "Only passes that come within this angle.");
        Func<double?> sun = syntax.Number("--min-sun", "DEG", "Only passes with the Sun at least this high.");
        return terminal =>
        {
            OptionException.ThrowIfOutside("--days", days() ?? 0, 0, Passes.LongestSearchDays);
            OptionException.ThrowIfOutside("--max-off-nadir", offNadir() ?? 0, 0, 90);
            OptionException.ThrowIfOutside("--min-sun", sun() ?? 0, -90, 90);
            Instant from = start() is { } text ? Instant.Parse(text) : Instant.FromDateTime(DateTimeOffset.UtcNow);
            Instant until = EndOfSearch(from, end(), days());
            Orbit orbit = orbitFlags.Read(from);
            Pass[] passes =
            [
                .. Passes.Find(orbit, target(), from, until, elevation() ?? 0)
                    .Where(pass => pass.OffNadirDeg <= (offNadir() ?? 90) && pass.SunElevationDeg >= (sun() ?? -90)),
            ];
            Warning? stale = orbit.StaleAt(from) ?? orbit.StaleAt(until);
            Warning? none = passes.Length == 0
                ? new Warning("no-pass", $"There is no such pass from {from.Brief()} to {until.Brief()}.")
                : null;
            Warning[] warnings = [.. ((Warning?[])[stale, none]).OfType<Warning>()];
            terminal.Warn(warnings);
            var json = new JsonObject
            {
                ["satellite"] = orbit.Name,
                ["epoch"] = orbit.Epoch.ToString(),
                ["passes"] = Json.Array(passes, ToJson),
            }.WithWarnings(warnings);
            return terminal.WithRows(json["passes"]).Result(json, passes.Select(ToRow).Prepend(Header));
        };
    }

    private static Instant EndOfSearch(Instant from, string? end, double? days)
    {
        if (end is null)
        {
            return from + (days ?? 3) * Instant.SecondsPerDay;
        }

        Instant until = days is null ? Instant.Parse(end) : throw new OptionException("Give --until or --days, not both.");
        double spanDays = (until - from) / Instant.SecondsPerDay;
        OptionException.ThrowIfOutside("The number of days from --from to --until", spanDays, 0, Passes.LongestSearchDays);
        return until;
    }

    private static JsonObject ToJson(Pass pass) => new()
    {
        ["rise"] = pass.Rise.ToString(),
        ["culmination"] = pass.Culmination.ToString(),
        ["set"] = pass.Set.ToString(),
        ["elevation_deg"] = pass.ElevationDeg,
        ["off_nadir_deg"] = pass.OffNadirDeg,
        ["sun_elevation_deg"] = pass.SunElevationDeg,
        ["heading"] = Heading(pass),
    };

    private static string[] ToRow(Pass pass) =>
    [
        pass.Rise.Brief(),
        pass.Culmination.Brief(),
        pass.Set.Brief(),
        Invariant($"{pass.ElevationDeg,5:F1}°"),
        Invariant($"{pass.OffNadirDeg,5:F1}°"),
        Invariant($"{pass.SunElevationDeg,5:F1}°"),
        Heading(pass),
    ];

    private static string Heading(Pass pass) => pass.IsNorthbound ? "north" : "south";
}
