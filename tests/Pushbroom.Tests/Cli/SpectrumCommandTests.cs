using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Tests.Batch;
using static System.FormattableString;

namespace Pushbroom.Tests.Cli;

/// <summary>The captures hold 10 × line + sample + band.</summary>
public sealed class SpectrumCommandTests : IDisposable
{
    private static readonly SensorModel Model = new TestPass().Model(24, 30);

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_box_around_a_place_gives_its_mean_deviation_time_and_angles()
    {
        JsonNode found = CommandLine.Json("spectrum", lab.Capture("in/a.nc"), At(7.3, 11.6), "--box", "3")["spectra"][0];

        Assert.Equal((9, 70 + 12 + 5.0), ((int)found["pixels"], (double)found["mean"][5]));
        Assert.Equal(Math.Sqrt((6 * 100 + 6 * 1) / 8.0), (double)found["deviation"][5], 1e-9);
        Assert.Equal(Model.Clock.TimeAt(7).UnixSeconds, Instant.Parse((string)found["time"]).UnixSeconds, 1e-5);
        GeodeticPoint place = Model.PixelToGround(7, 12).Value;
        Vector3D sunM = Sun.PositionEarthM(Model.Clock.TimeAt(7)) - Wgs84.ToEarth(place);
        Assert.Equal(LocalAxes.At(place).ZenithDeg(sunM), (double)found["solar_zenith"], 1e-3);
        Assert.Equal(place.LongitudeDeg, (double)found["longitude"], 1e-6);
    }

    [Theory]
    [InlineData("--bin-lines", 65 + 12)]
    [InlineData("--bin-samples", 70 + 12.5)]
    public void Stages_come_before_the_spectrum(string flag, double expected) => Assert.Equal(
        expected, (double)CommandLine.Json("spectrum", lab.Capture("in/a.nc"), At(7, 12), flag, "2")["spectra"][0]["mean"][0]);

    [Fact]
    public void An_index_is_taken_at_a_place_and_plotted_against_time()
    {
        string[] words = ["spectrum", lab.Capture("in/a.nc"), At(7, 12), "--index", "420nm / 400nm", "-o", lab["index.csv"]];

        Assert.Equal(84.0 / 82, (double)CommandLine.Json(words)["spectra"][0]["mean"].AsArray().Single(), 1e-6);
        Assert.Matches(@"Days since 2023-08-08 09:59:\d\d UTC", File.ReadAllText(lab["index.html"]));
    }

    [Fact]
    public void A_place_is_found_on_raised_ground()
    {
        var tilted = new TestPass { BodyToLvlh = _ => Rotation.AboutX(0.4) }.Model(24, 30);
        var raised = new SensorModel(tilted.Telemetry, tilted.Clock, tilted.Camera, new() { GroundHeightM = 900 });
        CubeInfo info = TestCubes.Info(24, 30, 1) with { Geolocation = raised };
        using Cube cube = TestCubes.From(info, (line, sample, _) => 100 * line + sample);

        Assert.Equal(712, GroundSpectra.At(cube, raised.PixelToGround(7, 12).Value with { HeightM = 0 }).Mean[0]);
    }

    [Theory]
    [InlineData(110, true)]
    [InlineData(10, false)]
    public void A_place_in_a_hole_of_the_telemetry_is_named_or_if_asked_masked(int line, bool isInHole)
    {
        SensorModel whole = new TestPass().Model(220, 8);
        var rows = whole.Telemetry.Attitudes.Where(row => Math.Abs(row.Time - whole.Clock.Middle) >= 2);
        var holed = new SensorModel(new(whole.Telemetry.Positions, rows), whole.Clock, whole.Camera);
        CubeFile.Write(TestCubes.From(TestCubes.Info(220, 8, 2) with { Geolocation = holed }, (at, _, _) => at), lab["a.nc"]);

        JsonNode json = CommandLine.Json("spectrum", lab["a.nc"], At(line, 3, whole));

        Assert.Equal(line, (double)json["spectra"][0]["mean"][0]);
        Assert.Equal(isInHole, json["warning_kinds"].ToJsonString().Contains("site-bridged"));

        JsonNode masked = CommandLine.Json("spectrum", lab["a.nc"], At(line, 3, whole), "--mask");

        Assert.Equal(isInHole ? 1 : 0, (int)masked["spectra"][0]["flagged_pixels"]);
        Assert.DoesNotContain("site-bridged", masked["warning_kinds"].ToJsonString());
    }

    [Fact]
    public void Flagged_pixels_are_left_out_and_counted()
    {
        CubeInfo info = TestCubes.Info(24, 30, 2) with { Geolocation = Model, SaturationLevel = 500 };
        CubeFile.Write(TestCubes.From(info, (line, sample, _) => line == 4 ? 999 : sample == 5 ? double.NaN : 7), lab["a.nc"]);
        string bay = lab.Folder.Write("bay.geojson", GeoJsonText.Polygons(Model, "name", ("Bay", new Region(2, 12, 3, 9))));

        JsonNode found = CommandLine.Json("spectrum", lab["a.nc"], "--area", bay)["spectra"][0];

        Assert.Equal(("Bay", 45, 15), ((string)found["place"], (int)found["pixels"], (int)found["flagged_pixels"]));
        Assert.Equal("[7,7]", found["mean"].ToJsonString());
    }

    [Fact]
    public void A_folder_and_stations_give_one_table_and_a_damaged_capture_stops_no_other()
    {
        lab.Capture("in/a.nc");
        lab.Capture("in/c.nc", offset: 1000);
        lab.Folder.Write("in/b.nc", "damaged");
        GeodeticPoint buoy = Model.PixelToGround(3, 4).Value;
        string stations = lab.Folder.Write(
            "stations.csv", Invariant($"name,lat,lon\n\"=buoy, <b>\",{buoy.LatitudeDeg},{buoy.LongitudeDeg}\nfar,0,0\n"));

        var run = CommandLine.Run("spectrum", lab["in"], "--stations", stations, "-o", lab["out.csv"]);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("b.nc", run.Error);
        Assert.Contains("No capture has a pixel at far.", run.Error);
        string[] rows = File.ReadAllLines(lab["out.csv"]);
        Assert.Equal(1 + 2 * 28, rows.Length);
        Assert.Matches("^c,\"'=buoy, <b>\",2023-08-08T09:59:59.6[0-9]*Z,1,410,1035,,radiance,W m-2 um-1 sr-1,,1,0,", rows[30]);
        Assert.DoesNotContain("buoy, <b>", File.ReadAllText(lab["out.html"]));
    }

    [Fact]
    public void Only_the_chunk_that_holds_the_place_is_read()
    {
        SensorModel model = new TestPass().Model(200, 30);
        var random = new Random(0);
        CubeInfo info = TestCubes.Info(200, 30, 28) with { Geolocation = model };
        CubeFile.Write(TestCubes.From(info, (line, _, _) => line == 190 ? 5 : random.NextDouble()), lab["a.nc"]);
        byte[] bytes = File.ReadAllBytes(lab["a.nc"]);
        bytes.AsSpan(bytes.Length / 4, bytes.Length / 8).Clear();
        File.WriteAllBytes(lab["a.nc"], bytes);

        Assert.Equal(5, (double)CommandLine.Json("spectrum", lab["a.nc"], At(190, 3, model))["spectra"][0]["mean"][0]);
        Assert.Equal(1, CommandLine.Run("spectrum", lab["a.nc"], At(10, 3, model)).ExitCode);
    }

    [Theory]
    [InlineData(2, "Say where")]
    [InlineData(2, "odd number", "--at=0,0", "--box", "4")]
    [InlineData(2, "latitude from -90", "--at=120,40")]
    [InlineData(2, "must end in .csv", "--at=0,0", "-o", "spectra.nc")]
    [InlineData(1, "no capture shows", "--at=0,0")]
    public void Mistakes_are_named(int exitCode, string message, params string[] words)
    {
        var run = CommandLine.Run(["spectrum", lab.Capture("in/a.nc"), .. words]);

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(message, run.Error);
    }

    private static string At(double line, double sample, SensorModel model = null)
    {
        GeodeticPoint place = (model ?? Model).PixelToGround(line, sample).Value;
        return Invariant($"--at={place.LatitudeDeg},{place.LongitudeDeg}");
    }
}
