namespace Pushbroom.Geometry;

/// <summary>A range of latitudes and longitudes. Across the antimeridian, <paramref name="EastDeg"/> runs on past 180.</summary>
internal readonly record struct GeoBox(double SouthDeg, double NorthDeg, double WestDeg, double EastDeg)
{
    /// <summary>The length of a degree of latitude, within 0.6% everywhere.</summary>
    public const double DegreeM = Wgs84.MeanRadiusM * Math.PI / 180;

    public static GeoBox World => new(-90, 90, -180, 180);

    public GeodeticPoint Middle => new((SouthDeg + NorthDeg) / 2, (WestDeg + EastDeg) / 2);

    /// <summary>The length of a degree of longitude. It stops shrinking close to a pole, so that one can divide by it.</summary>
    public static double EastDegreeM(double latitudeDeg) => DegreeM * Math.Max(0.01, double.CosPi(latitudeDeg / 180));

    /// <summary>The narrowest box that holds the places with a margin. Places that surround a pole take that pole in.</summary>
    public static GeoBox Around(IEnumerable<GeodeticPoint> places, double marginM = 0)
    {
        GeodeticPoint[] known = [.. places.Where(place => double.IsFinite(place.LatitudeDeg + place.LongitudeDeg))];
        ArgumentOutOfRangeException.ThrowIfZero(known.Length, nameof(places));
        double marginDeg = marginM / DegreeM;
        double southDeg = Math.Max(-90, known.Min(place => place.LatitudeDeg) - marginDeg);
        double northDeg = Math.Min(90, known.Max(place => place.LatitudeDeg) + marginDeg);
        (double westDeg, double widthDeg) = NarrowestSpan(known);
        if (widthDeg > 180 && (southDeg > 60 || northDeg < -60))
        {
            return southDeg > 0 ? World with { SouthDeg = southDeg } : World with { NorthDeg = northDeg };
        }

        double sideDeg = marginDeg / Math.Cos(double.DegreesToRadians(Math.Max(northDeg, -southDeg)));
        if (widthDeg + 2 * sideDeg >= 360)
        {
            return World with { SouthDeg = southDeg, NorthDeg = northDeg };
        }

        westDeg = Math.IEEERemainder(westDeg - sideDeg, 360);
        return new GeoBox(southDeg, northDeg, westDeg, westDeg + widthDeg + 2 * sideDeg);
    }

    /// <summary>The same meridian, counted as the box counts it.</summary>
    public double Unwrapped(double longitudeDeg) =>
        longitudeDeg - 360 * Math.Round((longitudeDeg - (WestDeg + EastDeg) / 2) / 360);

    public bool Contains(GeodeticPoint place) =>
        place.LatitudeDeg >= SouthDeg && place.LatitudeDeg <= NorthDeg
        && Unwrapped(place.LongitudeDeg) is var longitudeDeg && longitudeDeg >= WestDeg && longitudeDeg <= EastDeg;

    public bool Overlaps(GeoBox other) =>
        other.SouthDeg <= NorthDeg && other.NorthDeg >= SouthDeg
        && 2 * Math.Abs(Unwrapped(other.Middle.LongitudeDeg) - Middle.LongitudeDeg)
            <= EastDeg - WestDeg + other.EastDeg - other.WestDeg;

    /// <summary>What is left of the circle of longitudes without its widest gap between places.</summary>
    private static (double WestDeg, double WidthDeg) NarrowestSpan(GeodeticPoint[] places)
    {
        double[] longitudesDeg = Array.ConvertAll(places, place => Math.IEEERemainder(place.LongitudeDeg, 360));
        Array.Sort(longitudesDeg);
        (double westDeg, double widthDeg) = (longitudesDeg[0], longitudesDeg[^1] - longitudesDeg[0]);
        for (int i = 1; i < longitudesDeg.Length; i++)
        {
            double restDeg = 360 - (longitudesDeg[i] - longitudesDeg[i - 1]);
            (westDeg, widthDeg) = restDeg < widthDeg ? (longitudesDeg[i], restDeg) : (westDeg, widthDeg);
        }

        return (westDeg, widthDeg);
    }
}
