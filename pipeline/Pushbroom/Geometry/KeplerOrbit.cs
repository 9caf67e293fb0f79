using MathNet.Numerics.RootFinding;

namespace Pushbroom.Geometry;

/// <summary>Classical elements in TEME.</summary>
/// <param name="Epoch">The time at which they hold.</param>
/// <param name="SemiMajorAxisKm">From the Earth's centre.</param>
/// <param name="Eccentricity">0 for a circle.</param>
/// <param name="InclinationDeg">0 to 180.</param>
/// <param name="AscendingNodeDeg">The right ascension of the ascending node.</param>
/// <param name="ArgumentOfPerigeeDeg">From the ascending node to perigee.</param>
/// <param name="MeanAnomalyDeg">From perigee, at the epoch.</param>
public sealed record KeplerElements(
    Instant Epoch,
    double SemiMajorAxisKm,
    double Eccentricity,
    double InclinationDeg,
    double AscendingNodeDeg,
    double ArgumentOfPerigeeDeg,
    double MeanAnomalyDeg);

/// <summary>A two-body orbit, for studies of a satellite that has no TLE. The Earth's flattening and drag are left out.</summary>
public sealed class KeplerOrbit : Orbit
{
    private readonly Rotation planeToTeme;

    /// <summary>The orbit of some elements.</summary>
    /// <exception cref="OptionException">They are not those of an orbit between 100 and 6,000 km above the ground.</exception>
    public KeplerOrbit(KeplerElements elements)
    {
        const double RadiusKm = Wgs84.EquatorialRadiusM / 1000;
        OptionException.ThrowIfOutside("The semi-major axis in km", elements.SemiMajorAxisKm, 6478, 12378);
        OptionException.ThrowIfOutside("The eccentricity", elements.Eccentricity, 0, 0.5);
        OptionException.ThrowIfOutside(
            "The height of perigee in km",
            Math.Round(elements.SemiMajorAxisKm * (1 - elements.Eccentricity) - RadiusKm),
            100,
            6000);
        OptionException.ThrowIfOutside("The inclination in degrees", elements.InclinationDeg, 0, 180);
        OptionException.ThrowIfOutside("The ascending node in degrees", elements.AscendingNodeDeg, -360, 360);
        OptionException.ThrowIfOutside("The argument of perigee in degrees", elements.ArgumentOfPerigeeDeg, -360, 360);
        OptionException.ThrowIfOutside("The mean anomaly in degrees", elements.MeanAnomalyDeg, -360, 360);
        Elements = elements;
        PeriodS = Math.Tau * Math.Sqrt(Math.Pow(elements.SemiMajorAxisKm * 1000, 3) / Wgs84.GravityM3PerS2);
        planeToTeme = Rotation.AboutZ(double.DegreesToRadians(elements.AscendingNodeDeg))
            * Rotation.AboutX(double.DegreesToRadians(elements.InclinationDeg))
            * Rotation.AboutZ(double.DegreesToRadians(elements.ArgumentOfPerigeeDeg));
    }

    /// <summary>What the orbit was made from.</summary>
    public KeplerElements Elements { get; }

    /// <inheritdoc/>
    public override string Name => "the Keplerian satellite";

    /// <inheritdoc/>
    public override Instant Epoch => Elements.Epoch;

    /// <inheritdoc/>
    public override double PeriodS { get; }

    /// <inheritdoc/>
    public override OrbitState StateAt(Instant time)
    {
        double e = Elements.Eccentricity;
        double meanAnomaly = double.DegreesToRadians(Elements.MeanAnomalyDeg) + Math.Tau * ((time - Epoch) % PeriodS) / PeriodS;
        double anomaly = NewtonRaphson.FindRootNearGuess(
            at => at - e * Math.Sin(at) - meanAnomaly, at => 1 - e * Math.Cos(at), meanAnomaly, accuracy: 1e-12);

        (double sin, double cos) = Math.SinCos(anomaly);
        double majorM = Elements.SemiMajorAxisKm * 1000;
        double minorM = majorM * Math.Sqrt(1 - e * e);
        double anomalyRate = Math.Tau / PeriodS / (1 - e * cos);
        return new OrbitState(
            planeToTeme.Apply(new Vector3D(majorM * (cos - e), minorM * sin, 0)),
            planeToTeme.Apply(new Vector3D(-majorM * sin, minorM * cos, 0) * anomalyRate));
    }

    /// <inheritdoc/>
    public override string? EpochWarning(Instant time) =>
        WarnBeyond(
            1, time, "A two-body orbit leaves out the Earth's flattening, which moves a low satellite hundreds of km a day.");
}
