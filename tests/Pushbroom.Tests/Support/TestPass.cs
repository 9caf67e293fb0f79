using Pushbroom.Geometry;

namespace Pushbroom.Tests.Support;

/// <summary>A circular 500 km orbit flown with a known attitude: the truth behind synthetic telemetry.</summary>
internal sealed record TestPass : IOrbit
{
    public const double RadiusM = 6878137;

    /// <summary>The middle of the scan.</summary>
    public Instant Centre { get; init; } = Instant.Parse("2023-08-08T10:00:00Z");

    /// <summary>The angle from the ascending node at <see cref="Centre"/>; 135° is about 45° north, heading south.</summary>
    public double ArgumentOfLatitudeDeg { get; init; } = 135;

    public double OrbitRadiusM { get; init; } = RadiusM;

    public double InclinationDeg { get; init; } = 97.4;

    public double AscendingNodeDeg { get; init; } = 283;

    /// <summary>The attitude, by seconds from <see cref="Centre"/>.</summary>
    public Func<double, Rotation> BodyToLvlh { get; init; } = _ => Rotation.Identity;

    public OrbitState StateAt(Instant time)
    {
        double rateRadPerS = Math.Sqrt(Wgs84.GravityM3PerS2 / Math.Pow(OrbitRadiusM, 3));
        Rotation toTeme = Rotation.AboutZ(double.DegreesToRadians(AscendingNodeDeg))
            * Rotation.AboutX(double.DegreesToRadians(InclinationDeg))
            * Rotation.AboutZ(double.DegreesToRadians(ArgumentOfLatitudeDeg) + rateRadPerS * (time - Centre));
        return new OrbitState(
            toTeme.Apply(Vector3D.UnitX * OrbitRadiusM), toTeme.Apply(Vector3D.UnitY * (OrbitRadiusM * rateRadPerS)));
    }

    public Rotation BodyToTemeAt(Instant time) => Frames.LvlhToTeme(StateAt(time)) * BodyToLvlh(time - Centre);

    public Telemetry Telemetry(double halfSpanS = 60, double stepS = 0.25)
    {
        Instant[] times =
            [.. Enumerable.Range(0, (int)(2 * halfSpanS / stepS) + 1).Select(row => Centre - halfSpanS + row * stepS)];
        return new Telemetry(
            times.Select(time => new PositionSample(time, StateAt(time).PositionTemeM, StateAt(time).VelocityTemeMPerS)),
            times.Select(time => new AttitudeSample(time, BodyToTemeAt(time))));
    }

    /// <summary>A scan with the middle samples of HYPSO's sensor.</summary>
    public SensorModel Model(int lines, int samples, double linesPerSecond = 22) => new(
        Telemetry(lines / linesPerSecond / 2 + 5),
        LineClock.Steady(Centre - (lines - 1) / linesPerSecond / 2, linesPerSecond, lines),
        Hypso.Camera((Hypso.SensorRows - samples) / 2, 1, samples));
}
