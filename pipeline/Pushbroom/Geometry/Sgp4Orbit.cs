namespace Pushbroom.Geometry;

/// <summary>
/// SGP4 for near-Earth orbits, as in Vallado et al., "Revisiting Spacetrack Report #3" (2006), with the WGS 72 constants
/// that TLEs are fitted with. Lengths inside are in Earth radii and times in minutes.
/// </summary>
public sealed class Sgp4Orbit : Orbit
{
    private const double DeepSpaceMinutes = 225;
    private const double TrustedDays = 7;

    private readonly Sgp4Drift drift;

    /// <summary>The orbit of an element set.</summary>
    /// <exception cref="PushbroomException">
    /// The elements are impossible, or of a deep-space orbit (225 minutes or more).
    /// </exception>
    public Sgp4Orbit(MeanElements elements)
    {
        Elements = elements;
        double angles = elements.AscendingNodeDeg + elements.ArgumentOfPerigeeDeg + elements.MeanAnomalyDeg;
        Require(elements.Eccentricity is >= 0 and < 1, Invariant($"an eccentricity of {elements.Eccentricity}, not 0 to 1"));
        Require(
            elements.InclinationDeg is >= 0 and <= 180, Invariant($"an inclination of {elements.InclinationDeg}°, not 0 to 180"));
        Require(
            elements.MeanMotionRevPerDay is > 0 and < 20,
            Invariant($"{elements.MeanMotionRevPerDay} revolutions a day, not 0 to 20"));
        Require(
            Math.Abs(angles) < 1e4 && Math.Abs(elements.DragPerEarthRadius) < 1e3, "an angle or a drag term out of all range");
        Require(elements.Epoch.UnixSeconds is > -4.2e8 and < 7.3e9, "an epoch outside the years 1957 to 2200");
        drift = new Sgp4Drift(elements);
        Require(
            PeriodS < DeepSpaceMinutes * 60,
            Invariant($"a deep-space orbit of {PeriodS / 60:F0} minutes; ")
            + Invariant($"only periods under {DeepSpaceMinutes} minutes are propagated"));
    }

    /// <summary>What the orbit was made from.</summary>
    public MeanElements Elements { get; }

    /// <inheritdoc/>
    public override string Name => Elements.Label;

    /// <inheritdoc/>
    public override Instant Epoch => Elements.Epoch;

    /// <inheritdoc/>
    public override double PeriodS => 60 * Math.Tau / drift.MeanMotion;

    /// <inheritdoc/>
    public override OrbitState StateAt(Instant time) => StateAfter((time - Epoch) / 60);

    /// <inheritdoc/>
    public override string? EpochWarning(Instant time) =>
        WarnBeyond(TrustedDays, time, "A low orbit drifts by kilometres a day from its TLE: use one nearer in time.");

    /// <summary>By time from the epoch, which is finer than an <see cref="Instant"/>.</summary>
    internal OrbitState StateAfter(double minutes)
    {
        if (drift.At(minutes) is { } mean && WithPeriodicTerms(mean) is { } state)
        {
            return state;
        }

        string side = minutes < 0 ? "before" : "after";
        throw PushbroomException.Because(
            Invariant($"The orbit of {Name} has decayed {Math.Abs(minutes) / 1440:F2} days {side} its epoch, {Epoch}"),
            "Use a TLE nearer in time.");
    }

    /// <summary>Kepler's equation for the eccentric longitude, with the eccentricity as a vector.</summary>
    private static double SolveKepler(double meanLongitude, double ex, double ey)
    {
        double longitude = meanLongitude;
        double step = 1;
        for (int round = 0; round < 10 && Math.Abs(step) >= 1e-12; round++)
        {
            (double sin, double cos) = Math.SinCos(longitude);
            step = Math.Clamp((meanLongitude - ey * cos + ex * sin - longitude) / (1 - ex * cos - ey * sin), -0.95, 0.95);
            longitude += step;
        }

        return longitude;
    }

    private void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new PushbroomException($"The elements of {Name} give {otherwise}.");
        }
    }

    /// <summary>Null if the result lies under the ground.</summary>
    private OrbitState? WithPeriodicTerms(Sgp4Drift.Mean mean)
    {
        double inclination = double.DegreesToRadians(Elements.InclinationDeg);
        (double sinI, double cosI) = Math.SinCos(inclination);
        double a = mean.SemiMajorAxis;

        // Long-period terms, from J3.
        double longPeriod = -0.5 * Sgp4Drift.J3OverJ2 * sinI / (a * (1 - mean.Eccentricity * mean.Eccentricity));
        double ex = mean.Eccentricity * Math.Cos(mean.Perigee);
        double ey = mean.Eccentricity * Math.Sin(mean.Perigee) + longPeriod;
        double meanLongitude = mean.Anomaly + mean.Perigee + 0.5 * longPeriod * ex * (3 + 5 * cosI) / Math.Max(1 + cosI, 1.5e-12);

        (double sinE, double cosE) = Math.SinCos(SolveKepler(meanLongitude % Math.Tau, ex, ey));
        double eSinE = ex * sinE - ey * cosE;
        double beta = Math.Sqrt(1 - ex * ex - ey * ey);
        double p = a * beta * beta;
        double r = a * (1 - ex * cosE - ey * sinE);
        double u = Math.Atan2(sinE - ey - ex * eSinE / (1 + beta), cosE - ex + ey * eSinE / (1 + beta));

        // Short-period terms, from J2.
        (double sin2U, double cos2U) = Math.SinCos(2 * u);
        double first = 0.5 * Sgp4Drift.J2 / p;
        double second = first / p;
        double polar = 3 * cosI * cosI - 1;
        double motion = Math.Pow(a, -1.5);
        double radius = r * (1 - 1.5 * second * beta * polar) + 0.5 * first * sinI * sinI * cos2U;
        double radialSpeed = Math.Sqrt(a) * eSinE / r - motion * first * sinI * sinI * sin2U;
        double transverseSpeed = Math.Sqrt(p) / r + motion * first * (sinI * sinI * cos2U + 1.5 * polar);
        Rotation toTeme = Rotation.AboutZ(mean.Node + 1.5 * second * cosI * sin2U)
            * Rotation.AboutX(inclination + 1.5 * second * cosI * sinI * cos2U)
            * Rotation.AboutZ(u - 0.25 * second * (7 * cosI * cosI - 1) * sin2U);

        Vector3D velocity = new Vector3D(radialSpeed, transverseSpeed, 0) * (Sgp4Drift.EarthRadiusM * Sgp4Drift.Ke / 60);
        return radius >= 1
            ? new OrbitState(toTeme.Apply(Vector3D.UnitX * (radius * Sgp4Drift.EarthRadiusM)), toTeme.Apply(velocity))
            : null;
    }
}
