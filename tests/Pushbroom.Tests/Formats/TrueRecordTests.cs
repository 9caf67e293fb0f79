using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.NetCdf;
using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Formats;

/// <summary>A product that is corrected or cropped again must still say what is true of it.</summary>
public sealed class TrueRecordTests : IDisposable
{
    private const string Fit = "9 of 9 control points turn the camera with a cross-validated error of 40 m";

    private readonly TemporaryFolder folder = new();
    private readonly SensorModel model = new TestPass().Model(40, 30);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("0.1", 0.1)]
    [InlineData("0.3", 0.3)]
    [InlineData("0", 0)]
    public void A_time_offset_replaces_the_one_that_a_product_holds(string again, double expectedS)
    {
        CommandLine.Json("convert", Product(), folder["once.nc"], "--time-offset=0.1", "--crop=10:30,0:30");
        CommandLine.Json("convert", folder["once.nc"], folder["twice.nc"], $"--time-offset={again}");
        using Cube twice = CubeFile.Open(folder["twice.nc"]);
        Assert.Equal(expectedS, twice.Info.Clock.TimeAt(0) - model.Clock.TimeAt(10), 1e-5);
    }

    [Fact]
    public void A_camera_file_describes_the_capture_and_not_its_crop()
    {
        string camera = "--camera=" + folder.Write(
            "camera.toml", "field_of_view_deg = 2.0\nstart_time = 2023-08-08T10:00:00Z\nlines_per_second = 20.0\n");
        CommandLine.Json("convert", Product(), folder["once.nc"], camera, "--crop=10:30,0:12");
        using Cube once = CubeFile.Open(folder["once.nc"]);
        using Cube again = CubeFile.Open(folder["once.nc"], new InputOptions { CameraFile = folder["camera.toml"] });
        Assert.True((again.Info.Geolocation.PixelToEarth(3, 3) - once.Info.Geolocation.PixelToEarth(3, 3))?.Length < 0.01);
    }

    [Fact]
    public void A_fit_that_a_boresight_replaces_is_no_longer_claimed()
    {
        string path = Product(info => info with { History = [Fit], Geolocation = model.Turned(Rotation.AboutX(0.002)) });
        using Cube dropped = CubeFile.Open(path, new InputOptions { Boresight = new EulerAngles(0, 0, 0) });
        Assert.Empty(dropped.Info.History);
        Assert.Contains(dropped.Info.TypedWarnings, warning => warning.Kind == "correction-dropped");

        using Cube same = CubeFile.Open(path, new InputOptions { GroundHeightM = 0 });
        Assert.Equal([Fit], same.Info.History);
        Assert.Empty(same.Info.Warnings);

        using Cube moved = CubeFile.Open(path, new InputOptions { TimeOffsetS = 0.1 });
        Assert.Contains(moved.Info.TypedWarnings, warning => warning.Kind == "correction-outdated");
    }

    [Fact]
    public void A_height_does_not_drop_the_places_of_a_files_own_control_points()
    {
        // The sample's control points place its first pixel at 61° north.
        CubeFile.Write(CubeFile.Open(Repository.TestData("netcdf/2026.nc")), folder["copy.nc"]);
        using Cube cube = CubeFile.Open(folder["copy.nc"], new InputOptions { GroundHeightM = 100 });
        Assert.Equal(61, cube.Info.Geolocation.PixelToGround(0, 0).Value.LatitudeDeg, 1e-4);
    }

    [Fact]
    public void Global_attributes_follow_a_crop()
    {
        var root = new MetadataGroup();
        root.Attributes["geospatial_lat_min"] = (double[])[-80];
        root.Attributes["geospatial_bounds"] = "POLYGON((0 0, 1 1, 0 1, 0 0))";
        root.Attributes["time_coverage_end"] = "2030-01-01T00:00:00Z";
        using Cube whole = CubeFile.Open(Product(info => info with { Metadata = root }));
        CubeFile.Write(whole.Then(new Crop(new Region(10, 20, 0, 30))), folder["crop.nc"]);

        using Cube crop = CubeFile.Open(folder["crop.nc"]);
        OrderedDictionary<string, object> attributes = crop.Info.Metadata.Attributes;
        Assert.Equal(0, Instant.Parse(attributes.Text("time_coverage_start")) - model.Clock.TimeAt(10), 1e-3);
        Assert.Equal(0, Instant.Parse(attributes.Text("time_coverage_end")) - model.Clock.TimeAt(19), 1e-3);
        double southDeg = Math.Min(model.PixelToGround(19, 0).Value.LatitudeDeg, model.PixelToGround(19, 29).Value.LatitudeDeg);
        Assert.Equal(southDeg, attributes.Number("geospatial_lat_min").Value, 0.003);
        Assert.Null(attributes.Value("geospatial_bounds"));
    }

    private string Product(Func<CubeInfo, CubeInfo> change = null)
    {
        CubeInfo info = TestCubes.Info(40, 30, 3) with { Geolocation = model, Clock = model.Clock };
        CubeFile.Write(TestCubes.From(change?.Invoke(info) ?? info, (line, sample, _) => line + sample), folder["product.nc"]);
        return folder["product.nc"];
    }
}
