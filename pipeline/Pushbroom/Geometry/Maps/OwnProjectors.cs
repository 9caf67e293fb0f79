namespace Pushbroom.Geometry;

/// <summary>The projections of polar and global products, which ProjNET lacks or has only for some of their forms.</summary>
internal static class OwnProjectors
{
    /// <summary>True to scale at a latitude, which may be the pole's own.</summary>
    public static Projector PolarStereographic(GeodeticDatum datum, double trueLatitudeDeg)
    {
        int pole = trueLatitudeDeg < 0 ? -1 : 1;
        double eccentricity = Math.Sqrt(datum.EccentricitySquared);
        double equatorM = Math.Abs(trueLatitudeDeg) > 90 - 1e-6
            ? 2 * datum.RadiusM / Math.Sqrt(1 - datum.EccentricitySquared) * Math.Exp(-eccentricity * Math.Atanh(eccentricity))
            : ParallelRadiusM(datum, trueLatitudeDeg) * Math.Exp(Isometric(datum, pole * trueLatitudeDeg));
        return new Projector(
            (eastDeg, northDeg) =>
            {
                double fromPoleM = equatorM * Math.Exp(-Isometric(datum, pole * northDeg));
                (double sine, double cosine) = double.SinCosPi(eastDeg / 180);
                return (fromPoleM * sine, -pole * fromPoleM * cosine);
            },
            (x, y) => (180 * double.Atan2Pi(x, -pole * y), pole * FromIsometric(datum, Math.Log(equatorM / double.Hypot(x, y)))));
    }

    public static Projector Mercator(GeodeticDatum datum, double trueLatitudeDeg)
    {
        double radiusM = ParallelRadiusM(datum, trueLatitudeDeg);
        return Cylindrical(radiusM, northDeg => radiusM * Isometric(datum, northDeg), y => FromIsometric(datum, y / radiusM));
    }

    public static Projector CylindricalEqualArea(GeodeticDatum datum, double trueLatitudeDeg)
    {
        double radiusM = ParallelRadiusM(datum, trueLatitudeDeg);
        (double squared, double eccentricity) = (datum.EccentricitySquared, Math.Sqrt(datum.EccentricitySquared));
        double metresPerSine = datum.RadiusM * datum.RadiusM * (1 - squared) / radiusM;
        double Northing(double sine) => squared == 0
            ? metresPerSine * sine
            : metresPerSine * (sine / (1 - squared * sine * sine) + Math.Atanh(eccentricity * sine) / eccentricity) / 2;
        return Cylindrical(
            radiusM,
            northDeg => Northing(double.SinPi(northDeg / 180)),
            y => 180 * double.AsinPi(Undo(Northing, metresPerSine, y)));
    }

    /// <summary>On the sphere of the equator's radius, whatever the ellipsoid, as in PROJ.</summary>
    public static Projector Equirectangular(GeodeticDatum datum, double trueLatitudeDeg)
    {
        double degreeM = double.DegreesToRadians(datum.RadiusM);
        return Cylindrical(datum.RadiusM * double.CosPi(trueLatitudeDeg / 180), northDeg => northDeg * degreeM, y => y / degreeM);
    }

    public static Projector Sinusoidal(GeodeticDatum datum)
    {
        double DegreeEastM(double northDeg) => double.DegreesToRadians(ParallelRadiusM(datum, northDeg));
        return new Projector(
            (eastDeg, northDeg) => (eastDeg * DegreeEastM(northDeg), MeridianArcM(datum, northDeg)),
            (x, y) =>
            {
                double northDeg =
                    Undo(latitudeDeg => MeridianArcM(datum, latitudeDeg), double.DegreesToRadians(datum.RadiusM), y);
                double eastDeg = x / DegreeEastM(northDeg);
                return (Math.Abs(eastDeg) <= 180 ? eastDeg : double.NaN, northDeg);
            });
    }

    private static Projector Cylindrical(double radiusM, Func<double, double> northing, Func<double, double> latitudeDeg) => new(
        (eastDeg, northDeg) => (radiusM * double.DegreesToRadians(eastDeg), northing(northDeg)),
        (x, y) => (double.RadiansToDegrees(x / radiusM), latitudeDeg(y)));

    private static double ParallelRadiusM(GeodeticDatum datum, double latitudeDeg)
    {
        (double sine, double cosine) = double.SinCosPi(latitudeDeg / 180);
        return datum.RadiusM * cosine / Math.Sqrt(1 - datum.EccentricitySquared * sine * sine);
    }

    /// <summary>Helmert's series in the third flattening, good to a millimetre.</summary>
    private static double MeridianArcM(GeodeticDatum datum, double latitudeDeg)
    {
        double n = datum.InverseFlattening == 0 ? 0 : 1 / (2 * datum.InverseFlattening - 1);
        double rad = double.DegreesToRadians(latitudeDeg);
        return datum.RadiusM / (1 + n) * ((1 + n * n / 4) * rad - 1.5 * (n - n * n * n / 8) * Math.Sin(2 * rad)
            + 15.0 / 16 * n * n * Math.Sin(4 * rad) - 35.0 / 48 * n * n * n * Math.Sin(6 * rad));
    }

    /// <summary>The latitude that Mercator's projection is linear in.</summary>
    private static double Isometric(GeodeticDatum datum, double latitudeDeg)
    {
        (double sine, double cosine) = double.SinCosPi(latitudeDeg / 180);
        double eccentricity = Math.Sqrt(datum.EccentricitySquared);
        return Math.Asinh(sine / Math.Abs(cosine)) - eccentricity * Math.Atanh(eccentricity * sine);
    }

    private static double FromIsometric(GeodeticDatum datum, double isometric)
    {
        double eccentricity = Math.Sqrt(datum.EccentricitySquared);
        double spherical = isometric;
        for (int round = 0; round < 5; round++)
        {
            spherical = isometric + eccentricity * Math.Atanh(eccentricity * Math.Tanh(spherical));
        }

        return 180 * double.AtanPi(Math.Sinh(spherical));
    }

    /// <summary>Inverts a function that lies within a percent or two of a straight line; each round gains two digits.</summary>
    private static double Undo(Func<double, double> function, double slope, double value)
    {
        double argument = value / slope;
        for (int round = 0; round < 6; round++)
        {
            argument += (value - function(argument)) / slope;
        }

        return argument;
    }
}
