namespace Pushbroom.Geometry;

/// <summary>
/// From the fixed axes of J2000 to TEME, by the IAU 1976 precession and 1980 nutation on which TEME is defined.
/// By 2025 precession has moved a low orbit by 40 km, and nutation moves it by up to 300 m.
/// </summary>
internal static class Precession
{
    private const double RadPerArcsecond = Math.PI / 648000;

    // The terms of a milliarcsecond and more; the rest come to under 0.3 m at a low orbit. Multiples of the Moon's elongation,
    // the Sun's and the Moon's anomaly, the Moon's argument of latitude and its node; then amplitudes in 0.0001″ and their drift.
    private static readonly
        (int D, int M, int L, int F, int Node, double Sine, double SineRate, double Cosine, double CosineRate)[] Terms =
    [
        (0, 0, 0, 0, 1, -171996, -174.2, 92025, 8.9), (-2, 0, 0, 2, 2, -13187, -1.6, 5736, -3.1),
        (0, 0, 0, 2, 2, -2274, -0.2, 977, -0.5), (0, 0, 0, 0, 2, 2062, 0.2, -895, 0.5),
        (0, 1, 0, 0, 0, 1426, -3.4, 54, -0.1), (0, 0, 1, 0, 0, 712, 0.1, -7, 0),
        (-2, 1, 0, 2, 2, -517, 1.2, 224, -0.6), (0, 0, 0, 2, 1, -386, -0.4, 200, 0),
        (0, 0, 1, 2, 2, -301, 0, 129, -0.1), (-2, -1, 0, 2, 2, 217, -0.5, -95, 0.3),
        (-2, 0, 1, 0, 0, -158, 0, -1, 0), (-2, 0, 0, 2, 1, 129, 0.1, -70, 0),
        (0, 0, -1, 2, 2, 123, 0, -53, 0), (2, 0, 0, 0, 0, 63, 0, -2, 0),
        (0, 0, 1, 0, 1, 63, 0.1, -33, 0), (2, 0, -1, 2, 2, -59, 0, 26, 0),
        (0, 0, -1, 0, 1, -58, -0.1, 32, 0), (0, 0, 1, 2, 1, -51, 0, 27, 0),
        (-2, 0, 2, 0, 0, 48, 0, 1, 0), (0, 0, -2, 2, 1, 46, 0, -24, 0),
        (2, 0, 0, 2, 2, -38, 0, 16, 0), (0, 0, 2, 2, 2, -31, 0, 13, 0),
        (0, 0, 2, 0, 0, 29, 0, -1, 0), (-2, 0, 1, 2, 2, 29, 0, -12, 0),
        (0, 0, 0, 2, 0, 26, 0, -1, 0), (-2, 0, 0, 2, 0, -22, 0, 0, 0),
        (0, 0, -1, 2, 1, 21, 0, -10, 0), (0, 2, 0, 0, 0, 17, -0.1, 0, 0),
        (2, 0, -1, 0, 1, 16, 0, -8, 0), (-2, 2, 0, 2, 2, -16, 0.1, 7, 0),
        (0, 1, 0, 0, 1, -15, 0, 9, 0), (-2, 0, 1, 0, 1, -13, 0, 7, 0),
        (0, -1, 0, 0, 1, -12, 0, 6, 0), (0, 0, 2, -2, 0, 11, 0, 0, 0),
        (2, 0, -1, 2, 1, -10, 0, 5, 0),
    ];

    /// <summary>GCRF and ICRF are taken as J2000. Their bias and the errors of these models come to about 2 m.</summary>
    public static Rotation J2000ToTeme(Instant time)
    {
        double t = time.TerrestrialCenturies;
        double zeta = t * (2306.2181 + t * (0.30188 + t * 0.017998)) * RadPerArcsecond;
        double theta = t * (2004.3109 - t * (0.42665 + t * 0.041833)) * RadPerArcsecond;
        double z = t * (2306.2181 + t * (1.09468 + t * 0.018203)) * RadPerArcsecond;
        double obliquity = (84381.448 - t * (46.8150 + t * (0.00059 - t * 0.001813))) * RadPerArcsecond;
        (double inLongitude, double inObliquity) = NutationRad(t);

        Rotation toMeanOfDate = Rotation.AboutZ(z) * Rotation.AboutY(-theta) * Rotation.AboutZ(zeta);
        Rotation toTrueOfDate =
            Rotation.AboutX(obliquity + inObliquity) * Rotation.AboutZ(inLongitude) * Rotation.AboutX(-obliquity);
        Rotation toMeanEquinox = Rotation.AboutZ(-inLongitude * Math.Cos(obliquity));
        return toMeanEquinox * toTrueOfDate * toMeanOfDate;
    }

    private static (double InLongitude, double InObliquity) NutationRad(double t)
    {
        double elongationDeg = 297.85036 + t * (445267.111480 - t * 0.0019142);
        double sunAnomalyDeg = 357.52772 + t * (35999.050340 - t * 0.0001603);
        double moonAnomalyDeg = 134.96298 + t * (477198.867398 + t * 0.0086972);
        double latitudeDeg = 93.27191 + t * (483202.017538 - t * 0.0036825);
        double nodeDeg = 125.04452 - t * (1934.136261 - t * 0.0020708);
        (double inLongitude, double inObliquity) = (0, 0);
        foreach (var term in Terms)
        {
            double angleDeg = term.D * elongationDeg + term.M * sunAnomalyDeg + term.L * moonAnomalyDeg
                + term.F * latitudeDeg + term.Node * nodeDeg;
            (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(angleDeg));
            inLongitude += (term.Sine + term.SineRate * t) * sine;
            inObliquity += (term.Cosine + term.CosineRate * t) * cosine;
        }

        return (inLongitude * 1e-4 * RadPerArcsecond, inObliquity * 1e-4 * RadPerArcsecond);
    }
}
