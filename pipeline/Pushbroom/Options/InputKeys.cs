namespace Pushbroom;

/// <summary>The options of every command that reads a cube. They lie below all layers, so any message can name them.</summary>
internal static class InputKeys
{
    public static readonly OptionKey Calibration = new(
        "calibration", "a CalibrationFolder", "DIR",
        "The folder of calibration matrices. Without it, values are used as stored.");

    public static readonly OptionKey CalibrationSet = new(
        "calibration_set", "CalibrationFolder.SetName", "NAME",
        "The set to take where the folder has several, such as moved or adjusted. Default: as NTNU does.");

    public static readonly OptionKey Telemetry = new(
        "telemetry", "InputOptions.TelemetryFiles", "FILE", "Position or attitude as CSV, OEM or AEM. May be repeated.")
    {
        IsRepeatable = true,
    };

    public static readonly OptionKey TelemetryFrame = new(
        "telemetry_frame", "TelemetryFormat.Frame", ["teme", "j2000", "earth"], "The frame of telemetry that does not name one.");

    public static readonly OptionKey TelemetryUnits = new(
        "telemetry_units", "TelemetryFormat.Units", ["m", "km"], "The unit of positions that do not name one.");

    public static readonly OptionKey QuaternionOrder = new(
        "quaternion_order", "TelemetryFormat.QuaternionOrder", ["wxyz", "xyzw"],
        "Where the scalar stands among numbered columns.");

    public static readonly OptionKey Tle = new(
        "tle", "InputOptions.TleFile", "FILE", "An orbit that stands in for missing position telemetry.");

    public static readonly OptionKey Satellite = new(
        "satellite", "InputOptions.Satellite", "NAME", "The name or number to take from a TLE catalogue.");

    public static readonly OptionKey Camera = new(
        "camera", "InputOptions.CameraFile", "FILE", "The description of a camera other than HYPSO's.");

    public static readonly OptionKey TimeOffset = new(
        "time_offset", "InputOptions.TimeOffsetS", "S", "Seconds to add to every line's time.")
    {
        Range = (-86400, 86400),
    };

    public static readonly OptionKey Boresight = new(
        "boresight", "InputOptions.Boresight", "ROLL,PITCH,YAW", "The camera's mounting angles, in degrees.");

    public static readonly OptionKey Ut1MinusUtc = new(
        "ut1_utc", "InputOptions.Ut1MinusUtcS", "S", "UT1 - UTC. Default: 0.")
    {
        Range = (-1, 1),
    };

    public static readonly OptionKey Height = new(
        "height", "InputOptions.GroundHeightM", "M", "The ground's height above the WGS 84 ellipsoid. Default: 0.")
    {
        Range = (-1000, 30000),
    };

    public static readonly OptionKey HeightModel = new(
        "dem", "InputOptions.HeightModel", "FILE|DIR", "Let rays meet the terrain of these SRTM .hgt or GeoTIFF tiles.");

    public static readonly OptionKey HeightModelDatum = new(
        "dem_heights", "InputOptions.HeightModelDatum", ["geoid", "ellipsoid"],
        "What their heights are above. Default: the EGM96 geoid, which is sea level.");

    public static readonly OptionKey Align = new(
        "align", "InputOptions.AlignOn", "coast|FILE",
        "Correct the attitude on the built-in coast, a GeoJSON or Shapefile shoreline, or a placed picture.");

    public static readonly OptionKey ControlPoints = new(
        "gcps", "InputOptions.ControlPointsFile", "FILE", "QGIS control points, which correct or replace the telemetry.");

    public static readonly OptionKey ControlPointsDirection = new(
        "gcps_direction", "InputOptions.ControlPointsDirection", ["forward", "reversed"],
        "Whether their picture has the first sample at its top. Default: from the telemetry.");

    public static readonly OptionKey Variable = new(
        "variable", "InputOptions.Variable", "NAME", "The NetCDF or HDF5 variable that holds the cube.");

    public static readonly OptionKey Axes = new(
        "axes", "InputOptions.Axes", "ORDER", "That variable's axes, such as bands,lines,samples, if the file does not tell.");

    public static readonly OptionKey Ccsds = new(
        "ccsds", "InputOptions.CcsdsParameters", "KEY=VALUE,...",
        "The parameters of a CCSDS-123 stream without a header, such as P=5,order=bil. Default: those of NTNU's core.");

    public static readonly OptionKey KeepWholeLines = new(
        "keep_whole_lines", "InputOptions.KeepsWholeLines", placeholder: null,
        "Keep the whole lines of a CCSDS-123 stream that was cut short.");

    public static readonly OptionKey NoData = new(
        "no_data", "InputOptions.NoData", "VALUE", "A stored value that means no-data, where the file does not declare it.");

    /// <summary>In the order of the help.</summary>
    public static readonly OptionKey[] All =
    [
        Calibration, CalibrationSet,
        Telemetry, TelemetryFrame, TelemetryUnits, QuaternionOrder, Tle, Satellite, Camera, TimeOffset, Boresight,
        Ut1MinusUtc, Height, HeightModel, HeightModelDatum, Align, ControlPoints, ControlPointsDirection, Variable, Axes,
        NoData, Ccsds, KeepWholeLines,
    ];
}
