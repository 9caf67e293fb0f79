namespace Pushbroom.Geometry;

/// <summary>East, north and up at a place, as Earth-fixed unit vectors.</summary>
internal readonly record struct LocalAxes(Vector3D East, Vector3D North, Vector3D Up)
{
    public static LocalAxes At(GeodeticPoint place)
    {
        (double sinLatitude, double cosLatitude) = Math.SinCos(double.DegreesToRadians(place.LatitudeDeg));
        (double sinLongitude, double cosLongitude) = Math.SinCos(double.DegreesToRadians(place.LongitudeDeg));
        var up = new Vector3D(cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude);
        var east = new Vector3D(-sinLongitude, cosLongitude, 0);
        return new LocalAxes(east, up.Cross(east), up);
    }

    public double ZenithDeg(Vector3D directionEarth) => double.RadiansToDegrees(Up.AngleToRad(directionEarth));

    /// <summary>Clockwise from north, 0 to 360.</summary>
    public double AzimuthDeg(Vector3D directionEarth) =>
        (double.RadiansToDegrees(Math.Atan2(East.Dot(directionEarth), North.Dot(directionEarth))) + 360) % 360;
}
