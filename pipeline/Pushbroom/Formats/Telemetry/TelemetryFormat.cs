namespace Pushbroom.Formats;

/// <summary>The axes that positions are given in, and that quaternions take the body's axes to.</summary>
public enum TelemetryFrame
{
    /// <summary>True equator, mean equinox: the frame of TLEs and of HYPSO.</summary>
    Teme,

    /// <summary>J2000, also called EME2000, and within 2 m GCRF and ICRF.</summary>
    J2000,

    /// <summary>Earth-fixed: ITRF, ECEF or WGS 84.</summary>
    Earth,
}

/// <summary>The unit of positions. Velocities are in the same unit per second.</summary>
public enum LengthUnit
{
    /// <summary>Metres.</summary>
    M,

    /// <summary>Kilometres.</summary>
    Km,
}

/// <summary>The order of a quaternion's numbered columns.</summary>
public enum QuaternionOrder
{
    /// <summary>The scalar first.</summary>
    Wxyz,

    /// <summary>The scalar last.</summary>
    Xyzw,
}

/// <summary>What a telemetry table may leave unsaid. Where a file does say, the file holds.</summary>
public sealed record TelemetryFormat
{
    /// <summary>The frame of positions and attitudes.</summary>
    public TelemetryFrame? Frame { get; init; }

    /// <summary>The unit of positions.</summary>
    public LengthUnit? Units { get; init; }

    /// <summary>Where the scalar stands among columns such as <c>q1</c> to <c>q4</c>.</summary>
    public QuaternionOrder? QuaternionOrder { get; init; }
}
