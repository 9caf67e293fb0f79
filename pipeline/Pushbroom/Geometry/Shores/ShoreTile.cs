using Point = (int East, int North);

namespace Pushbroom.Geometry;

/// <summary>The land in one square of the shoreline, as rings of whole steps from its south-west corner.</summary>
internal sealed class ShoreTile(GeodeticPoint corner, int sideDeg, int stepsPerDeg, Point[][] rings)
{
    private const int Strips = 1024;

    private readonly int sideSteps = sideDeg * stepsPerDeg;
    private List<(Point From, Point To)>?[]? edgesByStrip;

    /// <summary>Closed along the tile's sides. The first point is not repeated.</summary>
    public IEnumerable<GeodeticPoint[]> LandRings => rings.Select(ring => Array.ConvertAll(ring, PlaceOf));

    /// <summary>The stretches of shore that reach into a box, which counts longitudes as the tile does.</summary>
    public IEnumerable<GeodeticPoint[]> LinesIn(GeoBox box)
    {
        var line = new List<GeodeticPoint>();
        foreach (Point[] ring in rings)
        {
            for (int i = 0; i <= ring.Length; i++)
            {
                (Point from, Point to) = (ring[i % ring.Length], ring[(i + 1) % ring.Length]);
                if (i < ring.Length && !IsAlongSide(from, to) && Reaches(box, PlaceOf(from), PlaceOf(to)))
                {
                    line.Add(PlaceOf(from));
                }
                else if (line.Count > 0)
                {
                    yield return [.. line, PlaceOf(from)];
                    line.Clear();
                }
            }
        }
    }

    /// <summary>Whether the way west from a place crosses the rings an odd number of times.</summary>
    public bool IsLand(GeodeticPoint place)
    {
        const double Inside = 1e-6;
        double east = Math.Clamp((place.LongitudeDeg - corner.LongitudeDeg) * stepsPerDeg, Inside, sideSteps - Inside);
        double north = Math.Clamp((place.LatitudeDeg - corner.LatitudeDeg) * stepsPerDeg, Inside, sideSteps - Inside);
        if ((edgesByStrip ?? LazyInitializer.EnsureInitialized(ref edgesByStrip, SortEdges))[StripOf(north)] is not { } edges)
        {
            return false;
        }

        bool isLand = false;
        foreach ((Point from, Point to) in edges)
        {
            if (from.North <= north != to.North <= north)
            {
                isLand ^= double.Lerp(from.East, to.East, (north - from.North) / (to.North - from.North)) < east;
            }
        }

        return isLand;
    }

    private static bool Reaches(GeoBox box, GeodeticPoint from, GeodeticPoint to) =>
        Math.Max(from.LatitudeDeg, to.LatitudeDeg) >= box.SouthDeg && Math.Min(from.LatitudeDeg, to.LatitudeDeg) <= box.NorthDeg
        && Math.Max(from.LongitudeDeg, to.LongitudeDeg) >= box.WestDeg
        && Math.Min(from.LongitudeDeg, to.LongitudeDeg) <= box.EastDeg;

    private bool IsAlongSide(Point from, Point to) =>
        (from.East == to.East && from.East % sideSteps == 0) || (from.North == to.North && from.North % sideSteps == 0);

    private GeodeticPoint PlaceOf(Point point) => new(
        corner.LatitudeDeg + point.North / (double)stepsPerDeg, corner.LongitudeDeg + point.East / (double)stepsPerDeg);

    private int StripOf(double north) => Math.Min(Strips - 1, (int)(north * Strips / sideSteps));

    private List<(Point From, Point To)>?[] SortEdges()
    {
        var strips = new List<(Point, Point)>?[Strips];
        foreach (Point[] ring in rings)
        {
            Point from = ring[^1];
            foreach (Point to in ring)
            {
                int last = StripOf(Math.Max(from.North, to.North));
                for (int strip = StripOf(Math.Min(from.North, to.North)); strip <= last; strip++)
                {
                    (strips[strip] ??= []).Add((from, to));
                }

                from = to;
            }
        }

        return strips;
    }
}
