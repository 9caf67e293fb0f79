using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Tests.Formats;

public sealed class PlaceFileTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("lat,lon\n63.5,-8.25\n62,7\n")]
    [InlineData("My coast\r\nName;Longitude (deg);Latitude (deg)\r\nA;-8,25;63,5\r\n\r\nB;7;62\r\n")]
    [InlineData("""{"type": "LineString", "coordinates": [[-8.25, 63.5, 12], [7, 62]]}""")]
    [InlineData("""{"type": "Feature", "geometry": {"type": "MultiLineString", "coordinates": [[[-8.25, 63.5], [7, 62]]]}}""")]
    public void A_path_reads_the_same_in_every_form(string text) =>
        Assert.Equal([new GeodeticPoint(63.5, -8.25), new GeodeticPoint(62, 7)], PlaceFile.ReadPath(folder.Write("path", text)));

    [Theory]
    [InlineData("lat,lon,priority\n1,2,5\n3,4,\n")]
    [InlineData("""
        {"type": "FeatureCollection", "features": [
          {"type": "Feature", "properties": {"Weight": 5}, "geometry": {"type": "Point", "coordinates": [2, 1]}},
          {"type": "Feature", "properties": null, "geometry": {"type": "Point", "coordinates": [4, 3]}}]}
        """)]
    public void A_target_without_a_weight_has_one(string text) => Assert.Equal(
        [new WeightedTarget(new GeodeticPoint(1, 2), 5), new WeightedTarget(new GeodeticPoint(3, 4), 1)],
        PlaceFile.ReadTargets(folder.Write("targets", text)));

    [Theory]
    [InlineData("id,Name,lat,lon\n7,\"Bodø,\nNorway\",1,2\n8,,3,4\n")]
    [InlineData("""
        {"type": "FeatureCollection", "features": [
          {"type": "Feature", "properties": {"NAME": "Bodø, Norway"}, "geometry": {"type": "Point", "coordinates": [2, 1]}},
          {"type": "Feature", "properties": {"name": false}, "geometry": {"type": "Point", "coordinates": [4, 3]}}]}
        """)]
    public void A_target_keeps_its_name_on_one_line(string text) => Assert.Equal(
        ["Bodø, Norway", null], PlaceFile.ReadTargets(folder.Write("targets", text)).Select(target => target.Name));

    [Theory]
    [InlineData("63.5,8\n62,7\n", "header")]
    [InlineData("lat,lon\n", "too few points")]
    [InlineData("lat,lon\n1,2\n121.5,31\n", "line 3, the row has a latitude of 121.5")]
    [InlineData("lat,lon\n1,2\n#DIV/0!,31\n3,4\n", "#DIV/0!")]
    [InlineData("lat,lon,weight\n1,2,-1\n", "weight of -1")]
    [InlineData("""{"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [0, 1]]]}""", "neither points nor a line")]
    [InlineData("""{"type": "LineString", "coordinates": [[570000, 7030000]]}""", "coordinates[0] has a latitude")]
    public void A_fault_is_named(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadFileException>(() => PlaceFile.ReadTargets(folder.Write("bad", text))).Message);
}
