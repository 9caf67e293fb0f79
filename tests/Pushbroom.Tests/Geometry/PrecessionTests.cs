using Pushbroom.Geometry;

namespace Pushbroom.Tests.Geometry;

public class PrecessionTests
{
    // ERFA: rz(nut80 × cos obl80) · pnm80.
    [Theory]
    [InlineData("1999-08-08T10:00:00Z", 4000019.316, -3000213.674, 4699847.165)]
    [InlineData("2023-08-08T10:00:00Z", 4005052.971, -2979059.816, 4709007.678)]
    [InlineData("2040-08-08T10:00:00Z", 4008624.127, -2963747.275, 4715626.649)]
    public void J2000_turns_to_TEME_as_in_ERFA(string time, double x, double y, double z)
    {
        Vector3D temeM = Precession.J2000ToTeme(Instant.Parse(time)).Apply(new Vector3D(4e6, -3e6, 4.7e6));
        Assert.InRange((temeM - new Vector3D(x, y, z)).Length, 0, 0.15);
    }

    // IERS Bulletin C: TAI - UTC was 32 s in 2000, 36 s in 2016 and 37 s from 2017.
    [Theory]
    [InlineData("TAI", "2000-01-01T00:00:32Z", "2000-01-01T00:00:00Z")]
    [InlineData("TAI", "2017-01-01T00:00:35Z", "2016-12-31T23:59:59Z")]
    [InlineData("TAI", "2017-01-01T00:00:37Z", "2017-01-01T00:00:00Z")]
    [InlineData("gps", "2023-08-08T10:00:18Z", "2023-08-08T10:00:00Z")]
    [InlineData("TT", "2023-08-08T10:01:09.184Z", "2023-08-08T10:00:00Z")]
    public void Time_scales_follow_the_leap_seconds(string scale, string reading, string utc) =>
        Assert.Equal(0, TimeScale.Named(scale).ToUtc(Instant.Parse(reading)) - Instant.Parse(utc), 1e-6);
}
