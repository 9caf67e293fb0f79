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
        void AddPath(string cssClass, IEnumerable<GeodeticPoint[]> parts, bool areRings)
        {
            svg.Append("<path class=\"").Append(cssClass).Append("\" d=\"");
            foreach (GeodeticPoint[] part in parts)
            {
                Append(svg, areRings ? [.. part, part[0]] : part, toMap, longestSideDeg);
            }

            svg.Append("\"/>");
        }

        AddPath("land", shore.LandRings, areRings: true);
        AddPath("shore", shore.Lines, areRings: false);
        return svg.ToString();
    }

    private static void Append(
        StringBuilder path, GeodeticPoint[] line, Func<GeodeticPoint, (double X, double Y)> toMap, double longestSideDeg)
    {
        (int X, int Y) OnMap(GeodeticPoint place)
        {
            (double exactX, double exactY) = toMap(place);
            return ((int)Math.Round(exactX), (int)Math.Round(exactY));
        }

        int start = path.Length;
        (int x, int y) = OnMap(line[0]);
        path.Append(CultureInfo.InvariantCulture, $"M{x} {y}l");
        int firstStep = path.Length;
        for (int i = 1; i < line.Length; i++)
        {
            (GeodeticPoint from, GeodeticPoint to) = (line[i - 1], line[i]);
            (double northDeg, double eastDeg) = (to.LatitudeDeg - from.LatitudeDeg, to.LongitudeDeg - from.LongitudeDeg);
            int pieces = (int)(Math.Max(Math.Abs(northDeg), Math.Abs(eastDeg)) / longestSideDeg) + 1;
            for (int piece = 1; piece <= pieces; piece++)
            {
                (int nextX, int nextY) =
                    OnMap(new(from.LatitudeDeg + northDeg * piece / pieces, from.LongitudeDeg + eastDeg * piece / pieces));
                AppendStep(path, nextX - x, nextY - y);
                (x, y) = (nextX, nextY);
            }
        }

        path.Length = path.Length > firstStep ? path.Length : start;
    }

    private static void AppendStep(StringBuilder path, int right, int down)
    {
        if (right != 0 || down != 0)
        {
            AppendNumber(path, right);
            AppendNumber(path, down);
        }
    }

    /// <summary>A minus sign separates numbers as well as a space does, and is not left to the user's culture.</summary>
    private static void AppendNumber(StringBuilder path, int number) =>
        path.Append(number < 0 ? '-' : ' ').Append(Math.Abs((long)number));
}
