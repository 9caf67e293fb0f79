using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Mapping;
using Pushbroom.Mapping.Maps;

namespace Pushbroom.Tests.Mapping;

/// <summary>Maps are read back by GDAL and located by PROJ, and compared with the simulated ground.</summary>
public sealed class MosaicTests : IDisposable
{
    private const int Lines = 90;
    private const int Samples = 300;

    private readonly TemporaryFolder folder = new();

    private string MapPath => folder["map.tif"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(60.4, 5.3, 32631)]
    [InlineData(-33.9, 151.2, 32756)]
    [InlineData(83.5, -179.9, 32601)]
    [InlineData(88, 40, 5041)]
    [InlineData(-81, -120, 5042)]
    public void Projections_agree_with_proj(double latitudeDeg, double longitudeDeg, int epsgCode)
    {
        var projection = MapProjection.UtmAt(new GeodeticPoint(latitudeDeg, longitudeDeg));
        GeodeticPoint[] places =
            [new(latitudeDeg, longitudeDeg), new(latitudeDeg - 1, Math.IEEERemainder(longitudeDeg - 3, 360))];
        Assert.Equal(epsgCode, projection.EpsgCode);
        Assert.Equal(
            Gdal.Project(epsgCode, places),
            places.Select(projection.Project),
            (a, b) => double.Hypot(a.X - b.X, a.Y - b.Y) < 0.05);
    }

    [Theory]
    [InlineData("nadir", MapCoordinates.Utm, null)]
    [InlineData("nadir", MapCoordinates.Utm, 200.0)]
    [InlineData("backwards", MapCoordinates.LatLon, null)]
    [InlineData("slew", MapCoordinates.Utm, null)]
    [InlineData("curved", MapCoordinates.Utm, null)]
    [InlineData("antimeridian", MapCoordinates.Utm, null)]
    [InlineData("antimeridian", MapCoordinates.LatLon, null)]
    [InlineData("pole", MapCoordinates.Utm, null)]
    public void Each_place_shows_the_pixel_that_saw_it(string scan, MapCoordinates coordinates, double? resolutionM)
    {
        SensorModel model = Pass(scan).Model(Lines, Samples);
        MosaicResult map = Write(
            new MosaicOptions { Coordinates = coordinates, ResolutionM = resolutionM, Bands = [0, 1] }, Indices(model));
        var random = new Random(1);
        PixelPosition[] pixels = [.. Enumerable.Range(0, 2000).Select(_ =>
            new PixelPosition(3 + (Lines - 7) * random.NextDouble(), 8 + (Samples - 17) * random.NextDouble()))];
        GeodeticPoint[] places = Array.ConvertAll(pixels, pixel => model.PixelToGround(pixel.Line, pixel.Sample).Value);
        float[] values = Gdal.Values(MapPath);
        foreach ((PixelPosition pixel, (double, double) cell) in pixels.Zip(Locate(map, places)))
        {
            Assert.Equal(pixel.Line, Bilinear(values, map, cell, 0), 0.05);
            Assert.Equal(pixel.Sample, Bilinear(values, map, cell, 1), 0.05);
        }

        // A hole anywhere would show in the area.
        double outlineKm2 = Footprint.Of(model, 64).AreaKm2 * Lines / (Lines - 1) * Samples / (Samples - 1);
        Assert.Equal(1, map.AreaKm2 / outlineKm2, 0.002);
    }

    [Fact]
    public void A_coarse_map_averages_the_pixels_it_covers()
    {
        var random = new Random(3);
        CubeInfo info = TestCubes.Info(Lines, Samples, 1) with { Geolocation = new TestPass().Model(Lines, Samples) };
        Write(new MosaicOptions { ResolutionM = 1300, Bands = [0] }, TestCubes.From(info, (_, _, _) => random.NextGaussian()));

        // A cell holds 4 x 22 pixels, so their mean has a noise of 0.11, against 0.67 for one interpolated pixel.
        Assert.InRange(Math.Sqrt(Gdal.Values(MapPath).Where(float.IsFinite).Average(value => value * value)), 0.04, 0.12);
    }

    [Fact]
    public void A_seam_has_no_step_and_the_swath_spans_both_scans()
    {
        SensorModel[] models = [Rolled(-0.8), Rolled(0.8)];
        Cube Flat(int index) =>
            TestCubes.From(TestCubes.Info(Lines, Samples, 1) with { Geolocation = models[index] }, (_, _, _) => 10 + index);
        MosaicResult map = Write(new MosaicOptions { Bands = [0] }, Flat(0), Flat(1));
        float[] row = [.. Gdal.Values(MapPath).Skip(map.Rows / 2 * map.Columns).Take(map.Columns).Where(float.IsFinite)];
        Assert.Equal(1, Math.Abs(row[0] - row[^1]), 1e-5);
        Assert.InRange(row.Zip(row.Skip(1), (a, b) => Math.Abs(a - b)).Max(), 0.005, 0.03);
        double widthM = Wgs84.DistanceM(
            models[0].PixelToGround(44.5, -0.5).Value, models[1].PixelToGround(44.5, Samples - 0.5).Value);
        Assert.Equal(1, map.SwathKm * 1e3 / widthM, 0.005);
        Assert.Contains("fell back on telemetry", map.Warnings[0]);
        Assert.Contains("1.10 times as bright", map.Warnings[1]);
    }

    [Fact]
    public void Brightness_is_matched_band_by_band_along_a_chain_of_captures()
    {
        Cube Flat(int index) => TestCubes.From(
            TestCubes.Info(Lines, Samples, 2) with { Geolocation = Rolled(1.6 * (index - 1)), DarkLevel = 8 },
            (_, _, band) => 8 + 10 * Math.Pow(1.2 + 0.1 * band, index));
        Write(new MosaicOptions { Bands = [0, 1], MatchesBrightness = true }, Flat(0), Flat(2), Flat(1));

        float[] values = [.. Gdal.Values(MapPath).Where(float.IsFinite)];
        Assert.Equal(18, values.Min(), 1e-3);
        Assert.Equal(18, values.Max(), 1e-3);
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(-0.6)]
    public void A_cloud_that_moved_shows_once_and_at_full_brightness(double rollDeg)
    {
        var first = new SceneCapture { Noise = 0.05, CloudAlongM = 10e3, RollDeg = 0.3 + rollDeg };
        SceneCapture second = first with { CloudAlongM = 14e3, RollDeg = 0.3 - rollDeg, Seed = 1 };
        int CloudCells(params SceneCapture[] scenes)
        {
            Write(new MosaicOptions { Bands = [0], ResolutionM = 200 }, Array.ConvertAll(scenes, scene => scene.Cube()));
            float[] values = Gdal.Values(MapPath);
            Assert.Equal(300, values.Where(float.IsFinite).Max(), 1.0);
            return values.Count(value => value > 110);
        }

        Assert.Equal(1, (double)CloudCells(first, second) / CloudCells(first), 0.03);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(-1.05)] // The telemetry says that the scans do not meet.
    public void Registration_puts_a_capture_with_wrong_telemetry_on_the_true_ground(double rollErrorDeg)
    {
        var first = new SceneCapture { Noise = 0.05, RollDeg = -1 };
        SceneCapture second =
            first with { RollDeg = 1.2 - rollErrorDeg, Error = new EulerAngles(rollErrorDeg, 0.15, 0), Seed = 1 };
        float[,,] seen = second.Cube().ToArray();
        Func<int, int, Vector3D> ground = second.TrueGround();
        (int Line, int Sample)[] pixels = [.. Enumerable.Range(0, 500).Select(index => (10 + index % 100, 15 + index / 4))];
        double MedianError(bool registers)
        {
            MosaicResult map = Write(new MosaicOptions { Bands = [11], Registers = registers }, first.Cube(), second.Cube());
            float[] values = Gdal.Values(MapPath);
            (double Column, double Row)[] cells = Locate(
                map, [.. pixels.Select(pixel => Wgs84.ToGeodetic(ground(pixel.Line, pixel.Sample)))]);
            return Statistics.Median([.. pixels.Zip(
                cells,
                (pixel, cell) => Math.Abs(Bilinear(values, map, cell, 0) / seen[pixel.Line, pixel.Sample, 11] - 1))]);
        }

        Assert.InRange(MedianError(registers: true), 0, 0.015);
        Assert.InRange(MedianError(registers: false), 0.05, 10);
    }

    [Fact]
    public void Missing_values_and_gaps_in_telemetry_do_not_spread()
    {
        SensorModel whole = new TestPass().Model(200, 40, linesPerSecond: 20);
        var telemetry = new Telemetry(
            whole.Telemetry.Positions, whole.Telemetry.Attitudes.Where(row => row.Time < new TestPass().Centre));
        var cut = new SensorModel(telemetry, whole.Clock, whole.Camera);
        int located = Enumerable.Range(0, 200).Count(line => cut.PoseAt(line).IsKnown);
        Cube Capture(SensorModel model, int missingLines) => TestCubes.From(
            TestCubes.Info(200, 40, 1) with { Geolocation = model },
            (line, _, _) => line >= 20 && line < 20 + missingLines ? double.NaN : 1);
        var options = new MosaicOptions { Bands = [0] };
        double lineKm2 = Write(options, Capture(whole, 0)).AreaKm2 / 200;
        Assert.InRange(located, 50, 150);
        Assert.Equal(located - 10, Write(options, Capture(cut, 10)).AreaKm2 / lineKm2, 0.3);
    }

    [Fact]
    public void The_default_is_a_picture_whose_black_is_not_no_data()
    {
        MosaicResult map = Write(new MosaicOptions(), new SceneCapture { Lines = 48, Samples = 100 }.Cube());
        JsonNode info = Gdal.Info(MapPath);
        Assert.Equal(["Red", "Green", "Blue"], info["bands"].AsArray().Select(band => (string)band["colorInterpretation"]));
        Assert.Equal(["632", "536", "472"], info["bands"].AsArray().Select(band => (string)band["metadata"][""]["wavelength"]));
        Assert.Equal((0, 256), ((double)info["bands"][0]["noDataValue"], (int)info["bands"][0]["block"][0]));
        int cells = Gdal.Bytes(MapPath).Chunk(3).Count(colour => colour.Min() > 0);
        Assert.Equal(1, cells * map.ResolutionM * map.ResolutionM / 1e6 / map.AreaKm2, 0.002);
    }

    [Fact]
    public void Many_bands_keep_their_order()
    {
        CubeInfo info = TestCubes.Info(8, 30, 40) with { Geolocation = new TestPass().Model(8, 30) };
        int[] bands = [.. Enumerable.Range(2, 37).Reverse()];
        Write(new MosaicOptions { Bands = bands }, TestCubes.From(info, (_, _, band) => band));
        float[] spectrum = Gdal.Values(MapPath).Chunk(37).First(cell => float.IsFinite(cell[0]));
        Assert.Equal(bands, spectrum.Select(value => (int)Math.Round(value)));
    }

    [Fact]
    public void What_cannot_be_mapped_is_refused_and_leaves_no_file()
    {
        Cube nadir = Indices(new TestPass().Model(Lines, Samples));
        Cube Further(double angleDeg) => Indices(new TestPass { AscendingNodeDeg = 283 + angleDeg }.Model(Lines, Samples));
        string Refusal(MosaicOptions options, params Cube[] cubes) =>
            Assert.ThrowsAny<PushbroomException>(() => Write(options, cubes)).Message;
        var values = new MosaicOptions { Bands = [0] };
        MosaicOptions latLon = values with { Coordinates = MapCoordinates.LatLon };
        Assert.Contains("in metres", Refusal(latLon with { ResolutionM = 0.001 }, nadir));
        Assert.Contains("past the limit", Refusal(latLon with { ResolutionM = 5 }, nadir, Further(90)));
        Assert.Contains("too far outside UTM", Refusal(values, nadir, Further(90)));
        Assert.Contains("too near a pole", Refusal(latLon, Indices(Pass("pole").Model(Lines, Samples))));
        Assert.Contains("no band 2", Refusal(values with { Bands = [2] }, nadir));
        Assert.Contains("no geolocation", Refusal(values, nadir.With(nadir.Info with { Geolocation = null })));
        Cube Holding(Quantity quantity) => nadir.With(nadir.Info with { Quantity = quantity });
        Assert.Contains("holds radiance", Refusal(values, Holding(Quantity.Counts), Holding(Quantity.Radiance)));
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void The_command_maps_a_product_and_leaves_only_the_map()
    {
        SensorModel model = new TestPass().Model(Lines, Samples);
        CubeFile.Write(Indices(model), folder["capture.nc"]);
        JsonNode json = CommandLine.Json("mosaic", folder["capture.nc"], "-o", MapPath, "--bands", "all", "--resolution", "250");
        double slitM = Wgs84.DistanceM(model.PixelToGround(44.5, -0.5).Value, model.PixelToGround(44.5, Samples - 0.5).Value);
        Assert.Equal(slitM / 1e3, (double)json["swath_km"], 0.1);
        Assert.Equal(["capture.nc", "map.tif"], Directory.GetFileSystemEntries(folder.Root).Select(Path.GetFileName).Order());
        Assert.Equal(250, Gdal.Transform(Gdal.Info(MapPath))[1]);
        Assert.Equal(2, CommandLine.Run("mosaic", folder["capture.nc"], "-o", folder["map.png"]).ExitCode);
    }

    [Theory]
    [InlineData("nadir", "POLYGON")]
    [InlineData("antimeridian", "MULTIPOLYGON")]
    public void A_footprint_is_a_valid_polygon_of_the_stated_area(string scan, string type)
    {
        string path = folder["outline.geojson"];
        FootprintFile.Write(path, Indices(Pass(scan).Model(Lines, Samples)).Info);
        const string Query = "select GeometryType(geometry), ST_IsValid(geometry), "
            + "round(ST_Area(geometry, 1) / 1e6 / area_km2, 2) from outline";
        string table = Gdal.Run("ogr2ogr", "", "-f", "CSV", "/vsistdout/", path, "-dialect", "sqlite", "-sql", Query);
        Assert.Equal($"{type},1,1", table.Split('\n')[1].Replace("\"", "").Trim());
    }

    private static Cube Indices(SensorModel model) => TestCubes.From(
        TestCubes.Info(Lines, Samples, 2) with { Geolocation = model }, (line, sample, band) => band == 0 ? line : sample);

    private static SensorModel Rolled(double rollDeg) =>
        new TestPass { BodyToLvlh = _ => Rotation.FromEuler(new EulerAngles(rollDeg, 0, 0)) }.Model(Lines, Samples);

    private static TestPass Pass(string scan) => scan switch
    {
        "backwards" => new TestPass { BodyToLvlh = _ => Rotation.AboutZ(Math.PI) },
        "slew" => new TestPass { BodyToLvlh = t => Rotation.AboutY(-0.009 * t) },
        "curved" => new TestPass { BodyToLvlh = t => Rotation.FromEuler(new EulerAngles(0.05 * t * t, 5, 3 * t)) },
        "pole" => new TestPass { InclinationDeg = 90, ArgumentOfLatitudeDeg = 90 },
        "antimeridian" =>
            new TestPass { AscendingNodeDeg = 283 + 180 - new TestPass().Model(3, 3).PixelToGround(1, 1).Value.LongitudeDeg },
        _ => new TestPass(),
    };

    private static double Bilinear(float[] values, MosaicResult map, (double, double) cell, int band)
    {
        (double column, double row) = cell;
        (int left, int top) = ((int)Math.Floor(column - 0.5), (int)Math.Floor(row - 0.5));
        if (left < 0 || top < 0 || left + 1 >= map.Columns || top + 1 >= map.Rows)
        {
            return double.NaN;
        }

        double At(int x, int y) => values[(y * map.Columns + x) * map.Bands.Count + band];
        double Across(int y) => double.Lerp(At(left, y), At(left + 1, y), column - 0.5 - left);
        return double.Lerp(Across(top), Across(top + 1), row - 0.5 - top);
    }

    private (double Column, double Row)[] Locate(MosaicResult map, GeodeticPoint[] places)
    {
        // Longitudes on the map may run on past 180°.
        double leftDeg = map.EpsgCode == 4326 ? Gdal.Transform(Gdal.Info(MapPath))[0] : -180;
        double Eastwards(double longitudeDeg) => leftDeg + (longitudeDeg - leftDeg + 720) % 360;
        return Gdal.Locate(MapPath, places.Select(place => place with { LongitudeDeg = Eastwards(place.LongitudeDeg) }));
    }

    private MosaicResult Write(MosaicOptions options, params Cube[] cubes) => MosaicFile.Write(cubes, MapPath, options);
}
