namespace Pushbroom.Geometry;

/// <summary>
/// The slow half of SGP4: how gravity and drag change the mean elements. Earth radii, minutes and radians.
/// C1 to C5, D2 to D4, ξ, η and s are the symbols of Spacetrack Report #3.
/// </summary>
internal sealed class Sgp4Drift
{
    public const double EarthRadiusM = 6378135;
    public const double J2 = 0.001082616;
    public const double J3OverJ2 = -0.00000253881 / J2;
    private const double J4 = -0.00000165597;
    private const double EarthRadiusKm = EarthRadiusM / 1000;

    private readonly Mean atEpoch;
    private readonly double drag;
    private readonly double eta, c1, c4, c5, d2, d3, d4;
    private readonly double anomalyRate, perigeeRate, nodeRate;
    private readonly double anomalyDrag, perigeeDrag, nodeDrag;
    private readonly double longitude3, longitude4, longitude5;

    public Sgp4Drift(MeanElements elements)
    {
        double e = elements.Eccentricity;
        (double sinI, double cosI) = Math.SinCos(double.DegreesToRadians(elements.InclinationDeg));
        double polar = 3 * cosI * cosI - 1;
        double betaSquared = 1 - e * e;
        double n = MeanMotion = BrouwerMotion(elements.MeanMotionRevPerDay * Math.Tau / 1440, polar, betaSquared);
        double a = Math.Pow(Ke / n, 2.0 / 3);
        double perigee = double.DegreesToRadians(elements.ArgumentOfPerigeeDeg);
        atEpoch = new Mean(
            a, e, double.DegreesToRadians(elements.AscendingNodeDeg), perigee, double.DegreesToRadians(elements.MeanAnomalyDeg));
        drag = elements.DragPerEarthRadius;
        (anomalyRate, perigeeRate, nodeRate) = GravityRates(n, a * betaSquared, Math.Sqrt(betaSquared), cosI);

        double perigeeKm = (a * (1 - e) - 1) * EarthRadiusKm;
        double sKm = Math.Clamp(perigeeKm - 78, 20, 78);
        double s = 1 + sKm / EarthRadiusKm;
        double xi = 1 / (a - s);
        eta = a * e * xi;
        double eta2 = eta * eta;
        double psi2 = Math.Abs(1 - eta2);
        double density = Math.Pow((120 - sKm) / EarthRadiusKm * xi, 4);
        double scaled = density / Math.Pow(psi2, 3.5);
        c1 = drag * scaled * n
            * (a * (1 + 1.5 * eta2 + e * eta * (4 + eta2)) + 0.375 * J2 * xi / psi2 * polar * (8 + 3 * eta2 * (8 + eta2)));
        double flattening = -3 * polar * (1 - 2 * e * eta + eta2 * (1.5 - 0.5 * e * eta))
            + 0.75 * sinI * sinI * (2 * eta2 - e * eta * (1 + eta2)) * Math.Cos(2 * perigee);
        c4 = 2 * n * scaled * a * betaSquared
            * (eta * (2 + 0.5 * eta2) + e * (0.5 + 2 * eta2) - J2 * xi / (a * psi2) * flattening);
        nodeDrag = -5.25 * J2 * n * cosI * c1 / (a * a * betaSquared);

        // With so low a perigee the model drops its higher terms.
        if (perigeeKm < 220)
        {
            return;
        }

        bool isEccentric = e > 1e-4;
        double c3 = isEccentric ? -2 * density * xi * J3OverJ2 * n * sinI / e : 0;
        perigeeDrag = drag * c3 * Math.Cos(perigee);
        anomalyDrag = isEccentric ? -2.0 / 3 * density * drag / (e * eta) : 0;
        c5 = 2 * scaled * a * betaSquared * (1 + 2.75 * (eta2 + e * eta) + e * eta * eta2);
        d2 = 4 * a * xi * c1 * c1;
        d3 = (17 * a + s) * d2 * xi * c1 / 3;
        d4 = (221 * a + 31 * s) * d2 * a * xi * xi * c1 * c1 / 6;
        longitude3 = d2 + 2 * c1 * c1;
        longitude4 = 0.25 * (3 * d3 + c1 * (12 * d2 + 10 * c1 * c1));
        longitude5 = 0.2 * (3 * d4 + 12 * c1 * d3 + 6 * d2 * d2 + 15 * c1 * c1 * (2 * d2 + c1 * c1));
    }

    /// <summary>The square root of the Earth's GM.</summary>
    public static double Ke { get; } = 60 / Math.Sqrt(EarthRadiusKm * EarthRadiusKm * EarthRadiusKm / 398600.8);

    /// <summary>Brouwer's mean motion at the epoch.</summary>
    public double MeanMotion { get; }

    /// <summary>
    /// The mean elements <paramref name="t"/> minutes after the epoch, or null once drag has brought the orbit down.
    /// </summary>
    public Mean? At(double t)
    {
        double anomaly = atEpoch.Anomaly + anomalyRate * t;
        double shift = perigeeDrag * t
            + anomalyDrag * (Math.Pow(1 + eta * Math.Cos(anomaly), 3) - Math.Pow(1 + eta * Math.Cos(atEpoch.Anomaly), 3));
        anomaly += shift;
        double e = atEpoch.Eccentricity - drag * (c4 * t + c5 * (Math.Sin(anomaly) - Math.Sin(atEpoch.Anomaly)));

        // Long after the fall this turns negative, and its square would lift the satellite again.
        double shrinkage = 1 - t * (c1 + t * (d2 + t * (d3 + t * d4)));
        if (!(shrinkage > 0 && e is >= -0.001 and < 1))
        {
            return null;
        }

        return new Mean(
            atEpoch.SemiMajorAxis * shrinkage * shrinkage,
            Math.Max(e, 1e-6),
            atEpoch.Node + t * (nodeRate + t * nodeDrag),
            atEpoch.Perigee + perigeeRate * t - shift,
            anomaly + MeanMotion * t * t * (1.5 * c1 + t * (longitude3 + t * (longitude4 + t * longitude5))));
    }

    private static double BrouwerMotion(double kozaiMotion, double polar, double betaSquared)
    {
        double flattening = 0.75 * J2 * polar / Math.Pow(betaSquared, 1.5);
        double a = Math.Pow(Ke / kozaiMotion, 2.0 / 3);
        double delta = flattening / (a * a);
        a *= 1 - delta * (1.0 / 3 + delta * (1 + 134 * delta / 81));
        return kozaiMotion / (1 + flattening / (a * a));
    }

    private static (double Anomaly, double Perigee, double Node) GravityRates(double n, double p, double beta, double cosI)
    {
        double cos2 = cosI * cosI;
        double j2 = 1.5 * J2 * n / (p * p);
        double j2Squared = 0.5 * j2 * J2 / (p * p);
        double j4 = -0.46875 * J4 * n / Math.Pow(p, 4);
        return (
            n + 0.5 * j2 * beta * (3 * cos2 - 1) + 0.0625 * j2Squared * beta * (13 + cos2 * (137 * cos2 - 78)),
            0.5 * j2 * (5 * cos2 - 1) + 0.0625 * j2Squared * (7 + cos2 * (395 * cos2 - 114)) + j4 * (3 + cos2 * (49 * cos2 - 36)),
            cosI * (-j2 + 0.5 * j2Squared * (4 - 19 * cos2) + 2 * j4 * (3 - 7 * cos2)));
    }

    /// <summary>Mean elements at some time.</summary>
    public readonly record struct Mean(double SemiMajorAxis, double Eccentricity, double Node, double Perigee, double Anomaly);
}
