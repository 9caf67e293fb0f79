using Pushbroom.Geometry;

namespace Pushbroom.Analysis;

/// <summary>The spectrum of some pixels of one capture, with when, where and how they were seen.</summary>
public sealed record MeanSpectrum
{
    /// <summary>The pixels that went into it. With none, every mean is NaN.</summary>
    public required int Pixels { get; init; }

    /// <summary>Those left out as saturated, invalid or masked.</summary>
    public required int FlaggedPixels { get; init; }

    /// <summary>By band, in the cube's units.</summary>
    public required IReadOnlyList<double> Mean { get; init; }

    /// <summary>The pixels' sample standard deviation, by band; NaN with fewer than two.</summary>
    public required IReadOnlyList<double> Deviation { get; init; }

    /// <summary>The pixels' mean time, or else the capture's start.</summary>
    public Instant? Time { get; init; }

    /// <summary>The pixels' middle. Like the time and the angles, it takes in the flagged ones too.</summary>
    public GeodeticPoint? Centre { get; init; }

    /// <summary>The mean solar zenith angle, if the cube has angles.</summary>
    public double? SolarZenithDeg { get; init; }

    /// <summary>The mean solar azimuth, clockwise from north.</summary>
    public double? SolarAzimuthDeg { get; init; }

    /// <summary>The mean sensor zenith angle.</summary>
    public double? SensorZenithDeg { get; init; }

    /// <summary>The mean sensor azimuth, clockwise from north.</summary>
    public double? SensorAzimuthDeg { get; init; }

    /// <summary>Whether any of the pixels was placed by attitude that is bridged over a hole in the telemetry.</summary>
    internal bool IsBridged { get; init; }
}
