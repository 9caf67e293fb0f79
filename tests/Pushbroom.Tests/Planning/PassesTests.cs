using Pushbroom.Geometry;
using Pushbroom.Planning;
using static Pushbroom.Tests.Support.ExamplePass;

namespace Pushbroom.Tests.Planning;

public class PassesTests
{
    [Fact]
    public void A_pass_matches_python_sgp4_with_ERFA_and_PROJ()
    {
        Pass pass = Passes.Nearest(Options.Orbit, Target, Near + 1500);
        Assert.Equal(0, pass.Rise - Instant.Parse("2024-06-14T10:24:09.084Z"), 0.005);
        Assert.Equal(0, pass.Culmination - Instant.Parse("2024-06-14T10:29:59.161Z"), 0.005);
        Assert.Equal(0, pass.Set - Instant.Parse("2024-06-14T10:35:46.880Z"), 0.005);
        Assert.Equal(87.75879, pass.ElevationDeg, 1e-4);
        Assert.Equal(2.12327, pass.OffNadirDeg, 1e-4);
        Assert.Equal(48.4591, pass.SunElevationDeg, 0.01);
        Assert.False(pass.IsNorthbound);
    }

    [Fact]
    public void Three_days_hold_the_32_passes_that_python_sgp4_finds_second_by_second()
    {
        Instant from = Instant.Parse("2024-06-14T00:00:00Z");
        Assert.Equal(32, Passes.Find(Options.Orbit, Target, from, from + 3 * 86400).Count);
    }

    [Fact]
    public void A_grazing_pass_of_a_few_seconds_is_found()
    {
        // Walk away from the track until the satellite only just clears the horizon.
        static double Highest(double leftKm) => Enumerable.Range(-60, 121)
            .Max(second => Viewpoint.At(Options.Orbit, Near + second).ElevationDeg(Wgs84.ToEarth(Under(Near, leftKm))));

        GeodeticPoint place = Under(Near, Search.Edge(leftKm => Highest(leftKm) > 0.001, 2000, 3500, 1e-3));
        for (int shiftS = 0; shiftS < 180; shiftS += 30)
        {
            Pass pass = Assert.Single(Passes.Find(Options.Orbit, place, Near - 600 + shiftS, Near + 600));
            Assert.InRange(pass.Set - pass.Rise, 1, 15);
        }
    }

    [Fact]
    public void A_place_that_the_orbit_never_sees_is_named()
    {
        var equatorial = new KeplerOrbit(new KeplerElements(Near, 6878, 0, 5, 0, 0, 0));
        Assert.Contains(
            "63.8,8.7 is out of reach",
            Assert.Throws<PushbroomException>(() => Passes.Nearest(equatorial, Target, Near)).Message);
    }
}
