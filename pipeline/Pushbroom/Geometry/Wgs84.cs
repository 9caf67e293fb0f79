namespace Pushbroom.Geometry;

/// <summary>A place on or above the WGS 84 ellipsoid.</summary>
/// <param name="LatitudeDeg">Geodetic latitude, north positive.</param>
/// <param name="LongitudeDeg">Longitude, east positive.</param>
/// <param name="HeightM">Height above the ellipsoid.</param>
public readonly record struct GeodeticPoint(double LatitudeDeg, double LongitudeDeg, double HeightM = 0);

/// <summary>The WGS 84 ellipsoid. "Earth" in a name means its Earth-fixed Cartesian frame.</summary>
public static class Wgs84
{
    internal const double EquatorialRadiusM = 6378137.0;
    internal const double PolarRadiusM = 6356752.314245179;
    internal const double MeanRadiusM = 6371008.8;
    internal const double GravityM3PerS2 = 3.986004418e14;
    internal const double J2 = 1.08262668e-3;
    internal const double RotationRadPerS = 7.292115146706979e-5;
    private const double EccentricitySquared = 1 - PolarRadiusM * PolarRadiusM / (EquatorialRadiusM * EquatorialRadiusM);

    /// <summary>The Earth-fixed position of a place, in metres.</summary>
    public static Vector3D ToEarth(GeodeticPoint place)
    {
        Vector3D up = LocalAxes.At(place).Up;
        double normalRadiusM = EquatorialRadiusM / Math.Sqrt(1 - EccentricitySquared * up.Z * up.Z);
        return up * (normalRadiusM + place.HeightM) - Vector3D.UnitZ * (EccentricitySquared * normalRadiusM * up.Z);
    }

    /// <summary>The place of an Earth-fixed position, to well under a millimetre, poles included.</summary>
    public static GeodeticPoint ToGeodetic(Vector3D earthM)
    {
        // The normal through the point meets the polar axis at -e² N sin(latitude); each round gains two digits.
        double fromAxisM = Math.Sqrt(earthM.X * earthM.X + earthM.Y * earthM.Y);
        double alongAxisM = earthM.Z / (1 - EccentricitySquared);
        double heightM = 0;
        for (int round = 0; round < 5; round++)
        {
            double alongNormalM = Math.Sqrt(fromAxisM * fromAxisM + alongAxisM * alongAxisM);
            double sine = alongAxisM / alongNormalM;
            double normalRadiusM = EquatorialRadiusM / Math.Sqrt(1 - EccentricitySquared * sine * sine);
            heightM = alongNormalM - normalRadiusM;
            alongAxisM = earthM.Z + EccentricitySquared * normalRadiusM * sine;
        }

        return new GeodeticPoint(
            double.RadiansToDegrees(Math.Atan2(alongAxisM, fromAxisM)),
            double.RadiansToDegrees(Math.Atan2(earthM.Y, earthM.X)),
            heightM);
    }

    /// <summary>The distance over the ground: the chord, bent onto the mean sphere. Within 1 m up to 200 km.</summary>
    public static double DistanceM(GeodeticPoint a, GeodeticPoint b) => SurfaceDistanceM(ToEarth(a), ToEarth(b));

    internal static double SurfaceDistanceM(Vector3D aEarthM, Vector3D bEarthM) =>
        2 * MeanRadiusM * Math.Asin(Math.Min(1, (aEarthM - bEarthM).Length / (2 * MeanRadiusM)));

    /// <summary>Where a ray first meets the ground at the given height, or null if it passes the horizon.</summary>
    internal static Vector3D? Intersect(Vector3D originEarthM, Vector3D directionEarth, double heightM = 0)
    {
        Vector3D origin = OntoUnitSphere(originEarthM, heightM);
        Vector3D direction = OntoUnitSphere(directionEarth, heightM);
        double a = direction.Dot(direction);
        double b = origin.Dot(direction);
        double reach = (-b - Math.Sqrt(b * b - a * (origin.Dot(origin) - 1))) / a;
        return reach > 0 ? originEarthM + directionEarth * reach : null;
    }

    /// <summary>The upward normal at a point on or near the ground.</summary>
    internal static Vector3D Up(Vector3D groundEarthM) =>
        (groundEarthM with { Z = groundEarthM.Z / (1 - EccentricitySquared) }).Normalized();

    /// <summary>Gravity with the Earth's flattening, in any frame whose z is the polar axis.</summary>
    internal static Vector3D GravityMPerS2(Vector3D positionM)
    {
        double radiusM = positionM.Length;
        double flattening = 1.5 * J2 * Math.Pow(EquatorialRadiusM / radiusM, 2);
        double sineSquared = Math.Pow(positionM.Z / radiusM, 2);
        Vector3D pull = positionM * (1 + flattening * (1 - 5 * sineSquared)) + Vector3D.UnitZ * (2 * flattening * positionM.Z);
        return pull * (-GravityM3PerS2 / (radiusM * radiusM * radiusM));
    }

    // Adding the height to both radii is within 1.5 mm per km of the true surface of constant height.
    private static Vector3D OntoUnitSphere(Vector3D v, double heightM) =>
        new(v.X / (EquatorialRadiusM + heightM), v.Y / (EquatorialRadiusM + heightM), v.Z / (PolarRadiusM + heightM));
}
