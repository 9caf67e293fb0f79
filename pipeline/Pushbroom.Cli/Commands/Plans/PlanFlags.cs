using System.Text.Json.Nodes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;
using Pushbroom.Reports;

namespace Pushbroom.Cli.Commands;

/// <summary>The options that every mode takes, and the printing and writing of its plan.</summary>
internal sealed class PlanFlags(Syntax syntax, bool hasSlitCamera = true)
{
    private readonly OrbitFlags orbit = new(syntax.Under(OptionSection.Plan));
    private readonly OptionKey near = syntax.Declare(PlanOptions.NearKey, PlanOptions.NearKey.Flag, isRequired: true);
    private readonly CameraFlags? camera = hasSlitCamera ? new(syntax) : null;
    private readonly Func<bool> backwards = syntax.Declare(PlanOptions.BackwardsKey, syntax.Values.Has);
    private readonly Func<double?> rate =
        syntax.Number("--max-rate", "DEG/S", "The limit on the rate relative to LVLH. Default: 1.");
    private readonly Func<double?> acceleration =
        syntax.Number("--max-acceleration", "DEG/S2", "The limit on acceleration. Default: 0.5.");
    private readonly Func<double?> offNadir = syntax.Number("--max-off-nadir", "DEG", "The limit while scanning. Default: 60.");
    private readonly Func<string?> output =
        syntax.Text("--output", "DIR", "Write the plan as JSON, CSV, AEM, GeoJSON and a page.");
    private readonly List<Warning> fileWarnings = [];

    public static Func<GeodeticPoint> Target(Syntax syntax)
    {
        Func<string> target = syntax.RequiredText("--target", "LAT,LON", "The place to look at, in degrees north and east.");
        return () => OrbitFlags.ParsePlace("--target", target());
    }

    public static Func<double?> ManeuverTime(Syntax syntax) => syntax.Number(
        "--maneuver-time", "S", "From one scan's end to the next one's start. Default: what the limits need, and 40 at least.");

    /// <summary>How many scans: as asked for, or else as many as the camera options have values, or else two.</summary>
    public static Func<PlanOptions, int> ScanCount(Syntax syntax)
    {
        Func<int?> scans = syntax.Integer("--scans", "N", "The number of scans, 2 to 12. Default: 2.");
        return options => scans() ?? Math.Max(2, options.Scans.Count);
    }

    /// <summary>Reads a file of places. Its warnings are shown at once, since they may be why no plan is found.</summary>
    public T Read<T>(Terminal terminal, string path, Func<string, List<Warning>, T> read)
    {
        T places = read(path, fileWarnings);
        terminal.Warn(fileWarnings);
        return places;
    }

    public PlanOptions Options()
    {
        var defaults = new PlanLimits();
        PlanLimits limits = new PlanLimits
        {
            RateDegPerS = rate() ?? defaults.RateDegPerS,
            AccelerationDegPerS2 = acceleration() ?? defaults.AccelerationDegPerS2,
            OffNadirDeg = offNadir() ?? defaults.OffNadirDeg,
        }.Validated();
        ScanSettings[] scans = camera?.Read() ?? [new()];
        Instant time = Instant.Parse(syntax.Values.Text(near)!);
        return new PlanOptions(orbit.Read(time), time)
        {
            Scans = scans,
            Limits = limits,
            Backwards = backwards(),
            InputWarnings = fileWarnings,
        };
    }

    public int Show(Terminal terminal, Plan plan, params string[] inputs) =>
        Show(terminal, plan, PlanJson.Of(plan), [], folder => PlanFolder.Write(plan, folder, [.. orbit.Inputs, .. inputs]));

    public int Show(Terminal terminal, WhiskbroomPlan plan, string coastPath) => Show(
        terminal,
        plan.Plan,
        WhiskbroomFiles.Document(plan),
        [["Roll in °, by powers of seconds", string.Join(", ", plan.RollCoefficients.Select(term => Invariant($"{term:G6}")))]],
        folder => PlanFolder.Write(plan, folder, [.. orbit.Inputs, coastPath]));

    private int Show(
        Terminal terminal, Plan plan, JsonObject json, string[][] moreFigures, Func<string, IReadOnlyList<string>> write)
    {
        string? page = output() is { } folder ? write(folder)[0] : null;
        int exitCode = terminal.WithRows(json["scans"]).Result(
            json,
            [.. PlanTables.Summary(plan), .. PlanTables.Figures(plan), .. moreFigures],
            PlanTables.Scans(plan),
            PlanTables.Timeline(plan));
        terminal.Warn(plan.TypedWarnings.Where(warning => !fileWarnings.Contains(warning)));
        if (page is not null)
        {
            terminal.Warn(PlanFolder.Page.Displaced(output()!));
            terminal.Say($"Wrote {page} and the plan beside it.");
        }

        return exitCode;
    }
}
