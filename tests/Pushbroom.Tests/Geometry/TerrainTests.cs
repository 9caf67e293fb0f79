using System.Buffers.Binary;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Mapping;
using Pushbroom.Stages;
using static System.FormattableString;

namespace Pushbroom.Tests.Geometry;

public sealed class TerrainTests : IDisposable
{
    private const int Side = 601;
    private const int Lines = 60;
    private const int Samples = 90;

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(38.628155, 269.779155, -31.628)]
    [InlineData(-14.621217, 305.021114, -2.969)]
    [InlineData(46.874319, 102.448729, -43.575)]
    [InlineData(-23.617446, 133.874712, 15.871)]
    [InlineData(38.625473, 359.9995, 50.066)]
    public void The_geoid_agrees_with_the_test_points_of_EGM96(double latitudeDeg, double longitudeDeg, double heightM) =>
        Assert.Equal(heightM, Geoid.HeightM(latitudeDeg, longitudeDeg), 0.6);

    [Theory]
    [InlineData(0, false)]
    [InlineData(30, false)]
    [InlineData(55, false)] // So low that ridges hide the valleys behind them.
    [InlineData(30, true)]
    public void Rays_end_where_a_march_down_them_first_meets_the_ground(double rollDeg, bool isOnAntimeridian)
    {
        SensorModel flat = Flat(rollDeg);
        flat = isOnAntimeridian ? Flat(rollDeg, 283 + 180 - Middle(flat).LongitudeDeg) : flat;
        WriteTiles(flat);
        using Cube cube = Open(flat, new() { HeightModel = folder["dem"] });
        Geolocation places = cube.Info.Geolocation;
        var located = new NavigationLine(Samples);

        var missesM = new List<double>();
        for (int line = 0; line < Lines; line += 12)
        {
            places.Locate(line, located);
            for (int sample = 0; sample < Samples; sample += 3)
            {
                GeodeticPoint truth = March(flat, line, sample);
                var place = new GeodeticPoint(located.LatitudeDeg[sample], located.LongitudeDeg[sample]);
                missesM.Add(Wgs84.DistanceM(truth with { HeightM = 0 }, place));
                Assert.Equal(GroundM(place), located.HeightM[sample], 4.0);
                PixelPosition back = places.GroundToPixel(place).Value;
                Assert.InRange(double.Hypot(back.Line - line, back.Sample - sample), 0, 0.02);
            }
        }

        Assert.Empty(cube.Info.Warnings);
        Assert.InRange(missesM.Order().ElementAt(missesM.Count * 97 / 100), 0, 8);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(12, "-t_srs", "EPSG:3857", "-r", "cubic", "-ot", "Float32")]
    [InlineData(12, "-tr", "0.001", "0.001", "-r", "cubic", "-co", "TILED=YES", "-co", "COMPRESS=DEFLATE")]
    public void A_GeoTIFF_that_GDAL_made_of_the_tiles_gives_the_same_places(double mostM, params string[] warp)
    {
        SensorModel flat = Flat(30);
        Gdal.Run("gdalwarp", "", ["-q", .. warp, .. WriteTiles(flat, side: 1201), folder["dem.tif"]]);
        using Cube tiles = Open(flat, new() { HeightModel = folder["dem"] });
        using Cube tiff = Open(flat, new() { HeightModel = folder["dem.tif"] });
        Assert.InRange(LargestMoveM(tiles.Info.Geolocation, tiff.Info.Geolocation), 0, mostM);
    }

    [Theory]
    [InlineData(0.00006, "-co", "TILED=YES", "-co", "COMPRESS=DEFLATE", "-co", "BLOCKXSIZE=112", "-co", "BLOCKYSIZE=80")]
    [InlineData(0.00011)]
    [InlineData(0.00007, "-of", "COG", "-co", "BLOCKSIZE=128", "-co", "OVERVIEW_RESAMPLING=AVERAGE")]
    public void Thinning_a_fine_model_or_reading_its_overview_moves_no_place(double cellDeg, params string[] storage)
    {
        SensorModel flat = Flat(30);
        GeodeticPoint middle = Middle(flat);
        (double east, double north) = (middle.LongitudeDeg, middle.LatitudeDeg);
        string[] grid =
            Invariant($"-te {east - 0.04} {north - 0.03} {east + 0.04} {north + 0.03} -tr {cellDeg} {cellDeg}").Split();
        string[] tiles = WriteTiles(flat, side: 1201);
        Gdal.Run("gdalwarp", "", ["-q", "-r", "bilinear", "-ot", "Float32", .. grid, .. storage, .. tiles, folder["dem.tif"]]);
        using Cube coarse = Open(flat, new() { HeightModel = folder["dem"] });
        using Cube fine = Open(flat, new() { HeightModel = folder["dem.tif"] });

        var inner = new Crop(new Region(Lines / 2 - 4, Lines / 2 + 4, Samples / 2 - 8, Samples / 2 + 8));
        Assert.InRange(LargestMoveM(coarse.Then(inner).Info.Geolocation, fine.Then(inner).Info.Geolocation), 0, 0.6);
    }

    [Theory]
    [InlineData(3600, 2)]
    [InlineData(1200, 1)]
    public void An_overview_is_read_only_if_its_cells_are_small_enough(int cellsPerDeg, int expectedShrinking)
    {
        string corners = Invariant($"-a_ullr 5 45 {5 + 64.0 / cellsPerDeg} {45 - 64.0 / cellsPerDeg}");
        Gdal.Run("gdal_create", "", [.. $"-outsize 64 64 -ot Int16 -a_srs EPSG:4326 {corners}".Split(), folder["dem.tif"]]);
        Gdal.Run("gdaladdo", "", ["-q", folder["dem.tif"], "2", "4"]);
        Assert.Equal(64 / expectedShrinking, GeoTiffHeights.Open(folder["dem.tif"], new(45, 5), mostCellM: 62).Map.Lines);
    }

    [Fact]
    public void Level_ground_above_the_ellipsoid_is_the_same_as_a_height()
    {
        SensorModel flat = Flat(30);
        WriteTiles(flat, _ => 1500);
        using Cube model = Open(flat, new() { HeightModel = folder["dem"], HeightModelDatum = HeightDatum.Ellipsoid });
        using Cube height = Open(flat, new() { GroundHeightM = 1500 });
        Assert.InRange(LargestMoveM(model.Info.Geolocation, height.Info.Geolocation), 0, 0.05);
    }

    [Fact]
    public void Voids_take_the_heights_around_them_and_ground_far_beyond_the_model_is_at_sea_level()
    {
        SensorModel flat = Flat(0);
        GeodeticPoint middle = Middle(flat);
        string[] tiles = WriteTiles(flat, place => Wgs84.DistanceM(place, middle) < 2000 ? short.MinValue : 1500);
        using Cube holed = Open(flat, new() { HeightModel = folder["dem"] });
        File.Move(tiles[0], folder["S10E010.hgt"]);
        using Cube elsewhere = Open(flat, new() { HeightModel = folder["S10E010.hgt"] });

        Assert.Equal("dem-voids", Assert.Single(holed.Info.TypedWarnings).Kind);
        Assert.All(HeightsM(holed), heightM => Assert.Equal(1500, heightM, 0.3));
        Assert.StartsWith("100% of the capture lies beyond", Assert.Single(elsewhere.Info.Warnings));
        Assert.All(HeightsM(elsewhere), heightM => Assert.Equal(0, heightM, 0.3));
    }

    [Fact]
    public void A_product_keeps_its_places_and_heights_without_the_model_and_its_heights_stay_on_the_ground()
    {
        SensorModel flat = Flat(30);
        WriteTiles(flat);
        var turn = new InputOptions { Boresight = new EulerAngles(0.03, 0.1, 0) };
        using Cube placed = Open(flat, new() { HeightModel = folder["dem"] });
        using Cube turned = Open(flat, turn with { HeightModel = folder["dem"] });
        CubeFile.Write(placed, folder["product.nc"]);
        using Cube product = CubeFile.Open(folder["product.nc"]);
        using Cube turnedProduct = CubeFile.Open(folder["product.nc"], turn);
        var inner = new Crop(new Region(10, Lines - 10, 10, Samples - 10));

        Assert.InRange(LargestMoveM(placed.Info.Geolocation, product.Info.Geolocation), 0, 0.3);
        Assert.All(HeightsM(placed).Zip(HeightsM(product)), pair => Assert.Equal(pair.First, pair.Second, 0.1));
        Assert.InRange(LargestMoveM(turned.Then(inner).Info.Geolocation, turnedProduct.Then(inner).Info.Geolocation), 0, 15);
        GeodeticPoint place = placed.Info.Geolocation.PixelToGround(20, 30).Value;
        PixelPosition back = product.Info.Geolocation.GroundToPixel(place with { HeightM = 0 }).Value;
        Assert.InRange(double.Hypot(back.Line - 20, back.Sample - 30), 0, 0.02);
    }

    [Fact]
    public void A_map_shows_the_ground_where_it_is()
    {
        SensorModel flat = Flat(30);
        WriteTiles(flat);
        using Cube placed = Open(flat, new() { HeightModel = folder["dem"] }, (line, sample) => sample);
        MosaicFile.Write([placed], folder["map.tif"], new MosaicOptions { Bands = [0], ResolutionM = 20 });
        float[] map = Gdal.Values(folder["map.tif"]);
        int columns = (int)Gdal.Info(folder["map.tif"])["size"][0];

        int[] samples = [.. Enumerable.Range(2, Samples / 3 - 4).Select(step => 3 * step)];
        (double Column, double Row)[] cells = Gdal.Locate(folder["map.tif"], samples.Select(sample => March(flat, 30, sample)));
        Assert.All(samples.Zip(cells), pair =>
            Assert.Equal(pair.First, map[(int)pair.Second.Row * columns + (int)pair.Second.Column], 0.6));
    }

    [Fact]
    public void Control_points_on_the_terrain_give_back_the_attitude_error()
    {
        SensorModel flat = Flat(30);
        WriteTiles(flat);
        IEnumerable<string> rows =
            from line in (int[])[5, 20, 40, 55]
            from sample in (int[])[5, 45, 85]
            let place = March(flat, line, sample)
            select Invariant($"{place.LongitudeDeg},{place.LatitudeDeg},{line + 0.5},{-sample - 0.5}");
        string points = folder.Write("a.points", "mapX,mapY,sourceX,sourceY\n" + string.Join('\n', rows));
        using Cube truth = Open(flat, new() { HeightModel = folder["dem"] });
        using Cube corrected =
            Open(flat, new() { HeightModel = folder["dem"], Boresight = new(0.2, -0.1, 0), ControlPointsFile = points });
        Assert.InRange(LargestMoveM(truth.Info.Geolocation, corrected.Info.Geolocation), 0, 10);
    }

    [Theory]
    [InlineData("hills.hgt", 8, "south-west corner")]
    [InlineData("N44E005.hgt", 10, "no square")]
    public void A_bad_tile_is_named(string name, int bytes, string cause)
    {
        SensorModel flat = Flat(0, 283 + 5.5 - Middle(Flat(0)).LongitudeDeg);
        string path = folder.Write(name, new byte[bytes]);
        BadFileException error = Assert.Throws<BadFileException>(() => Open(flat, new() { HeightModel = path }));
        Assert.Equal(path, error.Path);
        Assert.Contains(cause, error.Message);
    }

    /// <summary>Ridges 2 km high and 9 km apart, above sea level.</summary>
    private static double GroundM(GeodeticPoint place) =>
        1200 + 1000 * double.SinPi(place.LongitudeDeg * 18) * double.CosPi(place.LatitudeDeg * 6);

    private static SensorModel Flat(double rollDeg, double nodeDeg = 283) =>
        new TestPass { AscendingNodeDeg = nodeDeg, BodyToLvlh = _ => Rotation.FromEuler(new(rollDeg, 0, 0)) }
            .Model(Lines, Samples);

    private static GeodeticPoint Middle(SensorModel model) => model.PixelToGround(Lines / 2, Samples / 2).Value;

    private static GeodeticPoint March(SensorModel flat, int line, int sample)
    {
        Vector3D seaM = flat.PixelToEarth(line, sample).Value;
        Vector3D back = (flat.PoseAt(line).OriginM - seaM).Normalized();
        return Enumerable.Range(0, 6000).Select(step => Wgs84.ToGeodetic(seaM + back * (6000 - step))).First(place =>
            place.HeightM < GroundM(place) + Geoid.HeightM(place.LatitudeDeg, place.LongitudeDeg));
    }

    private static double LargestMoveM(Geolocation a, Geolocation b) => Enumerable.Range(0, a.Lines * a.Samples)
        .Select(pixel => Math.DivRem(pixel, a.Samples))
        .Max(at => (a.PixelToEarth(at.Quotient, at.Remainder) - b.PixelToEarth(at.Quotient, at.Remainder)).Value.Length);

    private static IEnumerable<double> HeightsM(Cube cube) => Enumerable.Range(0, Lines).SelectMany(line =>
    {
        var located = new NavigationLine(Samples);
        cube.Info.Geolocation.Locate(line, located);
        return located.HeightM.ToArray();
    });

    private Cube Open(SensorModel flat, InputOptions options, Func<int, int, double> value = null)
    {
        string path = folder[$"{Guid.NewGuid()}.nc"];
        CubeInfo info = TestCubes.Info(Lines, Samples, 1) with { Geolocation = flat };
        CubeFile.Write(TestCubes.From(info, (line, sample, _) => value?.Invoke(line, sample) ?? 1), path);
        return CubeFile.Open(path, options);
    }

    /// <summary>The SRTM tiles under a capture.</summary>
    private string[] WriteTiles(SensorModel flat, Func<GeodeticPoint, double> heightM = null, int side = Side)
    {
        GeoBox box = GeoBox.Around(Footprint.Of(flat).Ring, 8000);
        string Write(int south, int west)
        {
            byte[] bytes = new byte[2 * side * side];
            for (int node = 0; node < side * side; node++)
            {
                var place = new GeodeticPoint(south + 1 - node / side / (side - 1.0), west + node % side / (side - 1.0));
                BinaryPrimitives.WriteInt16BigEndian(bytes.AsSpan(2 * node), (short)Math.Round((heightM ?? GroundM)(place)));
            }

            return folder.Write(Invariant($"dem/N{south}{(west + 540) % 360 - 180:'E'000;'W'000}.hgt"), bytes);
        }

        static IEnumerable<int> Degrees(double from, double to) =>
            Enumerable.Range((int)Math.Floor(from), (int)(Math.Floor(to) - Math.Floor(from)) + 1);
        return [.. Degrees(box.SouthDeg, box.NorthDeg).SelectMany(_ => Degrees(box.WestDeg, box.EastDeg), Write)];
    }
}
