using System.Text.Json.Nodes;
using Pushbroom.Alignment;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Alignment;

/// <summary>The truth is the shore and the attitude that the simulated captures were rendered from.</summary>
public sealed class AlignTests : IDisposable
{
    private static readonly ShoreScene Scene = new();

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(40)]
    [InlineData(-40)]
    public void A_shoreline_file_corrects_the_turn_whichever_side_is_brighter(double contrast)
    {
        CubeInfo info = Align((Scene with { Contrast = contrast }).Cube(), ShoreFile(Scene));
        Assert.InRange(Scene.WorstMissM(info.Geolocation), 0, 100);
        Assert.Equal(Scene.Error.RollDeg, info.Alignment.AttitudeCorrection.Value.RollDeg, 0.005);
        Assert.Equal(Scene.Error.PitchDeg, info.Alignment.AttitudeCorrection.Value.PitchDeg, 0.005);
        Assert.Equal(Scene.WorstMissM(ShoreScene.Told), info.Alignment.ShiftM.Value, 200.0);
        Assert.InRange(info.Alignment.CrossValidatedErrorM.Value, 1, 100);
        Assert.Null(info.Alignment.Drift);
    }

    [Fact]
    public void A_projected_Shapefile_serves_as_well()
    {
        Gdal.Run("ogr2ogr", "", ["-t_srs", "EPSG:3857", folder["shore.shp"], ShoreFile(Scene)]);
        Assert.InRange(Scene.WorstMissM(Align(Scene.Cube(), folder["shore.shp"]).Geolocation), 0, 100);
    }

    [Fact]
    public void A_drift_is_found()
    {
        ShoreScene drifting = Scene with { DriftRad = new Vector3D(0.003, -0.002, 0) };
        CubeInfo info = Align(drifting.Cube(), ShoreFile(Scene));
        Assert.InRange(drifting.WorstMissM(info.Geolocation), 0, 150);
        Assert.Equal(double.RadiansToDegrees(0.003), info.Alignment.Drift.Value.RollDeg, 0.015);
    }

    [Theory]
    [InlineData("earlier.nc")]
    [InlineData("map.tif")]
    public void A_placed_picture_serves_as_well(string name)
    {
        ShoreScene earlier = Scene with { Error = new(0.3, -0.2, 0), Seed = 1, Contrast = -20 };
        CubeFile.Write(earlier.Cube(earlier.Flown), folder["earlier.nc"]);
        CommandLine.Json("mosaic", folder["earlier.nc"], "--bands", "0,1,2", "-o", folder["map.tif"]);
        Assert.InRange(Scene.WorstMissM(Align(Scene.Cube(), folder[name]).Geolocation), 0, 150);
    }

    [Fact]
    public void A_lake_high_up_asks_for_no_false_roll_on_terrain_and_the_turned_capture_is_told_to_leave_the_model()
    {
        const double LakeM = 3000;
        ShoreScene lake = Scene with { HeightM = LakeM, Error = new(1.2, 0.4, 0) };
        CubeFile.Write(lake.Cube(), folder["capture.nc"]);
        CubeInfo AlignOnPlateau(Geolocation around, double marginM)
        {
            GeoBox box = GeoBox.Around(Footprint.Of(around).Ring, marginM);
            string corners = FormattableString.Invariant($"{box.WestDeg} {box.NorthDeg} {box.EastDeg} {box.SouthDeg}");
            string plateau = $"-outsize 99 99 -ot Int16 -burn {LakeM} -a_srs EPSG:4326 -a_ullr {corners}";
            Gdal.Run("gdal_create", "", [.. plateau.Split(), folder["dem.tif"]]);
            var options = new InputOptions { HeightModel = folder["dem.tif"], HeightModelDatum = HeightDatum.Ellipsoid };
            using Cube cube = CubeFile.Open(folder["capture.nc"], options with { AlignOn = ShoreFile(lake) });
            return cube.Info;
        }

        CubeInfo covered = AlignOnPlateau(lake.Flown, marginM: 1000);
        Assert.InRange(lake.WorstMissM(covered.Geolocation), 0, 100);
        Assert.Equal(lake.Error.RollDeg, covered.Alignment.AttitudeCorrection.Value.RollDeg, 0.005);
        Assert.Empty(covered.Warnings);
        Assert.Equal("beyond-dem", Assert.Single(AlignOnPlateau(ShoreScene.Told, marginM: 1000).TypedWarnings).Kind);
    }

    [Fact]
    public void Places_without_telemetry_are_shifted()
    {
        var placesOnly = new WarpedGeolocation(ShoreScene.Told, new OffsetField(new PixelGrid(1, 1), [default]));
        CubeInfo info = Align(Scene.Cube(placesOnly), ShoreFile(Scene));
        Assert.InRange(Scene.WorstMissM(info.Geolocation), 0, 150);
        Assert.Null(info.Alignment.AttitudeCorrection);
        Geolocation binned = info.Geolocation.On(new PixelGrid(10, 10, 20, 30, 3, 5));
        Assert.InRange((binned.PixelToEarth(1, 2) - info.Geolocation.PixelToEarth(24, 42)).Value.Length, 0, 1);
    }

    [Theory]
    [InlineData("open water", "nothing like")]
    [InlineData("full cloud", "nothing like")]
    [InlineData("straight beach", "straight beach")]
    [InlineData("too far off", "")]
    public void What_cannot_be_placed_stays_where_it_was(string what, string reason)
    {
        ShoreScene scene = what switch
        {
            "open water" => Scene with { Contrast = 0 },
            "full cloud" => Scene with { IsOvercast = true },
            "straight beach" => Scene with { BaysM = 0 },
            _ => Scene with { Error = new(0, 3, 0) },
        };
        CubeInfo info = Align(scene.Cube(), ShoreFile(scene));
        Assert.False(info.Alignment.IsAligned);
        Assert.Contains(reason, info.Alignment.Reason);
        Assert.Contains(info.Alignment.Reason, Assert.Single(info.Warnings));
        Assert.Same(ShoreScene.Told, info.Geolocation);
    }

    [Theory]
    [InlineData(500)]
    [InlineData(1200)]
    [InlineData(3000)]
    public void Coasts_that_run_the_same_way_with_other_bays_are_told_from_the_right_one(double baysM)
    {
        ShoreScene scene = Scene with { BaysM = baysM, Coast = 6 };
        using Cube cube = scene.Cube();
        int[] coasts = [6, .. Enumerable.Range(11, 8)];
        Assert.Equal([6], coasts.Where(coast => Align(cube, ShoreFile(scene with { Coast = coast })).Alignment.IsAligned));
    }

    [Fact]
    public void A_few_tiles_that_a_drift_bends_onto_the_wrong_coast_prove_nothing()
    {
        ShoreScene scene = Scene with { Coast = 7 };
        Assert.Contains("wrong coast", Align(scene.Cube(), ShoreFile(scene with { Coast = 322 })).Alignment.Reason);
    }

    [Fact]
    public void A_shoreline_elsewhere_and_a_cube_without_places_are_told_of()
    {
        string far = folder.Write("far.geojson", """{"type": "LineString", "coordinates": [[100, -50], [101, -51]]}""");
        Assert.Contains("no shoreline is in view", Align(Scene.Cube(), far).Alignment.Reason);
        using Cube bare = TestCubes.From(TestCubes.Info(4, 4, 1), (_, _, _) => 1);
        Assert.Contains("no geolocation", Align(bare, "coast").Alignment.Reason);
    }

    [Fact]
    public void A_reference_that_cannot_serve_stops_the_batch_at_once()
    {
        CubeFile.Write(Scene.Cube(), folder["capture.nc"]);
        CubeFile.Write(TestCubes.From(TestCubes.Info(4, 4, 1), (_, _, _) => 1), folder["bare.hdr"]);
        folder.Write("points.geojson", """{"type": "Point", "coordinates": [10, 60]}""");
        folder.Write("a.kml", "<?xml version=\"1.0\"?><kml/>");
        foreach ((string name, string cause) in (IEnumerable<(string, string)>)
            [("bare.hdr", "no places"), ("points.geojson", "only points"), ("lost.shp", "no such file"), ("a.kml", "ogr2ogr")])
        {
            var run = CommandLine.Run("process", folder["capture.nc"], "--align", folder[name], "-o", folder["out"]);
            Assert.Equal(1, run.ExitCode);
            Assert.Contains(name, run.Error);
            Assert.Contains(cause, run.Error);
        }

        Assert.False(File.Exists(folder["out/index.html"]));
    }

    [Fact]
    public void The_product_keeps_the_correction_and_aligning_again_adds_nothing()
    {
        ShoreScene drifting = Scene with { DriftRad = new Vector3D(0.003, -0.002, 0) };
        CubeFile.Write(drifting.Cube(), folder["capture.nc"]);
        string product = Process(folder["capture.nc"], "once");
        using Cube once = CubeFile.Open(product);
        using Cube twice = CubeFile.Open(product, new InputOptions { AlignOn = ShoreFile(Scene) });
        Assert.InRange(drifting.WorstMissM(once.Info.Geolocation), 0, 150);
        Assert.InRange(drifting.WorstMissM(twice.Info.Geolocation), 0, 150);
        Assert.InRange(twice.Info.Alignment.ShiftM.Value, 0, 50);
        Assert.Equal(Scene.Error.RollDeg, twice.Info.Alignment.Boresight.Value.RollDeg, 0.01);
    }

    [Fact]
    public void A_batch_reports_each_capture_and_a_boresight_that_places_open_water()
    {
        CubeFile.Write(Scene.Cube(), folder.Write("in/a.nc", ""));
        CubeFile.Write((Scene with { Seed = 1 }).Cube(), folder["in/b.nc"]);
        CubeFile.Write((Scene with { Contrast = 0 }).Cube(), folder["in/water.nc"]);
        Process(folder["in"], "out");

        JsonNode told = JsonNode.Parse(File.ReadAllText(folder["out/a-summary.json"]))["alignment"];
        Assert.True((bool)told["aligned"]);
        string[] rows = File.ReadAllLines(folder["out/captures.csv"]);
        Assert.Contains(",aligned,", rows[0]);
        Assert.Contains(",true,", rows[1]);
        Assert.Contains(",false,", rows[3]);
        string sortable = File.ReadAllText(folder["out/index.html"]).Split("id=\"captures\"")[1];
        Assert.Matches($">[0-9],[0-9]+</td><td[^>]+>{told["matches"]}</td><td[^>]+>[0-9]+</td></tr>", sortable);
        Assert.Contains(">no</td>", sortable);
        Assert.Contains("a-shore-after.svg", File.ReadAllText(folder["out/report/a.html"]));
        Assert.DoesNotContain("shore-after.svg", File.ReadAllText(folder["out/report/water.html"]));

        string flag = File.ReadAllText(folder["out/index.html"]).Split("<code>")[1].Split("</code>")[0];
        CommandLine.Json("convert", folder["in/water.nc"], folder["placed.nc"], flag);
        using Cube placed = CubeFile.Open(folder["placed.nc"]);
        Assert.InRange(Scene.WorstMissM(placed.Info.Geolocation), 0, 100);

        string[] again = ["process", folder["in"], "--align", folder["shore.geojson"], "-o", folder["out"]];
        Assert.Equal(3, (int)CommandLine.Json(again)["up_to_date"]);
        ShoreFile(Scene with { Coast = 1 });
        Assert.Equal(3, (int)CommandLine.Json(again)["processed"]);
        Assert.False(File.Exists(folder["out/report/a-shore-after.svg"]));
    }

    private static CubeInfo Align(Cube cube, string reference) =>
        GroundAlignment.Apply(cube, new InputOptions { AlignOn = reference }).Info;

    private string ShoreFile(ShoreScene scene) => folder.Write("shore.geojson", scene.Shoreline());

    /// <summary>Returns the first product.</summary>
    private string Process(string input, string output) =>
        (string)CommandLine.Json("process", input, "--align", ShoreFile(Scene), "-o", folder[output])["captures"][0]["files"][0];
}
