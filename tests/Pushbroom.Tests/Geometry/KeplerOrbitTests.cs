using Pushbroom.Geometry;

namespace Pushbroom.Tests.Geometry;

public class KeplerOrbitTests
{
    [Fact]
    public void An_eccentric_orbit_keeps_its_energy_and_moves_as_its_velocity_says()
    {
        var orbit = new KeplerOrbit(new KeplerElements(ExamplePass.Near, 10_000, 0.3, 63, 40, 270, 0));
        Assert.Equal(7_000_000, orbit.StateAt(ExamplePass.Near).PositionTemeM.Length, 1e-3);
        Assert.Equal(-7_000_000 * Math.Sin(double.DegreesToRadians(63)), orbit.StateAt(ExamplePass.Near).PositionTemeM.Z, 1e-3);
        for (double seconds = -3000; seconds < 12_000; seconds += 700)
        {
            Instant time = ExamplePass.Near + seconds;
            (Vector3D position, Vector3D velocity) = orbit.StateAt(time);
            Assert.Equal(Math.Sqrt(3.986004418e14 * (2 / position.Length - 1e-7)), velocity.Length, 1e-6);
            Vector3D moved = orbit.StateAt(time + 0.5).PositionTemeM - orbit.StateAt(time - 0.5).PositionTemeM;
            Assert.InRange((moved - velocity).Length, 0, 0.002);
        }
    }

    [Theory]
    [InlineData(500, 0)]
    [InlineData(7000, 0.2)]
    public void An_orbit_under_the_ground_is_refused(double axisKm, double eccentricity) =>
        Assert.Throws<OptionException>(
            () => new KeplerOrbit(new KeplerElements(ExamplePass.Near, axisKm, eccentricity, 97, 0, 0, 0)));
}
