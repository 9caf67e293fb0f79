using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Formats;

/// <summary>A cube keeps its true place through every format, or says why it has none.</summary>
public sealed class PlaceKeepingTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("map info = {UTM, 1, 1, 440720, 3751320, 60, 60, 11, North, North America 1927}")]
    [InlineData("map info = {UTM, 1, 1, 305000, 6000000, 0.05, 0.05, 33, North, WGS-84, rotation=20}")]
    [InlineData("map info = {Albers, 1, 1, 1000, 2000000, 30, 30, North America 1983}\n"
        + "projection info = {9, 6378137.0, 6356752.3, 23, -96, 0, 0, 29.5, 45.5, North America 1983, Albers}")]
    public void A_cropped_grid_lies_where_gdal_puts_the_whole(string fields)
    {
        using Cube whole = CubeFile.Open(EnviSample.Write(folder, fields));
        foreach (string name in (string[])["part.nc", "part.hdr", "part.tif"])
        {
            CubeFile.Write(whole.Then(new Crop(new Region(1, 3, 2, 5))), folder[name]);
            using Cube part = CubeFile.Open(folder[name]);
            (double column, double row) = Gdal.Locate(folder["cube.img"], [part.Info.Geolocation.PixelToGround(1, 1).Value])[0];
            Assert.Equal((3.5, 2.5), (Math.Round(column, 2), Math.Round(row, 2)));
        }
    }

    [Fact]
    public void A_swath_of_centimetres_keeps_its_places_in_netcdf()
    {
        double[] Degrees(double start, int perLine, int perSample) =>
            [.. Enumerable.Range(0, 400)
                .Select(pixel => start + 5e-7 * (pixel / 20 * perLine + pixel % 20 * perSample + pixel % 3 * 0.2))];
        var places = new GridGeolocation(20, 20, Degrees(63.4, 1, 0), Degrees(170.1, 0, 2));
        using Cube written = TestCubes.From(TestCubes.Info(20, 20, 1) with { Geolocation = places }, (_, _, _) => 1);
        CubeFile.Write(written, folder["drone.nc"]);
        using Cube cube = CubeFile.Open(folder["drone.nc"]);
        Assert.Equal(places.PixelToGround(7, 9), cube.Info.Geolocation.PixelToGround(7, 9));
    }

    [Fact]
    public void Centimetres_rounded_to_32_bits_are_put_back_on_their_grid()
    {
        float[] latitudes = [.. Enumerable.Range(0, 3600).Select(pixel => (float)(63.4 + 5e-7 * (pixel / 60)))];
        float[] longitudes = [.. Enumerable.Range(0, 3600).Select(pixel => (float)(10.4 + 1e-6 * (pixel % 60)))];
        Geolocation mended = RoundedPlaces.Mend(new GridGeolocation(60, 60, latitudes, longitudes), []);
        Assert.All(Enumerable.Range(20, 20), line =>
            Assert.InRange(Wgs84.DistanceM(new(63.4 + 5e-7 * line, 10.40003), mended.PixelToGround(line, 30).Value), 0, 0.03));
    }

    [Theory]
    [InlineData("band names = {Easting (m), Northing (m)}")]
    [InlineData("band names = {Longitude (m), Latitude (m)}")]
    [InlineData("")]
    public void Local_metres_are_not_degrees(string names)
    {
        double[] metres = [.. Enumerable.Range(0, 15).SelectMany(pixel => (double[])[pixel % 5, pixel / 5])];
        folder.Write("cube_loc.img", MemoryMarshal.AsBytes<double>(metres).ToArray());
        folder.Write("cube_loc.hdr", $"ENVI\nsamples = 5\nlines = 3\nbands = 2\ndata type = 5\ninterleave = bip\n{names}\n");
        using Cube cube = CubeFile.Open(EnviSample.Write(folder));
        Assert.Null(cube.Info.Geolocation);
        Assert.Contains(cube.Info.Warnings, warning => warning.Contains("coordinates are local", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("", "no coordinate system")]
    [InlineData("-a_srs ESRI:54009", "Mollweide")]
    public void A_grid_that_cannot_be_placed_says_why_and_is_kept(string options, string reason)
    {
        string[] words = $"-q -a_ullr 10 30 20 24 {options}".Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Gdal.Run("gdal_translate", "", [.. words, Path.ChangeExtension(EnviSample.Write(folder), ".img"), folder["a.tif"]]);
        using Cube cube = CubeFile.Open(folder["a.tif"]);
        CubeFile.Write(cube, folder["b.tif"]);
        Assert.Null(cube.Info.Geolocation);
        Assert.Contains(reason, cube.Info.TypedWarnings.Single(warning => warning.Kind == "no-geolocation").Text);
        Assert.Equal([10, 2, 0, 30, 0, -2], Gdal.Transform(Gdal.Info(folder["b.tif"])));
    }
}
