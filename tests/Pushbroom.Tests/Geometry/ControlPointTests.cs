using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Stages;
using static System.FormattableString;

namespace Pushbroom.Tests.Geometry;

/// <summary>Points are picked on a simulated capture whose true attitude is known.</summary>
public sealed class ControlPointTests : IDisposable
{
    private const int Lines = 200;
    private const int Samples = 684;
    private const string Header = "mapX,mapY,sourceX,sourceY,enable,dX,dY,residual\n";

    private static readonly EulerAngles Error = new(0.2, -0.15, 0.3);
    private static readonly SensorModel Told = new TestPass().Model(Lines, Samples);
    private static readonly SensorModel Flown = Told.Turned(Rotation.FromEuler(Error));

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("picked.points", 1, 1, false)]
    [InlineData("picked-bin3.points", 1, 3, true)]
    [InlineData("picked-scale3.points", 3, 1, true)]
    [InlineData("picked-bin3.png.points", 1, 3, false)]
    public void Exact_points_give_the_true_attitude(string name, int scale, int bin, bool isReversed)
    {
        CubeInfo info = Open(Told, folder.Write(name, Header + Rows(Pick(8), scale, bin, isReversed)));
        EulerAngles found = info.ControlPoints.AttitudeCorrection.Value;
        Assert.Equal(isReversed ? SlitDirection.Reversed : SlitDirection.Forward, info.ControlPoints.Direction);
        Assert.Equal(
            [Error.RollDeg, Error.PitchDeg, Error.YawDeg],
            [found.RollDeg, found.PitchDeg, found.YawDeg],
            (a, b) => Math.Abs(a - b) < 0.01);
        Assert.InRange(WorstMissM(info.Geolocation), 0, 5);
        Assert.Empty(info.Warnings);
    }

    [Fact]
    public void A_third_of_the_points_may_be_wrong_and_the_error_is_that_of_the_picking()
    {
        // 0.3 lines of 322 m.
        const double PickingM = 97;
        var random = new Random(5);
        Picked[] points = [.. Pick(150).Select((point, index) => point with
        {
            Line = index % 3 == 0 ? (point.Line + 20 + index) % Lines : point.Line + 0.3 * random.NextGaussian(),
        })];
        CubeInfo info = Open(Told, folder.Write("picked.points", Header + Rows(points)));
        Assert.Equal(Enumerable.Range(0, 50).Select(index => 2 + 3 * index), info.ControlPoints.RejectedLines);
        Assert.InRange(
            info.ControlPoints.CrossValidatedErrorM, Math.Max(0.8 * PickingM, info.ControlPoints.ResidualM), 1.2 * PickingM);
        Assert.InRange(WorstMissM(info.Geolocation), 0, 50);
        Assert.Null(info.ControlPoints.Drift);
    }

    [Fact]
    public void A_drift_is_fitted_and_kept_by_a_cropped_product()
    {
        SensorModel drifting = Told.Turned(Rotation.FromEuler(Error), new Vector3D(0.002, -0.001, 0));
        CubeInfo info = Open(Told, folder.Write("picked.points", Header + Rows(Pick(20, drifting))));
        Assert.Equal(double.RadiansToDegrees(0.002), info.ControlPoints.Drift.Value.RollDeg, 0.002);
        Assert.Equal(double.RadiansToDegrees(-0.001), info.ControlPoints.Drift.Value.PitchDeg, 0.002);

        CubeFile.Write(TestCubes.From(info, (_, _, _) => 1).Then(new Crop(new Region(150, 200, 0, 20))), folder["product.nc"]);
        foreach (InputOptions options in (InputOptions[])[new(), new() { GroundHeightM = 0 }])
        {
            using Cube product = CubeFile.Open(folder["product.nc"], options);
            Assert.InRange((product.Info.Geolocation.PixelToEarth(49, 5) - drifting.PixelToEarth(199, 5)).Value.Length, 0, 5);
        }
    }

    [Fact]
    public void A_drift_is_not_carried_far_beyond_the_points()
    {
        SensorModel drifting = Told.Turned(Rotation.FromEuler(Error), new Vector3D(0.002, -0.001, 0));
        Picked[] early = Array.FindAll(Pick(80, drifting), point => point.Line < Lines / 4);
        Assert.Null(Open(Told, folder.Write("picked.points", Header + Rows(early))).ControlPoints.Drift);
    }

    [Theory]
    [InlineData(true, 5)]
    [InlineData(false, 10)]
    public void A_binned_product_reads_back_corrected_and_can_be_corrected_again(bool hasTelemetry, double mostMissM)
    {
        string points = folder.Write("picked.points", Header + Rows(Pick(20)));
        CubeInfo info = Open(hasTelemetry ? Told : null, points);
        CubeFile.Write(TestCubes.From(info, (_, _, _) => 1).Then(new Bin(2, 4)), folder["product.nc"]);
        foreach (InputOptions options in (InputOptions[])[new(), new() { ControlPointsFile = points }])
        {
            using Cube product = CubeFile.Open(folder["product.nc"], options);
            Assert.InRange(
                (product.Info.Geolocation.PixelToEarth(10, 20) - Flown.PixelToEarth(20.5, 81.5)).Value.Length, 0, mostMissM);
            Assert.Contains("20 of 20 control points", product.Info.History[0]);
        }
    }

    [Fact]
    public void Without_telemetry_the_direction_is_assumed_given_or_taken_from_earlier_places()
    {
        Picked[] picked = Pick(25);
        picked[4] = picked[4] with { Line = (picked[4].Line + 60) % Lines };
        string points = folder.Write("picked.points", Header + Rows(picked, isReversed: true));
        CubeInfo given = Open(null, points, SlitDirection.Reversed);
        Assert.Equal((2, 6), (given.ControlPoints.PolynomialOrder, Assert.Single(given.ControlPoints.RejectedLines)));
        Assert.InRange(WorstMissM(given.Geolocation), 0, 20);
        Assert.InRange(WorstMissM(Open(given.Geolocation, points).Geolocation), 0, 20);
        Assert.Contains("ControlPointsDirection reversed", Open(null, points).Warnings[0]);
    }

    [Theory]
    [InlineData(3857)]
    [InlineData(32633)]
    [InlineData(4326)]
    public void Coordinate_systems_are_undone_as_proj_does_them(int epsgCode)
    {
        GeodeticPoint[] places = [new(63.7, 12.9), new(44.1, 16.2)];
        string wkt = Gdal.Run("gdalsrsinfo", "", "--single-line", "-o", "wkt2", $"EPSG:{epsgCode}").Trim();
        string rows = string.Concat(
            Gdal.Project(epsgCode, places).Select(point => Invariant($"{point.X},{point.Y},1,-1,1,0,0,0\n")));
        PickedPoint[] read =
            ControlPointFile.Read(folder.Write("a.points", $"#CRS: {wkt}\n{Header}{rows}0,0,5,-5,0,0,0,0\n"), []);
        Assert.Equal(places, read.Select(point => point.Place), (a, b) => Wgs84.DistanceM(a, b) < 0.05);
    }

    [Theory]
    [InlineData("erie_2022-08-27_1605Z-bin3.points", 956, 684, 43)]
    [InlineData("erie_2023-08-20_1538Z-bin3.points", 598, 1092, 32)]
    [InlineData("frohavet_2023-06-14_1003Z-bin3.points", 598, 1092, 30)]
    [InlineData("gloria_2022-07-16_0829Z-bin3.points", 956, 684, 26)]
    public void Ntnus_points_give_hypsos_pixel_size_and_an_error_near_a_pixel(string name, int lines, int samples, int count)
    {
        folder.Write("cube.img", new byte[lines * samples]);
        string cube = folder.Write(
            "cube.hdr", $"ENVI\nlines = {lines}\nsamples = {samples}\nbands = 1\ndata type = 1\ninterleave = bip\n");
        JsonNode json = CommandLine.Json("info", cube, "--gcps", Repository.SharedData($"gcps/{name}"));
        Assert.Equal(count, (int)json["control_points"]["used"]);
        Assert.Equal(7050.0 / (samples == 684 ? 22 : 12), (double)json["mean_gsd_m"], 20.0);
        Assert.InRange((double)json["across_gsd_m"], 55, 80);
        Assert.InRange((double)json["control_points"]["cross_validated_error_m"], name.StartsWith('g') ? 420 : 200, 520);
    }

    [Fact]
    public void Points_that_cannot_serve_are_refused()
    {
        string Refusal(Geolocation places, string text) =>
            Assert.Throws<BadFileException>(() => Open(places, folder.Write("picked.points", text))).Message;
        Picked[] points = Pick(12);
        Assert.Contains("too few", Refusal(Told, Header + Rows(points[..2])));
        Assert.Contains("too few", Refusal(null, Header));
        Assert.Contains("-bin3", Refusal(Told, Header + Rows(points, bin: 3)));
        Assert.Contains("outside", Refusal(Told, Header + Rows(points, scale: 3)));
        Assert.Contains(
            "do not agree", Refusal(new TestPass { AscendingNodeDeg = 290 }.Model(Lines, Samples), Header + Rows(points)));
        Assert.Contains("one line", Refusal(null, Header + Rows([.. points.Select(point => point with { Sample = 7 })])));
        Assert.Contains("EPSG:4326", Refusal(Told, "#CRS: EPSG:27200\n" + Header + Rows(points)));
        Assert.Contains("#REF!", Refusal(Told, Header + "#REF!,63,3,-4,1,0,0,0\n" + Rows(points)));
        Assert.Contains("on line 2", Refusal(Told, Header + "990141,9282026,3,-4,1,0,0,0\n"));
    }

    private static Picked[] Pick(int count, SensorModel flown = null)
    {
        flown ??= Flown;
        var random = new Random(count);
        return [.. Enumerable.Range(0, count)
            .Select(_ => (Line: (Lines - 1) * random.NextDouble(), Sample: (Samples - 1) * random.NextDouble()))
            .Select(pixel => new Picked(pixel.Line, pixel.Sample, flown.PixelToGround(pixel.Line, pixel.Sample).Value))];
    }

    private static string Rows(Picked[] points, int scale = 1, int bin = 1, bool isReversed = false) => string.Concat(
        from point in points
        let x = (point.Line + 0.5) * scale
        let y = -(isReversed ? Samples - 0.5 - point.Sample : point.Sample + 0.5) / bin
        select Invariant($"{point.Place.LongitudeDeg},{point.Place.LatitudeDeg},{x},{y},1,0,0,0\n"));

    private static CubeInfo Open(Geolocation places, string points, SlitDirection? direction = null) => Georeferencing.Apply(
        TestCubes.Info(Lines, Samples, 1) with { Geolocation = places, Clock = (places as SensorModel)?.Clock },
        new InputOptions { ControlPointsFile = points, ControlPointsDirection = direction });

    private static double WorstMissM(Geolocation found) => Enumerable.Range(0, 4)
        .Select(corner => (Line: corner / 2 * (Lines - 1), Sample: corner % 2 * (Samples - 1)))
        .Max(pixel => (found.PixelToEarth(pixel.Line, pixel.Sample) - Flown.PixelToEarth(pixel.Line, pixel.Sample)).Value.Length);

    private sealed record Picked(double Line, double Sample, GeodeticPoint Place);
}
