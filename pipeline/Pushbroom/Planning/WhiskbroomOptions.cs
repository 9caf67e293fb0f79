namespace Pushbroom.Planning;

/// <summary>
/// A camera behind a swinging mirror, and the zone it is to cover. The defaults are those of Du et al.'s table 1.
/// </summary>
public sealed record WhiskbroomOptions
{
    /// <summary>The telescope's focal length.</summary>
    public double FocalLengthM { get; init; } = 3.5;

    /// <summary>The side of a pixel.</summary>
    public double PixelMicrometres { get; init; } = 7;

    /// <summary>Along the line of detectors, which lies along the track.</summary>
    public double FieldOfViewDeg { get; init; } = 2;

    /// <summary>How many detectors share that line, in equal parts.</summary>
    public int Detectors { get; init; } = 3;

    /// <summary>The width of the zone across the track, half on each side of the boresight.</summary>
    public double WidthKm { get; init; } = 200;

    /// <summary>The least that neighbouring strips must share, anywhere along them.</summary>
    public double OverlapPercent { get; init; } = 10;

    /// <summary>The time the mirror needs to reverse. The paper gives none, so the default is an assumption.</summary>
    public double TurnaroundS { get; init; } = 0.1;

    /// <summary>The mirror's own rate; the view sweeps twice as fast. By default, the slowest that keeps the overlap.</summary>
    public double? MirrorRateDegPerS { get; init; }

    /// <summary>
    /// The order of the roll polynomial, 1 to 6. By default, the lowest that keeps the coast in the middle fifth of the zone.
    /// </summary>
    public int? Order { get; init; }

    internal double HalfLineM => FocalLengthM * Math.Tan(double.DegreesToRadians(FieldOfViewDeg / 2));

    internal double PixelM => PixelMicrometres * 1e-6;

    internal void Validate()
    {
        OptionException.ThrowIfOutside("The focal length in metres", FocalLengthM, 0.01, 30);
        OptionException.ThrowIfOutside("The pixel size in micrometres", PixelMicrometres, 1, 100);
        OptionException.ThrowIfOutside("The field of view in degrees", FieldOfViewDeg, 0.05, 30);
        OptionException.ThrowIfOutside("The number of detectors", Detectors, 1, 16);
        OptionException.ThrowIfOutside("The width of the zone in km", WidthKm, 1, 2000);
        OptionException.ThrowIfOutside("The overlap in percent", OverlapPercent, 0, 90);
        OptionException.ThrowIfOutside("The turnaround in seconds", TurnaroundS, 0, 60);
        OptionException.ThrowIfOutside("The mirror's rate in °/s", MirrorRateDegPerS ?? 1, 0.01, 1000);
        OptionException.ThrowIfOutside("The order of the roll polynomial", Order ?? 1, 1, Polynomial.HighestOrder);
    }
}
