using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Cli.Commands;

internal sealed class PlanWhiskbroomCommand()
    : CliCommand("plan whiskbroom", "Roll along a coast while a mirror sweeps across it.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> coast = syntax.RequiredText("--path", "FILE", "The coastline: CSV with lat and lon columns, or GeoJSON.");
        Func<double?> width = syntax.Number("--width", "KM", "The width of the zone across the track. Default: 200.");
        Func<double?> focalLength = syntax.Number("--focal-length", "M", "The telescope's focal length. Default: 3.5.");
        Func<double?> pixel = syntax.Number("--pixel", "UM", "The side of a pixel in micrometres. Default: 7.");
        Func<double?> fieldOfView = syntax.Number("--fov", "DEG", "The field of view along the line of detectors. Default: 2.");
        Func<int?> detectors = syntax.Integer("--detectors", "N", "How many detectors share that line. Default: 3.");
        Func<double?> overlap = syntax.Number("--overlap", "PERCENT", "The least overlap of neighbouring strips. Default: 10.");
        Func<double?> turnaround = syntax.Number("--turnaround", "S", "The time the mirror needs to reverse. Default: 0.1.");
        Func<double?> rate = syntax.Number(
            "--mirror-rate", "DEG/S", "The view turns twice as fast as the mirror. Default: the slowest that keeps the overlap.");
        Func<int?> order =
            syntax.Integer("--order", "N", "The roll polynomial's order, 1 to 6. Default: the lowest that follows the coast.");
        var flags = new PlanFlags(syntax, hasSlitCamera: false);
        return terminal =>
        {
            var defaults = new WhiskbroomOptions();
            var payload = new WhiskbroomOptions
            {
                WidthKm = width() ?? defaults.WidthKm,
                FocalLengthM = focalLength() ?? defaults.FocalLengthM,
                PixelMicrometres = pixel() ?? defaults.PixelMicrometres,
                FieldOfViewDeg = fieldOfView() ?? defaults.FieldOfViewDeg,
                Detectors = detectors() ?? defaults.Detectors,
                OverlapPercent = overlap() ?? defaults.OverlapPercent,
                TurnaroundS = turnaround() ?? defaults.TurnaroundS,
                MirrorRateDegPerS = rate(),
                Order = order(),
            };
            IReadOnlyList<GeodeticPoint> points = flags.Read(terminal, coast(), PlaceFile.ReadPath);
            PlanOptions options = flags.Options();
            WhiskbroomPlan plan = PushbroomException.NamingFile(coast(), () => Planner.Whiskbroom(options, points, payload));
            return flags.Show(terminal, plan, coast());
        };
    }
}
