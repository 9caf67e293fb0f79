using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Formats;

public sealed class VectorFileTests : IDisposable
{
    private const string Lake = """
        {"type": "FeatureCollection", "features": [
          {"type": "Feature", "properties": {"NAME": "Mjøsa", "depth": 453}, "geometry": {"type": "Polygon", "coordinates": [
            [[10, 60], [11, 60], [11, 61], [10, 61], [10, 60]], [[10.4, 60.4], [10.6, 60.4], [10.5, 60.6], [10.4, 60.4]]]}},
          {"type": "Feature", "properties": {"NAME": "nowhere"}, "geometry": null},
          {"type": "Feature", "properties": {"NAME": "ponds"}, "geometry": {"type": "MultiPolygon", "coordinates": [
            [[[9, 60], [9.1, 60], [9, 60.1], [9, 60]]], [[[8, 60], [8.1, 60], [8, 60.1], [8, 60]]]]}}]}
        """;

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("lake.geojson", "EPSG:4326")]
    [InlineData("lake.geojson", "EPSG:32632")]
    [InlineData("lake.shp", "EPSG:4326")]
    [InlineData("lake.shp", "EPSG:25833")]
    [InlineData("lake.shp", "EPSG:3857")]
    [InlineData("lake.shp", "EPSG:32632", "-lco", "ENCODING=UTF-8")]
    [InlineData("lake.shp", "EPSG:4326", "-lco", "ENCODING=CP1252", "-dim", "XYZ")]
    public void Polygons_keep_their_holes_and_attributes_however_GDAL_saves_them(string name, string system, params string[] more)
    {
        IReadOnlyList<VectorFeature> features = VectorFile.Read(Saved(Lake, name, ["-t_srs", system, .. more]));

        Assert.Equal(["Mjøsa", "ponds"], features.Select(feature => feature.Name));
        Assert.Equal("453", features[0].Attributes["Depth"]);
        Assert.Equal([2, 2], features.Select(feature => feature.Outlines.Count()));
        Assert.InRange(features[0].Polygons[0].Outer.Min(place => Wgs84.DistanceM(place, new GeodeticPoint(61, 11))), 0, 0.5);
        Assert.True(features[0].Contains(new GeodeticPoint(60.2, 10.5)));
        Assert.False(features[0].Contains(new GeodeticPoint(60.5, 10.5)));
        Assert.True(features[1].Contains(new GeodeticPoint(60.02, 8.02)));
    }

    [Theory]
    [InlineData("""{"type": "MultiPoint", "coordinates": [[-8.25, 63.5], [7, 62]]}""", 2, 0)]
    [InlineData("""{"type": "Point", "coordinates": [-8.25, 63.5]}""", 1, 0)]
    [InlineData("""{"type": "MultiLineString", "coordinates": [[[-8.25, 63.5], [7, 62]], [[1, 2], [3, 4]]]}""", 0, 2)]
    public void Points_and_lines_read_the_same_from_both_formats(string text, int points, int lines)
    {
        foreach (string path in (string[])[Saved(text, "a.shp"), folder.Write("a.json", text)])
        {
            VectorFeature feature = Assert.Single(VectorFile.Read(path));
            Assert.Equal((points, lines), (feature.Points.Count, feature.Lines.Count));
            Assert.Equal(new GeodeticPoint(63.5, -8.25), feature.Points.Concat(feature.Lines.SelectMany(line => line)).First());
        }
    }

    [Theory]
    [InlineData("[[179, -17], [-179, -17], [-179, -16], [179, -16]]", -16.5, -179.5, -16.5, 0)]
    [InlineData("[[179, -17], [181, -17], [181, -16], [179, -16]]", -16.5, -179.5, -16.5, -178)]
    [InlineData("[[0, 80], [120, 80], [180, 80], [-120, 80]]", 89, 33, 79, 33)]
    [InlineData("[[-180, -90], [180, -90], [180, -70], [-180, -70]]", -80, 100, -60, 100)]
    public void A_polygon_may_cross_the_antimeridian_or_hold_a_pole(
        string ring, double insideLat, double insideLon, double outsideLat, double outsideLon)
    {
        VectorFeature area = VectorFile.Read(folder.Write("a.json", $$"""{"type": "Polygon", "coordinates": [{{ring}}]}"""))[0];

        Assert.True(area.Contains(new GeodeticPoint(insideLat, insideLon)));
        Assert.False(area.Contains(new GeodeticPoint(outsideLat, outsideLon)));
    }

    [Fact]
    public void A_Shapefile_that_lacks_its_prj_or_its_end_is_refused()
    {
        string path = Saved(Lake, "lake.shp", "-t_srs", "EPSG:32632");
        File.Delete(folder["lake.prj"]);
        Assert.Contains(".prj", Assert.Throws<BadFileException>(() => VectorFile.Read(path)).Remedy);

        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^40]);
        Assert.Contains("cut short", Assert.Throws<BadFileException>(() => VectorFile.Read(path)).Cause);
    }

    private string Saved(string geoJson, string name, params string[] options)
    {
        Gdal.Run("ogr2ogr", "", [.. options, folder[name], folder.Write("source.geojson", geoJson)]);
        return folder[name];
    }
}
