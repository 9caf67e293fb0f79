using System.Runtime.InteropServices;

namespace Pushbroom.Geometry;

/// <summary>A closed ring of a <see cref="GeoPolygon"/>, with its sides in strips of longitude for a quick test.</summary>
internal sealed class GeoRing
{
    private readonly GeodeticPoint[] places;

    // They run on across the antimeridian, without a jump.
    private readonly double[] longitudesDeg;
    private readonly double westDeg;
    private readonly double eastDeg;
    private readonly List<int>?[] strips;

    public GeoRing(GeodeticPoint[] places)
    {
        this.places = places;
        longitudesDeg = Array.ConvertAll(places, place => place.LongitudeDeg);
        double turnsDeg = 0, travelDeg = 0;
        for (int i = 1; i < places.Length; i++)
        {
            turnsDeg += WrapDeg(places[i - 1], places[i]);
            longitudesDeg[i] += turnsDeg;
            travelDeg += Math.Abs(longitudesDeg[i] - longitudesDeg[i - 1]);
        }

        (westDeg, eastDeg) = (longitudesDeg.Min(), longitudesDeg.Max());
        Box = new GeoBox(places.Min(place => place.LatitudeDeg), places.Max(place => place.LatitudeDeg), westDeg, eastDeg);
        if (turnsDeg != 0)
        {
            Box = LooksNorth ? Box with { SouthDeg = -90 } : Box with { NorthDeg = 90 };
        }

        // A strip is as wide as the mean side, so a side lies in two of them on average.
        strips = new List<int>?[travelDeg > 0 ? (int)Math.Ceiling(places.Length * (eastDeg - westDeg) / travelDeg) : 1];
        for (int end = 1; end < places.Length; end++)
        {
            (int from, int to) = (StripOf(longitudesDeg[end - 1]), StripOf(longitudesDeg[end]));
            for (int strip = Math.Min(from, to); strip <= Math.Max(from, to); strip++)
            {
                (strips[strip] ??= []).Add(end);
            }
        }
    }

    /// <summary>What it surrounds lies in this.</summary>
    public GeoBox Box { get; }

    /// <summary>Whether the north pole is the farther one, which the ring is taken not to surround.</summary>
    private bool LooksNorth => places[0].LatitudeDeg <= 0;

    /// <summary>Counts the sides between the place and the farther pole. False for NaN.</summary>
    public bool Surrounds(GeodeticPoint place)
    {
        if (!(place.LatitudeDeg >= Box.SouthDeg && place.LatitudeDeg <= Box.NorthDeg))
        {
            return false;
        }

        bool isInside = false;
        double meridianDeg = place.LongitudeDeg - 360 * Math.Floor((place.LongitudeDeg - westDeg) / 360);
        for (; meridianDeg <= eastDeg; meridianDeg += 360)
        {
            foreach (int end in CollectionsMarshal.AsSpan(strips[StripOf(meridianDeg)]))
            {
                (double fromDeg, double toDeg) = (longitudesDeg[end - 1], longitudesDeg[end]);
                if (fromDeg <= meridianDeg != toDeg <= meridianDeg)
                {
                    double part = (meridianDeg - fromDeg) / (toDeg - fromDeg);
                    double crossingDeg = double.Lerp(places[end - 1].LatitudeDeg, places[end].LatitudeDeg, part);
                    isInside ^= crossingDeg > place.LatitudeDeg == LooksNorth;
                }
            }
        }

        return isInside;
    }

    /// <summary>What to add to the end of a side that jumps the antimeridian. One from -180 to 180 spans the map.</summary>
    private static double WrapDeg(GeodeticPoint from, GeodeticPoint to) =>
        Math.Abs(to.LongitudeDeg - from.LongitudeDeg) is > 270 and not 360
            ? Math.CopySign(360, from.LongitudeDeg - to.LongitudeDeg)
            : 0;

    private int StripOf(double longitudeDeg) =>
        Math.Clamp((int)((longitudeDeg - westDeg) / (eastDeg - westDeg) * strips.Length), 0, strips.Length - 1);
}
