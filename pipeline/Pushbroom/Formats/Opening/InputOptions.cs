using Pushbroom.Formats.Ccsds123;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>How to read a cube and place it on the ground. The defaults suit a HYPSO file.</summary>
public sealed record InputOptions
{
    /// <summary>The NetCDF or HDF5 variable that holds the cube, by name or path.</summary>
    public string? Variable { get; init; }

    /// <summary>That variable's axes, such as <c>bands,lines,samples</c>, where the file does not tell.</summary>
    public string? Axes { get; init; }

    /// <summary>A stored value that means no-data, beside any that the file declares.</summary>
    public double? NoData { get; init; }

    /// <summary>The parameters of a CCSDS-123 stream without a header, such as <c>P=5,order=bil</c>.</summary>
    public string? CcsdsParameters { get; init; }

    /// <summary>Whether a CCSDS-123 stream that was cut short gives its whole lines, and not an error.</summary>
    public bool KeepsWholeLines { get; init; }

    /// <summary>CSV, OEM or AEM files. What they hold replaces the capture's own position or attitude.</summary>
    public IReadOnlyList<string> TelemetryFiles { get; init; } = [];

    /// <summary>What those files leave unsaid.</summary>
    public TelemetryFormat TelemetryFormat { get; init; } = new();

    /// <summary>An orbit that stands in where there is no position telemetry.</summary>
    public string? TleFile { get; init; }

    /// <summary>The name or number of the satellite, where the TLE file holds several.</summary>
    public string? Satellite { get; init; }

    /// <summary>The description of a camera other than HYPSO's.</summary>
    public string? CameraFile { get; init; }

    /// <summary>Seconds added to every line's time as captured. Unless 0, it replaces a product's own offset.</summary>
    public double TimeOffsetS { get; init; }

    /// <summary>How the camera is turned from the body's axes.</summary>
    public EulerAngles? Boresight { get; init; }

    /// <summary>UT1 - UTC; 0 unless given.</summary>
    public double? Ut1MinusUtcS { get; init; }

    /// <summary>The ground's height above the ellipsoid; 0 unless given.</summary>
    public double? GroundHeightM { get; init; }

    /// <summary>An SRTM <c>.hgt</c> or GeoTIFF tile of terrain for rays to meet, or a folder of them.</summary>
    public string? HeightModel { get; init; }

    /// <summary>What its heights are above; the geoid unless given.</summary>
    public HeightDatum? HeightModelDatum { get; init; }

    /// <summary>
    /// What to correct the attitude on: <see cref="AlignmentResult.Coast"/>, or the path of a shoreline or a placed picture.
    /// Opening then reads the cube once, and <see cref="Cubes.CubeInfo.Alignment"/> tells what came of it.
    /// </summary>
    public string? AlignOn { get; init; }

    /// <summary>A QGIS <c>.points</c> file. It corrects the attitude or, without telemetry, places the cube.</summary>
    public string? ControlPointsFile { get; init; }

    /// <summary>Which way the picture that they were picked on runs along the slit. Telemetry, if any, tells it.</summary>
    public SlitDirection? ControlPointsDirection { get; init; }

    /// <summary>Set for a batch of several captures, which share <see cref="TelemetryFiles"/>.</summary>
    internal BatchTelemetry? SharedTelemetry { get; init; }

    /// <summary>Whether any option asks for geolocation from telemetry.</summary>
    internal bool AffectsGeometry => AffectsPointing || Ut1MinusUtcS is not null || GroundHeightM is not null;

    /// <summary>Whether any of those options says where the camera was, or when or where it looked.</summary>
    internal bool AffectsPointing =>
        TelemetryFiles.Count > 0 || TleFile is not null || CameraFile is not null || TimeOffsetS != 0 || Boresight is not null;

    /// <summary>Whether a time offset of 0 was asked for, which takes a product's own away.</summary>
    internal bool ClearsTimeOffset { get; init; }

    /// <summary>The files it names.</summary>
    internal IEnumerable<string> Files =>
        TelemetryFiles.Concat(new[] { TleFile, CameraFile, ControlPointsFile }.OfType<string>());

    /// <summary>The options as flags or a recipe give them.</summary>
    internal static InputOptions From(OptionValues values) => new()
    {
        Variable = values.Text(InputKeys.Variable),
        Axes = values.Parsed(InputKeys.Axes, NetCdf.AxisOrder.Parse) is null ? null : values.Text(InputKeys.Axes),
        NoData = values.Number(InputKeys.NoData),
        CcsdsParameters = values.Parsed(InputKeys.Ccsds, GivenParameters.Parse) is null ? null : values.Text(InputKeys.Ccsds),
        KeepsWholeLines = values.Switch(InputKeys.KeepWholeLines) ?? false,
        TelemetryFiles = values.Locations(InputKeys.Telemetry),
        TelemetryFormat = new TelemetryFormat
        {
            Frame = values.Choice<TelemetryFrame>(InputKeys.TelemetryFrame),
            Units = values.Choice<LengthUnit>(InputKeys.TelemetryUnits),
            QuaternionOrder = values.Choice<QuaternionOrder>(InputKeys.QuaternionOrder),
        },
        TleFile = values.Location(InputKeys.Tle),
        Satellite = values.Text(InputKeys.Satellite),
        CameraFile = values.Location(InputKeys.Camera),
        TimeOffsetS = values.Number(InputKeys.TimeOffset) ?? 0,
        ClearsTimeOffset = values.Number(InputKeys.TimeOffset) == 0,
        Boresight = values.Numbers(InputKeys.Boresight, 3) is [var roll, var pitch, var yaw] ? new(roll, pitch, yaw) : null,
        Ut1MinusUtcS = values.Number(InputKeys.Ut1MinusUtc),
        GroundHeightM = values.Number(InputKeys.Height),
        HeightModel = values.Location(InputKeys.HeightModel),
        HeightModelDatum = values.Choice<HeightDatum>(InputKeys.HeightModelDatum),
        AlignOn = values.Text(InputKeys.Align) is AlignmentResult.Coast and var coast ? coast : values.Location(InputKeys.Align),
        ControlPointsFile = values.Location(InputKeys.ControlPoints),
        ControlPointsDirection = values.Choice<SlitDirection>(InputKeys.ControlPointsDirection),
    };

    internal void Validate()
    {
        InputKeys.TimeOffset.Check(TimeOffsetS);
        InputKeys.Ut1MinusUtc.Check(Ut1MinusUtcS);
        InputKeys.Height.Check(GroundHeightM);
        _ = CcsdsParameters is null ? null : GivenParameters.Parse(CcsdsParameters);
        if (HeightModelDatum is not null && HeightModel is null)
        {
            throw InputKeys.HeightModelDatum.Refusal($"describes a height model. Give one with {InputKeys.HeightModel}.");
        }

        _ = Axes is null ? null : NetCdf.AxisOrder.Parse(Axes);
    }
}
