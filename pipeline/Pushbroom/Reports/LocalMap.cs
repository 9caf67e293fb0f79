using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Reports;

/// <summary>The ground as seen from above a place: true in shape at the poles and across the antimeridian too.</summary>
internal class LocalMap(GeodeticPoint centre)
{
    private readonly Vector3D centreM = Wgs84.ToEarth(centre);
    private readonly LocalAxes axes = LocalAxes.At(centre);

    public GeodeticPoint Centre => centre;

    public Plot Empty(string title, int height = 520) =>
        new(title, $"km east of {Passes.Describe(centre)}", "km north") { HasEqualScales = true, Height = height };

    public (double[] EastKm, double[] NorthKm) Project(IReadOnlyList<Vector3D> earthM) =>
    (
        [.. earthM.Select(point => axes.East.Dot(point - centreM) / 1000)],
        [.. earthM.Select(point => axes.North.Dot(point - centreM) / 1000)]
    );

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
}
