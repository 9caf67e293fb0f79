using Pushbroom.Geometry;

namespace Pushbroom.Reports;

/// <summary>The ground of a batch's map: the whole world coarsely, and more finely around the captures.</summary>
internal static class BatchShore
{
    private const int UnitsPerDeg = 100;
    private const double AroundCaptureM = 400e3;

    // The finer shore may add about a megabyte to the page.
    private const double MostSquareDeg = 3000;

    private static readonly Lazy<string> DrawnWorld = new(() => Draw(GeoBox.World, ShoreDetail.World, unitsPerDeg: 20));

    /// <summary>The part that every batch shares. It is drawn once, and so can be drawn ahead of time.</summary>
    public static string World => DrawnWorld.Value;

    /// <summary>SVG in degrees east and north.</summary>
    public static string Of(IEnumerable<GeodeticPoint> centres)
    {
        var parts = new List<string>();
        double leftSquareDeg = MostSquareDeg;
        foreach (GeoBox box in Merged(centres.Select(centre => GeoBox.Around([centre], AroundCaptureM))))
        {
            if ((box.NorthDeg - box.SouthDeg) * (box.EastDeg - box.WestDeg) is var squareDeg && squareDeg <= leftSquareDeg)
            {
                leftSquareDeg -= squareDeg;
                parts.Add(Draw(box, ShoreDetail.Regional, UnitsPerDeg));
            }
        }

        return $"<g id=\"world\">{World}</g><g id=\"regions\">{string.Concat(parts)}</g>";
    }

    private static string Draw(GeoBox box, ShoreDetail detail, int unitsPerDeg)
    {
        string water =
            Invariant($"<path class=\"water\" d=\"M{box.WestDeg} {box.SouthDeg}H{box.EastDeg}V{box.NorthDeg}H{box.WestDeg}\"/>");
        string land = ShoreDrawing.Of(
            Shoreline.Within(box, detail), place => (place.LongitudeDeg * unitsPerDeg, place.LatitudeDeg * unitsPerDeg));
        return (detail == ShoreDetail.World ? "" : water) + Invariant($"<g transform=\"scale({1.0 / unitsPerDeg})\">{land}</g>");
    }

    /// <summary>Boxes of whole degrees, each joined with one that it overlaps.</summary>
    private static List<GeoBox> Merged(IEnumerable<GeoBox> boxes)
    {
        var merged = new List<GeoBox>();
        foreach (GeoBox box in boxes)
        {
            int index = merged.FindIndex(box.Overlaps);
            GeoBox other = index < 0 ? box : merged[index];
            double turnDeg = other.Unwrapped(box.Middle.LongitudeDeg) - box.Middle.LongitudeDeg;
            merged.Remove(other);
            merged.Add(new GeoBox(
                Math.Floor(Math.Min(other.SouthDeg, box.SouthDeg)),
                Math.Ceiling(Math.Max(other.NorthDeg, box.NorthDeg)),
                Math.Floor(Math.Min(other.WestDeg, box.WestDeg + turnDeg)),
                Math.Ceiling(Math.Max(other.EastDeg, box.EastDeg + turnDeg))));
        }

        return merged;
    }
}
