namespace Pushbroom.Geometry;

/// <summary>
/// An area whose sides are straight in latitude and longitude. Its rings are closed, and may run either way round, cross the
/// antimeridian or surround a pole.
/// </summary>
internal sealed class GeoPolygon(GeodeticPoint[] outer, IReadOnlyList<GeodeticPoint[]> holes)
{
    public GeodeticPoint[] Outer => outer;

    public IReadOnlyList<GeodeticPoint[]> Holes => holes;

    public GeoBox Box => Rings[0].Box;

    /// <summary>The outer one first.</summary>
    private GeoRing[] Rings => field ??= [.. holes.Prepend(outer).Select(ring => new GeoRing(ring))];

    /// <summary>False for NaN.</summary>
    public bool Contains(GeodeticPoint place)
    {
        bool isInside = Rings[0].Surrounds(place);
        for (int hole = 1; hole < Rings.Length && isInside; hole++)
        {
            isInside = !Rings[hole].Surrounds(place);
        }

        return isInside;
    }
}
