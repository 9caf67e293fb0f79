using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Reports;

/// <summary>The ground as seen from above a place: true in shape at the poles and across the antimeridian too.</summary>
internal class LocalMap(GeodeticPoint centre)
{
    private readonly Vector3D centreM = Wgs84.ToEarth(centre);
    private readonly LocalAxes axes = LocalAxes.At(centre);

    public GeodeticPoint Centre => centre;

    public Plot Empty(string title, int height = 520) => new(title, $"km east of {Passes.Describe(centre)}", "km north")
    {
        HasEqualScales = true,
        Height = height,
        Backdrop = Ground,
    };

    public (double[] EastKm, double[] NorthKm) Project(IReadOnlyList<Vector3D> earthM) =>
        ([.. earthM.Select(point => Project(point).EastKm)], [.. earthM.Select(point => Project(point).NorthKm)]);

    public void Draw(Plot plot, string? label, IReadOnlyList<GeodeticPoint> places, Stroke stroke, int colour)
    {
        if (places.Count > 0)
        {
            (double[] east, double[] north) = Project([.. places.Select(Wgs84.ToEarth)]);
            plot.Curve(label, east, north, stroke, colour);
        }
    }

    public void Fill(Plot plot, string? label, IReadOnlyList<GeodeticPoint> ring, int colour)
    {
        (double[] east, double[] north) = Project([.. ring.Select(Wgs84.ToEarth)]);
        plot.Area(label, east, north, colour);
    }

    public void Name(Plot plot, string text, GeodeticPoint place)
    {
        (double eastKm, double northKm) = Project(Wgs84.ToEarth(place));
        plot.Label(text, eastKm, northKm);
    }

    private (double EastKm, double NorthKm) Project(Vector3D earthM) =>
        (axes.East.Dot(earthM - centreM) / 1000, axes.North.Dot(earthM - centreM) / 1000);

    /// <summary>Land and water, as finely as the scale can show. Nothing on a map that reaches round the Earth's edge.</summary>
    private string Ground(PlotFrame frame)
    {
        const int Steps = 8;
        const int UnitsPerPixel = 4;
        const double FurthestKm = 3500;
        if (!(double.Hypot(Math.Max(-frame.Left, frame.Right), Math.Max(-frame.Bottom, frame.Top)) < FurthestKm))
        {
            return "";
        }

        GeodeticPoint PlaceAt(int node)
        {
            double eastKm = double.Lerp(frame.Left, frame.Right, node % (Steps + 1) / (double)Steps);
            double northKm = double.Lerp(frame.Bottom, frame.Top, node / (Steps + 1) / (double)Steps);
            Vector3D aboveM = centreM + (axes.East * eastKm + axes.North * northKm + axes.Up * 100) * 1000;
            return Wgs84.ToGeodetic(Wgs84.Intersect(aboveM, -axes.Up)!.Value);
        }

        double pixelKm = (frame.Right - frame.Left) / frame.Width;
        (double X, double Y) ToUnits(GeodeticPoint place)
        {
            (double eastKm, double northKm) = Project(Wgs84.ToEarth(place));
            return (UnitsPerPixel * (eastKm - frame.Left) / pixelKm, UnitsPerPixel * (frame.Top - northKm) / pixelKm);
        }

        GeoBox box = GeoBox.Around(Enumerable.Range(0, (Steps + 1) * (Steps + 1)).Select(PlaceAt), marginM: 20e3 * pixelKm);
        ShoreDetail detail = pixelKm switch { < 0.5 => ShoreDetail.Full, < 5 => ShoreDetail.Regional, _ => ShoreDetail.World };
        string shore = ShoreDrawing.Of(Shoreline.Within(box, detail), ToUnits, longestSideDeg: 0.1 * pixelKm);
        return "<rect class=\"water\" width=\"100%\" height=\"100%\"/>"
            + Invariant($"<g transform=\"scale({1.0 / UnitsPerPixel})\">{shore}</g>")
            + Invariant($"<text class=\"credit\" x=\"{frame.Width - 4:F0}\" y=\"{frame.Height - 4:F0}\">")
            + $"{Shoreline.Credit}</text>";
    }
}
