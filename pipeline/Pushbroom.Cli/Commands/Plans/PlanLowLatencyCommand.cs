using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Cli.Commands;

internal sealed class PlanLowLatencyCommand()
    : CliCommand("plan low-latency", "Task, capture, classify and downlink in one contact.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<GeodeticPoint> target = PlanFlags.Target(syntax);
        Func<string?> station =
            syntax.Text("--ground-station", "LAT,LON", "Where the antenna stands. Default: Trondheim, 63.418,10.399.");
        syntax.Alias("--ground-station", "--station");
        Func<double?> elevation = syntax.Number("--min-elevation", "DEG", "Where a contact starts and ends. Default: 0.");
        Func<double?> uplink =
            syntax.Number("--uplink-time", "S", "From the start of a contact to the task on board. Default: 116.");
        Func<double?> prepare =
            syntax.Number("--preparation-time", "S", "Pointing and payload boot before the scan. Default: 108.");
        Func<double?> handle = syntax.Number("--handling-time", "S", "Storing and compressing the cube. Default: 32.");
        Func<double?> classify =
            syntax.Number("--classification-time", "S", "Classifying a nominal cube; others go by size. Default: 9.");
        Func<double?> labels = syntax.Number("--label-time", "S", "The downlink of the labels. Default: 19.");
        Func<double?> rate = syntax.Number("--downlink-rate", "MBIT/S", "The useful rate for the cube. Default: 0.4.");
        Func<double?> size = syntax.Number("--cube-size", "MB", "The compressed cube. Default: half its raw size.");
        var flags = new PlanFlags(syntax);
        return terminal =>
        {
            var defaults = new LatencyOptions();
            var latency = new LatencyOptions
            {
                Station = station() is { } place ? OrbitFlags.ParsePlace("--ground-station", place) : defaults.Station,
                MinElevationDeg = elevation() ?? defaults.MinElevationDeg,
                UplinkS = uplink() ?? defaults.UplinkS,
                PreparationS = prepare() ?? defaults.PreparationS,
                HandlingS = handle() ?? defaults.HandlingS,
                ClassificationS = classify() ?? defaults.ClassificationS,
                LabelDownlinkS = labels() ?? defaults.LabelDownlinkS,
                DownlinkMbitPerS = rate() ?? defaults.DownlinkMbitPerS,
                CubeMegabytes = size(),
            };
            return flags.Show(terminal, Planner.LowLatency(flags.Options(), target(), latency));
        };
    }
}
