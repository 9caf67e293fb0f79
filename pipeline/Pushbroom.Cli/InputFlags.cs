using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Cli;

/// <summary>The options of every command that reads a cube.</summary>
internal sealed class InputFlags(Syntax syntax)
{
    public const string InputHelp = "A NetCDF-4 or HDF5 file, an ENVI header or its binary, or a raw HYPSO capture folder.";

    private readonly Func<string?> calibrationPath =
        syntax.Text("--calibration", "DIR", "The folder of calibration matrices. Without it, values are used as stored.");
    private readonly Func<string[]> telemetry =
        syntax.Texts("--telemetry", "FILE", "Position or attitude as CSV, OEM or AEM. May be repeated.");
    private readonly Func<string?> frame =
        syntax.Choice("--telemetry-frame", ["teme", "j2000", "earth"], "The frame of telemetry that does not name one.");
    private readonly Func<string?> units =
        syntax.Choice("--telemetry-units", ["m", "km"], "The unit of positions that do not name one.");
    private readonly Func<string?> order =
        syntax.Choice("--quaternion-order", ["wxyz", "xyzw"], "Where the scalar stands among numbered columns.");
    private readonly Func<string?> tle = syntax.Text("--tle", "FILE", "An orbit that stands in for missing position telemetry.");
    private readonly Func<string?> satellite =
        syntax.Text("--satellite", "NAME", "The name or number to take from a TLE catalogue.");
    private readonly Func<string?> camera = syntax.Text("--camera", "FILE", "The description of a camera other than HYPSO's.");
    private readonly Func<double?> timeOffset = syntax.Number("--time-offset", "S", "Seconds to add to every line's time.");
    private readonly Func<double[]?> boresight =
        syntax.Numbers("--boresight", "ROLL,PITCH,YAW", "The camera's mounting angles, in degrees.", 3);
    private readonly Func<double?> ut1 = syntax.Number("--ut1-utc", "S", "UT1 - UTC. Default: 0.");
    private readonly Func<double?> height =
        syntax.Number("--height", "M", "The ground's height above the WGS 84 ellipsoid. Default: 0.");
    private readonly Func<string?> gcps =
        syntax.Text("--gcps", "FILE", "QGIS control points, which correct or replace the telemetry.");
    private readonly Func<string?> gcpsDirection = syntax.Choice(
        "--gcps-direction",
        ["forward", "reversed"],
        "Whether their picture has the first sample at its top. Default: from the telemetry.");

    private readonly Func<string?> variable =
        syntax.Text("--variable", "NAME", "The NetCDF or HDF5 variable that holds the cube.");
    private readonly Func<string?> axes =
        syntax.Text("--axes", "ORDER", "That variable's axes, such as bands,lines,samples, if the file does not tell.");
    private CalibrationFolder? calibration;

    public CalibrationFolder? Calibration => calibration ??= calibrationPath() is { } path ? new CalibrationFolder(path) : null;

    /// <summary>The options that were given, over those of <paramref name="defaults"/>.</summary>
    public InputOptions Options(InputOptions? defaults = null)
    {
        defaults ??= new InputOptions();
        return defaults with
        {
            Variable = variable() ?? defaults.Variable,
            Axes = axes() ?? defaults.Axes,
            TelemetryFiles = telemetry() is [_, ..] files ? files : defaults.TelemetryFiles,
            TelemetryFormat = Format(defaults.TelemetryFormat),
            TleFile = tle() ?? defaults.TleFile,
            Satellite = satellite() ?? defaults.Satellite,
            CameraFile = camera() ?? defaults.CameraFile,
            TimeOffsetS = timeOffset() ?? defaults.TimeOffsetS,
            Boresight = boresight() is [var roll, var pitch, var yaw] ? new EulerAngles(roll, pitch, yaw) : defaults.Boresight,
            Ut1MinusUtcS = ut1() ?? defaults.Ut1MinusUtcS,
            GroundHeightM = height() ?? defaults.GroundHeightM,
            ControlPointsFile = gcps() ?? defaults.ControlPointsFile,
            ControlPointsDirection = Named<SlitDirection>(gcpsDirection()) ?? defaults.ControlPointsDirection,
        };
    }

    /// <summary>The cube with its values as stored.</summary>
    public Cube Open(string path) => CubeFile.Open(path, Options());

    /// <summary>The cube as radiance if a calibration was given and applies; else as stored.</summary>
    public Cube OpenCalibrated(string path, bool correctsSmile = true, InputOptions? options = null)
    {
        Cube cube = CubeFile.Open(path, options ?? Options());
        try
        {
            var warnings = new List<Warning>(cube.Info.TypedWarnings);
            return Calibration?.IfApplicable(cube.Info, warnings) is { } set
                ? cube.Then(new Calibrate(set) { CorrectsSmile = correctsSmile })
                : cube.With(cube.Info with { TypedWarnings = warnings });
        }
        catch
        {
            cube.Dispose();
            throw;
        }
    }

    private static T? Named<T>(string? word)
        where T : struct, Enum =>
        word is null ? null : Enum.Parse<T>(word, ignoreCase: true);

    private TelemetryFormat Format(TelemetryFormat defaults) => new()
    {
        Frame = Named<TelemetryFrame>(frame()) ?? defaults.Frame,
        Units = Named<LengthUnit>(units()) ?? defaults.Units,
        QuaternionOrder = Named<QuaternionOrder>(order()) ?? defaults.QuaternionOrder,
    };
}
