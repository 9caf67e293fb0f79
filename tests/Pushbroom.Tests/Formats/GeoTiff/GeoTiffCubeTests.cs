using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.GeoTiff;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Formats;

/// <summary>GDAL reads what is written, and says where it lies.</summary>
public sealed class GeoTiffCubeTests : IDisposable
{
    private const string Albers = """
        PROJCS["Albers",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],
        PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Albers"],
        PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],
        PARAMETER["Central_Meridian",-96.0],PARAMETER["Standard_Parallel_1",29.5],PARAMETER["Standard_Parallel_2",45.5],
        PARAMETER["Latitude_Of_Origin",23.0],UNIT["Meter",1.0]]
        """;

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1, 1, false)]
    [InlineData(2, 2, true)]
    [InlineData(13, 4, false)]
    [InlineData(4, 4, true)]
    [InlineData(5, 8, false)]
    public void Every_bit_is_kept(int enviType, int bytesPerValue, bool isBig)
    {
        // The top bits stay clear of NaN, whose payload GDAL need not keep.
        byte[] stored = new byte[270 * 300 * 3 * bytesPerValue];
        new Random(enviType).NextBytes(stored);
        stored = [.. stored.Select((value, index) => index % bytesPerValue == bytesPerValue - 1 ? (byte)(value & 0xBF) : value)];
        using Cube cube = Envi(270, 300, enviType, stored, "");
        GeoTiffCube.Write(cube, folder["cube.tif"], isBig);
        Assert.Equal(isBig ? 43 : 42, File.ReadAllBytes(folder["cube.tif"])[2]);
        Assert.True(stored.AsSpan().SequenceEqual(Gdal.Bytes(folder["cube.tif"])));
    }

    [Fact]
    public void BigTiff_is_chosen_before_four_gigabytes()
    {
        static GeoTiffLayout Layout(int bands) =>
            new(new CubeShape(4096, 4096, bands), ValueEncoding.Float32, 256, 256) { Metadata = "" };
        Assert.False(Layout(50).NeedsBigTiff);
        Assert.True(Layout(64).NeedsBigTiff);
    }

    [Theory]
    [InlineData("map info = {UTM, 2.5, 3, 395784.5, 3778085.25, 2, 3, 11, South, WGS-84}")]
    [InlineData("map info = {UTM, 1, 1, 395784.5, 3778085.25, 2, 2, 11, North, WGS-84, rotation=-25}")]
    [InlineData("map info = {UTM, 1, 1, 440720, 3751320, 60, 60, 11, North, North America 1983}")]
    [InlineData("map info = {Geographic Lat/Lon, 1, 1, -44.84, -22.93, 0.003, 0.004, WGS-84}")]
    [InlineData("map info = {Albers Conical Equal Area, 1, 1, 1000, 2000000, 30, 30, WGS-84}\n"
        + "coordinate system string = {" + Albers + "}")]
    public void It_lies_where_gdal_puts_the_envi_file(string fields)
    {
        using Cube cube = Envi(5, 7, 1, new byte[105], fields);
        CubeFile.Write(cube, folder["cube.tif"]);
        double[] Corners(string path) =>
            [.. Gdal.Run("gdaltransform", "0 0\n7 0\n0 5\n", "-t_srs", "EPSG:4326", "-output_xy", path)
            .Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => double.Parse(word, System.Globalization.CultureInfo.InvariantCulture))];
        Assert.Equal(Corners(folder["cube.img"]), Corners(folder["cube.tif"]), (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Fact]
    public void Bands_keep_their_wavelengths_names_scales_and_no_data()
    {
        using Cube cube = Envi(2, 2, 2, new byte[24], """
            wavelength units = Micrometers
            wavelength = {0.45, 0.55, 0.6505}
            fwhm = {0.01, 0.01, 0.012}
            band names = {blå, <green> & "more", red}
            data gain values = {1, 1, 0.25}
            data ignore value = -9999
            """);
        CubeFile.Write(cube, folder["cube.tif"]);
        JsonArray bands = Gdal.Info(folder["cube.tif"])["bands"].AsArray();
        Assert.Equal(["blå", "<green> & \"more\"", "red"], bands.Select(band => (string)band["description"]));
        Assert.Equal(("650.5", "12"), ((string)bands[2]["metadata"][""]["wavelength"], (string)bands[2]["metadata"][""]["fwhm"]));
        Assert.Equal((-9999, 0.25), ((double)bands[2]["noDataValue"], (double)bands[2]["scale"]));
    }

    [Fact]
    public void A_swath_carries_control_points_that_gdal_can_warp_by()
    {
        SensorModel model = new TestPass().Model(40, 60);
        using Cube cube = TestCubes.From(TestCubes.Info(40, 60, 1) with { Geolocation = model }, (line, _, _) => line);
        CubeFile.Write(cube, folder["swath.tif"]);
        (double column, double row) = Gdal.Locate(folder["swath.tif"], [model.PixelToGround(13, 41).Value])[0];
        Assert.Equal(41.5, column, 0.02);
        Assert.Equal(13.5, row, 0.02);
    }

    [Fact]
    public void The_first_format_still_opens()
    {
        JsonNode info = Gdal.Info(Repository.TestData("formats/v1/map.tif"));
        Assert.Equal("1", (string)info["metadata"][""]["pushbroom_format_version"]);
        Assert.Equal("Nanometers", (string)info["bands"][0]["metadata"][""]["wavelength_units"]);
    }

    private Cube Envi(int lines, int samples, int type, byte[] stored, string fields)
    {
        folder.Write("cube.img", stored);
        string size =
            $"ENVI\nlines = {lines}\nsamples = {samples}\nbands = 3\ndata type = {type}\ninterleave = bip\nbyte order = 0\n";
        return CubeFile.Open(folder.Write("cube.hdr", size + fields + "\n"));
    }
}
