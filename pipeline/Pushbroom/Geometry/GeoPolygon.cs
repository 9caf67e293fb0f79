namespace Pushbroom.Geometry;

/// <summary>
/// An area whose sides are straight in latitude and longitude. Its rings are closed, and may run either way round, cross the
/// antimeridian or surround a pole.
/// </summary>
internal sealed class GeoPolygon(GeodeticPoint[] outer, IReadOnlyList<GeodeticPoint[]> holes)
{
    private readonly (double SouthDeg, double NorthDeg) latitudes = LatitudesOf(outer);

    public GeodeticPoint[] Outer => outer;

    public IReadOnlyList<GeodeticPoint[]> Holes => holes;

    /// <summary>False for NaN.</summary>
    public bool Contains(GeodeticPoint place) =>
        place.LatitudeDeg >= latitudes.SouthDeg && place.LatitudeDeg <= latitudes.NorthDeg
        && Surrounds(outer, place) && !holes.Any(hole => Surrounds(hole, place));

    private static (double, double) LatitudesOf(GeodeticPoint[] ring)
    {
        (double southDeg, double northDeg) = (ring.Min(place => place.LatitudeDeg), ring.Max(place => place.LatitudeDeg));
        bool isAroundPole = Math.Abs(ring.Zip(ring.Skip(1), WrapDeg).Sum()) > 0;
        return !isAroundPole ? (southDeg, northDeg) : ring[0].LatitudeDeg > 0 ? (southDeg, 90) : (-90, northDeg);
    }

    /// <summary>What to add to the end of a side that jumps the antimeridian. One from -180 to 180 spans the map.</summary>
    private static double WrapDeg(GeodeticPoint from, GeodeticPoint to) =>
        Math.Abs(to.LongitudeDeg - from.LongitudeDeg) is > 270 and not 360
            ? Math.CopySign(360, from.LongitudeDeg - to.LongitudeDeg)
            : 0;

    /// <summary>Counts the sides between the place and the pole that is farther from the ring.</summary>
    private static bool Surrounds(GeodeticPoint[] ring, GeodeticPoint place)
    {
        bool looksNorth = ring[0].LatitudeDeg <= 0;
        double longitudeDeg = place.LongitudeDeg - 360 * Math.Floor((place.LongitudeDeg + 180) / 360);
        bool isInside = false;
        for (int i = 1; i < ring.Length; i++)
        {
            (GeodeticPoint from, GeodeticPoint to) = (ring[i - 1], ring[i]);
            double endDeg = to.LongitudeDeg + WrapDeg(from, to);
            double meridianDeg = longitudeDeg + 360 * Math.Round(((from.LongitudeDeg + endDeg) / 2 - longitudeDeg) / 360);
            if (from.LongitudeDeg <= meridianDeg != endDeg <= meridianDeg)
            {
                double part = (meridianDeg - from.LongitudeDeg) / (endDeg - from.LongitudeDeg);
                isInside ^= double.Lerp(from.LatitudeDeg, to.LatitudeDeg, part) > place.LatitudeDeg == looksNorth;
            }
        }

        return isInside;
    }
}
