using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Formats;

public sealed class EnviWriterTests : IDisposable
{
    private const string Turned =
        "map info = {UTM, 1, 1, 395784.173532127, 3778085.39987051, 2, 2, 11, North,WGS-84, rotation=-2}";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_stored_cube_keeps_its_bytes_and_its_fields()
    {
        const string Gains = "data gain values = {1,2,3,4,5,6,7,8,9,10,11}";
        folder.Write("in.dat", EnviSample.Binary(14, "bsq", isBigEndian: true));
        using Cube cube = EnviReader.Open(
            folder.Write("in.hdr", EnviSample.Header($"byte order = 1\n{Turned}\n{Gains}", 14, "bsq")));
        Assert.Equal([folder["out.img"], folder["out.hdr"]], EnviWriter.Write(cube, folder["out.hdr"]));
        Assert.Equal(EnviSample.Binary(14), File.ReadAllBytes(folder["out.img"]));
        Assert.Superset(
            new HashSet<string> { Turned, Gains, "data type = 14", "byte order = 0" },
            File.ReadLines(folder["out.hdr"]).ToHashSet());
    }

    [Fact]
    public void A_cube_of_one_byte_is_padded_so_that_GDAL_opens_it()
    {
        folder.Write("in.img", [7]);
        using Cube cube = EnviReader.Open(folder.Write("in.hdr", "ENVI\nsamples = 1\nlines = 1\nbands = 1\ndata type = 1\n"));
        EnviWriter.Write(cube, folder["out.hdr"]);
        using Cube copy = EnviReader.Open(folder["out.hdr"]);
        Assert.Equal([7, 0], File.ReadAllBytes(folder["out.img"]));
        Assert.Empty(copy.Info.Warnings);
    }

    [Fact]
    public void A_cube_does_not_inherit_the_places_of_the_one_it_replaces()
    {
        using Cube located = CubeFile.Open(Repository.TestData("netcdf/hico.nc"));
        Assert.Contains(folder["out_loc.hdr"], EnviWriter.Write(located, folder["out.hdr"]));
        EnviWriter.Write(TestCubes.From(TestCubes.Info(7, 5, 4), (_, _, band) => band), folder["out.hdr"]);
        using Cube copy = EnviReader.Open(folder["out.hdr"]);
        Assert.Null(copy.Info.Geolocation);
    }

    [Fact]
    public void Names_cannot_break_out_of_the_header()
    {
        CubeInfo info =
            TestCubes.Info(2, 3, 2) with { Bands = [new Band { Name = "a}, b\nlines = 9" }, new Band { Name = "\"c" }] };
        EnviWriter.Write(TestCubes.From(info with { Units = "{x\nbands = 7" }, (_, _, band) => band), folder["out.hdr"]);
        using Cube copy = EnviReader.Open(folder["out.hdr"]);
        Assert.Equal(info.Shape, copy.Info.Shape);
        Assert.Equal(["a); b lines = 9", "c"], copy.Info.Bands.Select(band => band.Name));
    }

    [Theory]
    [InlineData("cube.hdr", "cube.dat")]
    [InlineData("cube.img.hdr", "cube.img")]
    public void Neither_input_file_is_overwritten(string header, string binary)
    {
        folder.Write(header, EnviSample.Header());
        using Cube cube = EnviReader.Open(folder.Write(binary, EnviSample.Binary()));
        Assert.Contains(
            "never overwritten", Assert.Throws<BadFileException>(() => EnviWriter.Write(cube, folder["cube.hdr"])).Message);
        Assert.Equal(2, Directory.GetFiles(folder.Root).Length);
    }

    // GDAL's geotransform and PROJ, for line 3 and sample 5.
    [Theory]
    [InlineData(Turned, 34.138395776152144, -118.13020654259549)]
    [InlineData(
        "map info = {UTM, 1,5, 1,5, 334015,0, 6251985,0, 30, 30, 56, South, WGS-84, units=Meters}",
        -33.8602341988359, 151.20727781146795)]
    [InlineData("map info = {Geographic Lat/Lon, 1, 1, 179.75, 10, 0.1, 0.2,WGS-84}", 9.3, -179.7)]
    public void Map_info_places_pixels_as_GDAL_does(string mapInfo, double latitudeDeg, double longitudeDeg)
    {
        using Cube cube = EnviReader.Open(EnviSample.Write(folder, mapInfo));
        Assert.InRange(
            Wgs84.DistanceM(new GeodeticPoint(latitudeDeg, longitudeDeg), cube.Info.Geolocation.PixelToGround(3, 5).Value),
            0,
            0.02);
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(1, true)]
    public void Places_stay_right_and_stale_lists_go_after_cropping_binning_and_band_selection(int binLines, bool needsCompanion)
    {
        using Cube cube = EnviReader.Open(
            EnviSample.Write(folder, $"{Turned}\nsolar irradiance = {{1,2,3,4,5,6,7,8,9,10,11}}\nsite = x"));
        CubeInfo info = cube.Info.On(new PixelGrid(2 / binLines, 2, 1, 1, binLines, 2)).WithBands([new Band()]);
        EnviWriter.Write(TestCubes.From(info, (_, _, _) => 1), folder["out.hdr"]);
        using Cube copy = EnviReader.Open(folder["out.hdr"]);
        GeodeticPoint truth = cube.Info.Geolocation.PixelToGround(0.5 + binLines / 2.0, 3.5).Value;
        Assert.InRange(Wgs84.DistanceM(truth, copy.Info.Geolocation.PixelToGround(0, 1).Value), 0, 1e-3);
        Assert.Equal(needsCompanion, File.Exists(folder["out_loc.hdr"]));
        Assert.Equal((false, "x"), (copy.Info.HeaderFields.ContainsKey("solar irradiance"), copy.Info.HeaderFields["site"]));
    }

    [Fact]
    public void A_real_location_file_is_found_and_survives_exactly()
    {
        using Cube cube = EnviReader.Open(Repository.SharedData("cubes/ang20170323t202244_rdn_7000-7010.hdr"));
        using Cube original = EnviReader.Open(Repository.SharedData("cubes/ang20170323t202244_loc_7000-7010"));
        EnviWriter.Write(cube, folder["copy.hdr"]);
        EnviWriter.Write(original, folder["alone.hdr"]);
        Assert.Equal(File.ReadAllBytes(folder["alone.img"]), File.ReadAllBytes(folder["copy_loc.img"]));
        Assert.Equal(original.ToArray()[4, 7, 1], cube.Info.Geolocation.PixelToGround(4, 7).Value.LatitudeDeg, 1e-5);
    }

    [Fact]
    public void An_input_geometry_file_may_be_in_UTM()
    {
        double[] places =
            [.. Enumerable.Range(0, 15).SelectMany(i => new[] { 6251895.0 - 30 * (i / 5), 334165.0 + 30 * (i % 5) })];
        folder.Write("a_igm", [.. places.SelectMany(BitConverter.GetBytes)]);
        folder.Write(
            "a_igm.hdr", EnviSample.Header("bands = 2\nband names = {Northing, Easting}\ndescription = {UTM zone 56 South}", 5));
        using Cube cube = EnviReader.Open(EnviSample.Write(folder, name: "a_img"));
        var fromProj = new GeodeticPoint(-33.8602341988359, 151.20727781146795);
        Assert.InRange(Wgs84.DistanceM(fromProj, cube.Info.Geolocation.PixelToGround(0, 0).Value), 0, 0.02);
    }
}
