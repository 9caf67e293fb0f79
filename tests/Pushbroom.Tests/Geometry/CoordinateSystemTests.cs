using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Geometry;

/// <summary>PROJ, through GDAL's tools, is the authority.</summary>
public sealed class CoordinateSystemTests
{
    [Theory]
    [InlineData(25833, 63.4, 10.4)] // ETRS89 / UTM, far from its meridian
    [InlineData(26711, 33.9, -117.6)] // NAD27, with a shift for each region
    [InlineData(27700, 51.5, -0.1)] // The British grid
    [InlineData(28992, 52.1, 5.1)] // Oblique stereographic
    [InlineData(2056, 46.5, 9.8)] // Oblique Mercator
    [InlineData(5514, 50.1, 14.4)] // Krovak
    [InlineData(2154, 44.2, 5.3)] // Lambert's conic
    [InlineData(2263, 40.8, -73.2)] // The same in feet
    [InlineData(3035, 69.6, 18.9)] // Lambert's azimuthal
    [InlineData(3005, 49.3, -123.1)] // Albers
    [InlineData(3413, 78.2, 15.6)] // Polar stereographic, true at 70 degrees
    [InlineData(3031, -72.0, 2.5)]
    [InlineData(3857, 63.4, 10.4)]
    [InlineData(6933, -41.3, 174.8)] // Cylindrical equal-area
    public void Places_are_projected_as_proj_does_from_a_code_or_any_wkt(int code, double latitudeDeg, double longitudeDeg)
    {
        var place = new GeodeticPoint(latitudeDeg, longitudeDeg);
        (double x, double y) = Gdal.Project(code, [place])[0];
        CoordinateSystem listed = CoordinateSystem.FromEpsg(code);
        string esri = Gdal.Run("gdalsrsinfo", "", "--single-line", "-o", "wkt_esri", $"EPSG:{code}");
        string withoutCodes = listed.ToWkt().Replace("AUTHORITY", "REMARK", StringComparison.Ordinal);
        CoordinateSystem[] systems = [listed, CoordinateSystem.FromWkt(esri), CoordinateSystem.FromWkt(withoutCodes)];
        foreach (CoordinateSystem system in systems)
        {
            Assert.InRange(Wgs84.DistanceM(place, system.ToPlace(x, y).Value), 0, 0.1);
            Assert.InRange(double.Hypot(system.ToMap(place).X - x, system.ToMap(place).Y - y), 0, 0.3);
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("LOCAL_CS[\"bench\",UNIT[\"metre\",1]]")]
    [InlineData("PROJCS[\"cut short\",GEOGCS[\"WGS 84\"")]
    [InlineData("EPSG:1")]
    public void What_is_not_on_the_Earth_is_no_system(string text) => Assert.Null(CoordinateSystem.FromWkt(text));

    [Fact]
    public void Gdal_reads_our_text_for_a_grid_in_grads_from_Paris()
    {
        string wkt = CoordinateSystem.FromEpsg(27572).ToWkt();
        Assert.Contains("+pm=paris", Gdal.Run("gdalsrsinfo", "", "-o", "proj4", wkt));
    }

    [Theory]
    [InlineData(4277, 51.5, -0.1, null)] // EPSG gives 2 m for Britain's shift.
    [InlineData(4258, 20.0, -60.0, null)] // ETRS89 needs none.
    [InlineData(4277, 30.0, 40.0, "datum-shift-rough")]
    [InlineData(4751, 4.0, 102.0, "datum-shift-unknown")] // Kertau (RSO)
    public void A_doubtful_datum_is_told_of(int code, double latitudeDeg, double longitudeDeg, string? kind)
    {
        MapFrame frame = MapFrame.FromGeoTransform([longitudeDeg, 0.001, 0, latitudeDeg, 0, -0.001]);
        CubeInfo info = MapPlacing.Attach(TestCubes.Info(4, 4, 1), frame, CoordinateSystem.FromEpsg(code));
        Assert.NotNull(info.Geolocation);
        Assert.Equal(kind, info.TypedWarnings.SingleOrDefault()?.Kind);
    }

    [Fact]
    public void A_point_far_off_its_map_is_not_covered() =>
        Assert.False(CoordinateSystem.Utm(33, isNorth: true).Covers(9e6, 7e6));
}
