namespace Pushbroom.Geometry;

/// <summary>The apparent Sun from Newcomb's series with its five largest perturbations: good to about 0.004°.</summary>
internal static class Sun
{
    public const double AstronomicalUnitM = 149597870700;

    public static Vector3D PositionEarthM(Instant time, double ut1MinusUtcS = 0) =>
        Frames.TemeToEarth(time, ut1MinusUtcS).Apply(PositionTemeM(time));

    public static double DistanceAu(Instant time) => PositionTemeM(time).Length / AstronomicalUnitM;

    private static Vector3D PositionTemeM(Instant time)
    {
        double t = time.TerrestrialCenturies + 1; // The series counts from 1900.
        double anomalyDeg = 358.47583 + t * (35999.04975 - 0.000150 * t);
        double centreDeg = (1.919460 - 0.004789 * t) * Sin(anomalyDeg)
            + (0.020094 - 0.000100 * t) * Sin(2 * anomalyDeg)
            + 0.000293 * Sin(3 * anomalyDeg);
        double moonDeg = 350.74 + 445267.1142 * t;
        double perturbationDeg = 0.00134 * Cos(153.23 + 22518.7541 * t) // Venus
            + 0.00154 * Cos(216.57 + 45037.5082 * t) // Venus
            + 0.00200 * Cos(312.69 + 32964.3577 * t) // Jupiter
            + 0.00179 * Sin(moonDeg)
            + 0.00178 * Sin(231.19 + 20.20 * t);
        double eccentricity = 0.01675104 - 0.0000418 * t;
        double distanceAu = (1 - eccentricity * eccentricity) / (1 + eccentricity * Cos(anomalyDeg + centreDeg))
            + 0.00003076 * Cos(moonDeg);

        const double AberrationDeg = -0.00569;
        double nodeDeg = 259.18 - 1934.142 * t;
        double nutationDeg = -0.00479 * Sin(nodeDeg);
        double meanLongitudeDeg = 279.69668 + t * (36000.76892 + 0.0003025 * t);
        double longitudeDeg = meanLongitudeDeg + centreDeg + perturbationDeg + AberrationDeg + nutationDeg;
        double obliquityDeg = 23.452294 - 0.0130125 * t + 0.00256 * Cos(nodeDeg);

        var trueOfDate = new Vector3D(
            Cos(longitudeDeg), Sin(longitudeDeg) * Cos(obliquityDeg), Sin(longitudeDeg) * Sin(obliquityDeg));
        Rotation toMeanEquinox = Rotation.AboutZ(-double.DegreesToRadians(nutationDeg * Cos(obliquityDeg)));
        return toMeanEquinox.Apply(trueOfDate) * (distanceAu * AstronomicalUnitM);
    }

    private static double Sin(double angleDeg) => Math.Sin(double.DegreesToRadians(angleDeg));

    private static double Cos(double angleDeg) => Math.Cos(double.DegreesToRadians(angleDeg));
}
