using Pushbroom.Geometry;

namespace Pushbroom.Tests.Geometry;

public class FrameTests
{
    // From ERFA: epv00 with aberration, turned by c2t00b; and gmst82.
    [Theory]
    [InlineData(1657960140.0, 0.5527795, 0.7685667, 0.3698599, 1.0718997656070073)]
    [InlineData(1673105061.5, 0.5901536, -0.6919681, -0.3739295, 5.899692999218097)]
    [InlineData(1711929600.0, -0.995821, -0.01671, 0.0809536, 3.313447208706151)]
    [InlineData(1797627000.0, -0.6194139, -0.6571033, -0.3908164, 0.6977596446837993)]
    public void The_Sun_and_sidereal_time_match_ERFA(double unixSeconds, double x, double y, double z, double siderealRad)
    {
        (var time, var sunAu) = (new Instant(unixSeconds), new Vector3D(x, y, z));
        Assert.InRange(double.RadiansToDegrees(Sun.PositionEarthM(time).AngleToRad(sunAu)), 0, 0.004);
        Assert.Equal(sunAu.Length, Sun.DistanceAu(time), 5e-5);
        Assert.InRange((Frames.TemeToEarth(time) * Rotation.AboutZ(siderealRad)).AngleRad, 0, 1e-10);
    }

    // From PROJ, EPSG:4979 to EPSG:4978.
    [Theory]
    [InlineData(63.43, 10.39, 0, 2813647.2029, 515893.2957, 5681577.421)]
    [InlineData(-33.9, 151.2, 2000, -4645400.718, 2553830.656, -3538360.8381)]
    [InlineData(89.999, -179.5, 500e3, -120.416, -1.0509, 6856752.3132)]
    public void Places_match_PROJ_both_ways(double latitude, double longitude, double height, double x, double y, double z)
    {
        var earthM = new Vector3D(x, y, z);
        Assert.InRange((Wgs84.ToEarth(new GeodeticPoint(latitude, longitude, height)) - earthM).Length, 0, 2e-4);
        Assert.Equal(latitude, Wgs84.ToGeodetic(earthM).LatitudeDeg, 2e-9);
        Assert.Equal(height, Wgs84.ToGeodetic(earthM).HeightM, 2e-4);
    }

    [Fact]
    public void Distance_matches_the_geodesic_of_PROJ() =>
        Assert.Equal(159504.567, Wgs84.DistanceM(new(63.43, 10.39), new(62.5, 8)), 1.0);

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0, 0, 180)]
    [InlineData(180, 0, 0)]
    [InlineData(170, -40, 100)]
    [InlineData(5, 80, -175)]
    public void A_rotation_comes_back_from_its_axes_its_angles_and_its_vector(double roll, double pitch, double yaw)
    {
        var turn = Rotation.FromEuler(new EulerAngles(roll, pitch, yaw));
        Rotation[] rebuilt =
        [
            Rotation.FromAxes(turn.Apply(Vector3D.UnitX), turn.Apply(Vector3D.UnitY), turn.Apply(Vector3D.UnitZ)),
            Rotation.FromEuler(turn.ToEuler()),
            Rotation.FromRotationVector(turn.ToRotationVector()),
        ];
        Assert.All(rebuilt, other => Assert.InRange((turn.Inverse() * other).AngleRad, 0, 1e-12));
    }

    [Theory]
    [InlineData("2023-08-08T17:28:18.25Z")]
    [InlineData("2023-08-08 17:28:18.25")]
    [InlineData("2023-08-08T17:28:18.25+00:00Z")]
    [InlineData("2023-08-08T19:28:18.25+02:00")]
    public void Times_are_read_and_written_as_UTC(string text)
    {
        Assert.Equal(1691515698.25, Instant.Parse(text).UnixSeconds);
        Assert.Equal("2023-08-08T17:28:18.25Z", Instant.Parse(text).ToString());
    }
}
