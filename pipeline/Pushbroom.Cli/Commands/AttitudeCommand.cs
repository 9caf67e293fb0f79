using Pushbroom.Analysis;
using Pushbroom.Batch;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Reports;

namespace Pushbroom.Cli.Commands;

internal sealed class AttitudeCommand() : CliCommand("attitude", "Judge how a capture was flown: pointing, rates, GSD and area.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> input = syntax.Argument("INPUT", "A capture, or telemetry as CSV, a CCSDS AEM or ECOSTRESS HDF5.");
        Func<string?> plan = syntax.Declare(AttitudeOptions.PlanKey, syntax.Values.Location);
        Func<double[]?> quaternion = syntax.Numbers("--quaternion", "W,X,Y,Z", "The commanded attitude, body to LVLH.", 4);
        Func<double[]?> rate =
            syntax.Numbers("--rate", "X,Y,Z", "The commanded rate relative to LVLH, in rad/s about the body axes.", 3);
        Func<double?> settled = syntax.Number("--settled", "DEG", "The error within which the pointing has settled. Default: 1.");
        Func<Instant?> commanded =
            Time(syntax, "--commanded", "When the turn was commanded. Default: when the error began to fall.");
        Func<double[]?> box =
            syntax.Numbers("--bounds", "SOUTH,WEST,NORTH,EAST", "Count the samples in this region, in degrees.", 4);
        syntax.Alias("--bounds", "--box");
        Func<Instant?> from = Time(syntax, "--from", "For a telemetry file: the start of the scan. Default: the first row.");
        Func<Instant?> until = Time(syntax, "--until", "For a telemetry file: the end of the scan. Default: the last row.");
        Func<double?> fps = syntax.Declare(AttitudeOptions.FrameRateKey, syntax.Values.Number);
        Func<int?> samples = syntax.Integer("--samples", "N", "With --fps: the samples along the slit. Default: 684.");
        Func<string?> output =
            syntax.Text("--output", "DIR", "Also write attitude.html, with the plots, and the figures as JSON and CSV.");
        var reading = new InputFlags(syntax);
        return terminal =>
        {
            InputOptions inputOptions = reading.Options();
            var options = new AttitudeOptions
            {
                Plan = plan() is { } path ? PlanFile.Read(path) : null,
                BodyToLvlh = quaternion() is [var w, var x, var y, var z] ? new Rotation(w, x, y, z) : null,
                RateBodyRadPerS = rate() is [var aboutX, var aboutY, var aboutZ] ? new Vector3D(aboutX, aboutY, aboutZ) : null,
                SettledDeg = settled() ?? new AttitudeOptions().SettledDeg,
                Commanded = commanded(),
                Box = box() is [var south, var west, var north, var east] ? new GroundBox(south, west, north, east) : null,
                From = from(),
                Until = until(),
                FramesPerSecond = fps(),
                Camera = Camera(samples(), isDescribed: inputOptions.CameraFile is not null),
            };
            AttitudeResult result = AttitudeJob.Measure(input(), options, inputOptions);
            string? page =
                output() is { } folder ? AttitudeReport.Write(result, folder, plan() is { } read ? [read] : [])[0] : null;
            var json = AttitudeFiles.Document(result);
            int exitCode = terminal.WithRows(json["scans"]).Result(json, AttitudeReport.Table(result));
            terminal.Warn(result.TypedWarnings);
            if (page is not null)
            {
                terminal.Say($"Wrote {page} and the figures beside it.");
            }

            return exitCode;
        };
    }

    private static Func<Instant?> Time(Syntax syntax, string name, string help)
    {
        Func<string?> text = syntax.Text(name, "TIME", help);
        return () => text() is { } time ? Instant.Parse(time) : null;
    }

    /// <summary>The middle rows of HYPSO's sensor. A camera description replaces all but their number.</summary>
    private static SlitCamera Camera(int? samples, bool isDescribed)
    {
        int count = samples ?? Hypso.NominalSamples;
        OptionException.ThrowIfOutside("--samples", count, 2, isDescribed ? 100_000 : Hypso.SensorRows);
        return Hypso.Camera((Hypso.SensorRows - count) / 2, 1, count);
    }
}
