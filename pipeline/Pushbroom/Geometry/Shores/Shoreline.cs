using System.Collections.Concurrent;

namespace Pushbroom.Geometry;

/// <summary>
/// The built-in shore of the world's seas and of lakes over 25 km², within a box. Tiles are read when they are first needed.
/// Longitudes are counted as the box counts them. Safe to share between threads.
/// </summary>
internal sealed class Shoreline
{
    /// <summary>To be shown wherever the shoreline is drawn; its licence asks for that.</summary>
    public const string Credit = "Shoreline © OpenStreetMap contributors (ODbL)";

    private readonly ConcurrentDictionary<int, ShoreTile> tiles = new();
    private readonly ShoreLevel level;
    private readonly Lazy<GeodeticPoint[][]> lines;

    private Shoreline(GeoBox box, ShoreDetail detail)
    {
        Box = box;
        level = ShoreLevel.Of(detail);
        lines = new(() => [.. LinesIn(box)]);
    }

    public GeoBox Box { get; }

    /// <summary>Stretches of shore with the land on their left. Their ends may reach one step beyond the box.</summary>
    public IReadOnlyList<GeodeticPoint[]> Lines => lines.Value;

    /// <summary>The land in the box, to be filled: anticlockwise rings, and clockwise ones around lakes. Not closed.</summary>
    public IEnumerable<GeodeticPoint[]> LandRings =>
        TilesIn(Box).SelectMany(tile => tile.LandRings).Select(CutToBox).Where(ring => ring.Length >= 3);

    public static Shoreline Within(GeoBox box, ShoreDetail detail = ShoreDetail.Full) => new(box, detail);

    /// <summary>The <see cref="Lines"/> of another box, from the tiles that are read already.</summary>
    public IEnumerable<GeodeticPoint[]> LinesIn(GeoBox box) => TilesIn(box).SelectMany(tile => tile.LinesIn(box));

    /// <summary>Answers for any place, in the box or not.</summary>
    public bool IsLand(GeodeticPoint place)
    {
        place = place with { LongitudeDeg = Box.Unwrapped(place.LongitudeDeg) };
        return Tile(level.RowOf(place.LatitudeDeg), level.ColumnOf(place.LongitudeDeg)).IsLand(place);
    }

    /// <summary>One step of Sutherland and Hodgman's clipping: the part of a ring where the distance is not negative.</summary>
    private static GeodeticPoint[] Cut(GeodeticPoint[] ring, Func<GeodeticPoint, double> insideDeg)
    {
        if (Array.TrueForAll(ring, place => insideDeg(place) >= 0))
        {
            return ring;
        }

        var kept = new List<GeodeticPoint>();
        for (int i = 0; i < ring.Length; i++)
        {
            (GeodeticPoint from, GeodeticPoint to) = (ring[i], ring[(i + 1) % ring.Length]);
            (double fromDeg, double toDeg) = (insideDeg(from), insideDeg(to));
            if (fromDeg >= 0)
            {
                kept.Add(from);
            }

            if (fromDeg * toDeg < 0)
            {
                double part = fromDeg / (fromDeg - toDeg);
                kept.Add(new GeodeticPoint(
                    double.Lerp(from.LatitudeDeg, to.LatitudeDeg, part), double.Lerp(from.LongitudeDeg, to.LongitudeDeg, part)));
            }
        }

        return [.. kept];
    }

    private GeodeticPoint[] CutToBox(GeodeticPoint[] ring)
    {
        ring = Cut(ring, place => place.LatitudeDeg - Box.SouthDeg);
        ring = Cut(ring, place => Box.NorthDeg - place.LatitudeDeg);
        ring = Cut(ring, place => place.LongitudeDeg - Box.WestDeg);
        return Cut(ring, place => Box.EastDeg - place.LongitudeDeg);
    }

    private IEnumerable<ShoreTile> TilesIn(GeoBox box)
    {
        const double Inside = 1e-9;
        for (int row = level.RowOf(box.SouthDeg); row <= level.RowOf(box.NorthDeg - Inside); row++)
        {
            for (int column = level.ColumnOf(box.WestDeg); column <= level.ColumnOf(box.EastDeg - Inside); column++)
            {
                yield return Tile(row, column);
            }
        }
    }

    private ShoreTile Tile(int row, int column) => tiles.GetOrAdd(
        column * level.Rows + row, static (_, at) => at.level.Read(at.row, at.column), (level, row, column));
}
