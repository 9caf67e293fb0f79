using System.Text.Json.Nodes;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Geometry;

public class SensorModelTests
{
    public static TheoryData<string> Scans => ["nadir", "backwards", "slew", "curved", "polar"];

    [Fact]
    public void Two_flown_poses_give_the_corners_that_NTNU_computed()
    {
        JsonNode flown = JsonNode.Parse(File.ReadAllText(Repository.SharedData("telemetry/hypso1-florida.json")));
        JsonNode[] frames = [.. flown["frames"].AsArray()];
        static double[] Numbers(JsonNode node) => [.. node.AsArray().Select(number => (double)number)];
        static Vector3D Position(double[] xyz) => new(xyz[0], xyz[1], xyz[2]);
        static Rotation Attitude(double[] wxyz) => new(wxyz[0], wxyz[1], wxyz[2], wxyz[3]);
        static Instant Time(JsonNode frame) => new((double)frame["unix_time"]);
        var telemetry = new Telemetry(
            frames.Select(frame => new PositionSample(Time(frame), Position(Numbers(frame["teme_m"])))),
            frames.Select(frame => new AttitudeSample(Time(frame), Attitude(Numbers(frame["quaternion"])))));
        double[] rows = Numbers(flown["sensor_rows"]);
        var camera = SlitCamera.FromSensor((double)flown["field_of_view_deg"], 1216, rows[0], rows[1] - rows[0], 2);
        var model = new SensorModel(telemetry, new LineClock(frames.Select(Time)), camera);

        Assert.All([(0, 0), (0, 1), (1, 0), (1, 1)], corner =>
        {
            double[] theirs = Numbers(frames[corner.Item1]["lat_lon"][corner.Item2]);
            GeodeticPoint ours = model.PixelToGround(corner.Item1, corner.Item2).Value;
            Assert.InRange(Wgs84.DistanceM(new(theirs[0], theirs[1]), ours), 0, 15);
        });
    }

    [Theory]
    [MemberData(nameof(Scans))]
    public void Ground_to_pixel_undoes_pixel_to_ground(string scan)
    {
        SensorModel model = Pass(scan).Model(400, 684);
        var random = new Random(2);
        for (int i = 0; i < 200; i++)
        {
            (double line, double sample) = (400 * random.NextDouble() - 0.5, 684 * random.NextDouble() - 0.5);
            PixelPosition found = model.GroundToPixel(model.PixelToGround(line, sample).Value).Value;
            Assert.Equal(line, found.Line, 1e-4);
            Assert.Equal(sample, found.Sample, 1e-4);
        }
    }

    [Fact]
    public void A_place_that_was_not_seen_has_no_pixel()
    {
        SensorModel model = new TestPass().Model(100, 100);
        GeodeticPoint centre = model.PixelToGround(50, 50).Value;
        Assert.Null(model.GroundToPixel(centre with { LongitudeDeg = centre.LongitudeDeg + 1 }));
        Assert.Null(model.GroundToPixel(centre with { LatitudeDeg = centre.LatitudeDeg + 1 }));
        Assert.Null(model.GroundToPixel(new GeodeticPoint(-centre.LatitudeDeg, centre.LongitudeDeg + 180)));
    }

    [Fact]
    public void A_binned_pixel_lies_at_the_mean_of_its_members()
    {
        SensorModel model = Pass("slew").Model(60, 40);
        Geolocation binned = model.On(new PixelGrid(10, 8, 5, 3, 3, 4));
        Vector3D sum = Enumerable.Range(0, 12)
            .Aggregate(default(Vector3D), (total, i) => total + model.PixelToEarth(5 + 6 + i / 4, 3 + 28 + i % 4).Value);
        Assert.InRange((binned.PixelToEarth(2, 7).Value - sum / 12).Length, 0, 0.05);
    }

    [Fact]
    public void Ground_height_moves_a_pixel_by_height_times_the_tangent_of_the_view_angle()
    {
        SensorModel sea = new TestPass { BodyToLvlh = _ => Rotation.AboutX(0.35) }.Model(3, 3);
        var high = new SensorModel(sea.Telemetry, sea.Clock, sea.Camera, new SensorCorrections { GroundHeightM = 2000 });
        var angles = new NavigationLine(3);
        sea.Locate(1, angles);
        GeodeticPoint raised = high.PixelToGround(1, 1).Value;
        Assert.Equal(2000, raised.HeightM, 0.01);
        double expectedM = 2000 * Math.Tan(double.DegreesToRadians(angles.SensorZenithDeg[1]));
        Assert.Equal(expectedM, Wgs84.DistanceM(sea.PixelToGround(1, 1).Value, raised with { HeightM = 0 }), 1.0);
    }

    [Fact]
    public void Rays_past_the_horizon_have_no_place()
    {
        // From 500 km the horizon lies 68° from nadir, and the slit is 8° wide.
        SensorModel model = new TestPass { BodyToLvlh = _ => Rotation.AboutX(double.DegreesToRadians(68)) }.Model(3, 1092);
        Assert.NotNull(model.PixelToGround(1, 0));
        Assert.Null(model.PixelToGround(1, 1091));
    }

    [Fact]
    public void Flying_backwards_mirrors_the_cube()
    {
        Assert.False(GroundSampling.Of(Pass("nadir").Model(9, 9)).IsMirrored);
        Assert.True(GroundSampling.Of(Pass("backwards").Model(9, 9)).IsMirrored);
    }

    private static TestPass Pass(string scan) => scan switch
    {
        "backwards" => new TestPass { BodyToLvlh = _ => Rotation.AboutZ(Math.PI) },
        "slew" => new TestPass { BodyToLvlh = t => Rotation.AboutY(-0.009 * t) },
        "curved" => new TestPass { BodyToLvlh = t => Rotation.FromEuler(new EulerAngles(0.02 * t * t, 5, 1.5 * t)) },
        "polar" => new TestPass { InclinationDeg = 90, ArgumentOfLatitudeDeg = 90 },
        _ => new TestPass(),
    };
}
