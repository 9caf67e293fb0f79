using System.Text.Json.Nodes;
using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Formats;

public class GeoJsonTests
{
    [Fact]
    public void A_polygon_is_closed_anticlockwise_and_longitude_first()
    {
        JsonObject polygon = Polygon((60, 10), (61, 10), (61, 11), (60, 11));
        (double X, double Y)[] ring = Assert.Single(Rings(polygon));
        Assert.Equal("Polygon", (string)polygon["type"]);
        Assert.Equal(ring[0], ring[^1]);
        Assert.Contains((11, 60), ring);
        Assert.Equal(1, Area(ring), 1e-6);
    }

    [Fact]
    public void A_box_over_the_antimeridian_is_cut_in_two()
    {
        JsonObject polygon = Polygon((10, 179.5), (10, -179), (11, -179), (11, 179.5));
        Assert.Equal("MultiPolygon", (string)polygon["type"]);
        Assert.Equal([0.5, 1], Rings(polygon).Select(ring => Math.Round(Area(ring), 4)).Order());
    }

    [Fact]
    public void A_horseshoe_over_the_antimeridian_becomes_three_separate_pieces()
    {
        JsonObject polygon =
            Polygon((0, 179), (0, -179.5), (1, -179.5), (1, 179.5), (2, 179.5), (2, -179.5), (3, -179.5), (3, 179));
        Assert.Equal([0.5, 0.5, 2.5], Rings(polygon).Select(ring => Math.Round(Area(ring), 4)).Order());
    }

    [Fact]
    public void An_edge_on_the_antimeridian_does_not_wrap_round_the_world() =>
        Assert.Equal(1, Rings(Polygon((0, 179), (0, -180), (1, 180), (1, 179))).Sum(Area), 1e-4);

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_ring_around_a_pole_is_closed_through_it(int hemisphere)
    {
        JsonObject polygon = Polygon([.. Enumerable.Range(0, 72).Select(step => (88.0 * hemisphere, 5.0 * step + 1))]);
        (double X, double Y)[] ring = Assert.Single(Rings(polygon));
        Assert.Contains((180, 90 * hemisphere), ring);
        Assert.Contains((-180, 90 * hemisphere), ring);
        Assert.Equal(720, Area(ring), 1.0);
    }

    [Fact]
    public void A_line_is_cut_where_it_crosses()
    {
        JsonObject line = GeoJson.Line([new(40, 179.5), new(43, -179)]);
        Assert.Equal("MultiLineString", (string)line["type"]);
        Assert.Equal("[[[179.5,40],[180,41]],[[-180,41],[-179,43]]]", line["coordinates"].ToJsonString());
    }

    private static JsonObject Polygon(params (double Lat, double Lon)[] corners) =>
        GeoJson.Polygon(Footprint.Of([.. corners.Select(corner => Wgs84.ToEarth(new GeodeticPoint(corner.Lat, corner.Lon)))]));

    private static (double X, double Y)[][] Rings(JsonObject geometry)
    {
        JsonNode[] polygons = (string)geometry["type"] == "Polygon"
            ? [geometry["coordinates"]]
            : [.. geometry["coordinates"].AsArray()];
        return [.. polygons.Select(polygon => polygon[0].AsArray().Select(at => ((double)at[0], (double)at[1])).ToArray())];
    }

    /// <summary>In square degrees on a flat map; positive if anticlockwise.</summary>
    private static double Area((double X, double Y)[] ring) => ring.Zip(ring.Skip(1), (a, b) => a.X * b.Y - b.X * a.Y).Sum() / 2;
}
