using System.Globalization;
using System.Text;
using Pushbroom.Geometry;

namespace Pushbroom.Reports;

/// <summary>The built-in shoreline as SVG, to lie on a background of the class <c>water</c>.</summary>
internal static class ShoreDrawing
{
    /// <summary>
    /// The land, then its shore, with points rounded to the map's whole units. Where the map bends parallels and meridians,
    /// <paramref name="longestSideDeg"/> says how much of one may be drawn straight.
    /// </summary>
    public static string Of(Shoreline shore, Func<GeodeticPoint, (double X, double Y)> toMap, double longestSideDeg = 360)
    {
        var svg = new StringBuilder();
        void AddPath(string cssClass, IEnumerable<GeodeticPoint[]> parts)
        {
            svg.Append("<path class=\"").Append(cssClass).Append("\" d=\"");
            foreach (GeodeticPoint[] part in parts)
            {
                Append(svg, Divided(part, longestSideDeg).ConvertAll(place => toMap(place)));
            }

            svg.Append("\"/>");
        }

        AddPath("land", shore.LandRings.Select(ring => (GeodeticPoint[])[.. ring, ring[0]]));
        AddPath("shore", shore.Lines);
        return svg.ToString();
    }

    private static List<GeodeticPoint> Divided(GeodeticPoint[] line, double longestSideDeg)
    {
        var places = new List<GeodeticPoint>(line.Length) { line[0] };
        for (int i = 1; i < line.Length; i++)
        {
            (GeodeticPoint from, GeodeticPoint to) = (line[i - 1], line[i]);
            (double northDeg, double eastDeg) = (to.LatitudeDeg - from.LatitudeDeg, to.LongitudeDeg - from.LongitudeDeg);
            int pieces = (int)(Math.Max(Math.Abs(northDeg), Math.Abs(eastDeg)) / longestSideDeg) + 1;
            for (int piece = 1; piece <= pieces; piece++)
            {
                places.Add(new(from.LatitudeDeg + northDeg * piece / pieces, from.LongitudeDeg + eastDeg * piece / pieces));
            }
        }

        return places;
    }

    private static void Append(StringBuilder path, List<(double X, double Y)> points)
    {
        int start = path.Length;
        (int x, int y) = ((int)Math.Round(points[0].X), (int)Math.Round(points[0].Y));
        path.Append(CultureInfo.InvariantCulture, $"M{x} {y}l");
        int firstStep = path.Length;
        foreach ((double exactX, double exactY) in points)
        {
            (int right, int down) = ((int)Math.Round(exactX) - x, (int)Math.Round(exactY) - y);
            if (right != 0 || down != 0)
            {
                // A minus sign separates numbers as well as a space does.
                path.Append(CultureInfo.InvariantCulture, $"{(right < 0 ? "" : " ")}{right}{(down < 0 ? "" : " ")}{down}");
                (x, y) = (x + right, y + down);
            }
        }

        path.Length = path.Length > firstStep ? path.Length : start;
    }
}
