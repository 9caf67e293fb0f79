using System.Globalization;
using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Geometry;

public class Sgp4OrbitTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(6251)]
    [InlineData(22312)]
    [InlineData(28057)]
    [InlineData(28350)]
    [InlineData(28872)]
    [InlineData(29141)]
    [InlineData(29238)]
    [InlineData(88888)]
    public void Every_near_Earth_case_of_Vallados_verification_set_matches_to_a_millimetre(int number)
    {
        Sgp4Orbit orbit = Vallado(number);
        double[][] rows =
        [
            .. File.ReadLines(Repository.SharedData("orbits/tcppver.out"))
                .SkipWhile(line => line != $"{number} xx")
                .Skip(1)
                .TakeWhile(line => !line.EndsWith("xx", StringComparison.Ordinal))
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[..7])
                .Select(fields => Array.ConvertAll(fields, field => double.Parse(field, CultureInfo.InvariantCulture))),
        ];

        Assert.True(rows.Length >= 10);
        foreach (double[] row in rows)
        {
            OrbitState state = orbit.StateAfter(row[0]);
            Assert.InRange((state.PositionTemeM - new Vector3D(row[1], row[2], row[3]) * 1000).Length, 0, 1e-3);
            Assert.InRange((state.VelocityTemeMPerS - new Vector3D(row[4], row[5], row[6]) * 1000).Length, 0, 1e-5);
        }
    }

    [Theory]
    [InlineData(28872, 55)]
    [InlineData(29141, 440)]
    [InlineData(22312, 494.2028672)]
    [InlineData(28350, 1560)]
    public void An_orbit_has_decayed_where_Vallados_results_stop(int number, double minutes)
    {
        Sgp4Orbit orbit = Vallado(number);
        Assert.Contains("decayed", Assert.Throws<PushbroomException>(() => orbit.StateAfter(minutes)).Message);
    }

    [Theory]
    [InlineData(8195)]
    [InlineData(11801)]
    [InlineData(28129)]
    public void Deep_space_sets_are_refused(int number)
    {
        Repository.SharedData("orbits/SGP4-VER.TLE");
        Assert.Contains("deep-space", Assert.Throws<BadFileException>(() => Vallado(number)).Message);
    }

    [Fact]
    public void The_example_matches_python_sgp4()
    {
        OrbitState state = ExamplePass.Orbit.StateAt(Instant.Parse("2024-06-14T06:00:00Z") + 2000 * 60);
        Assert.InRange((state.PositionTemeM - new Vector3D(3961725.695389, 5084685.562678, -2446912.152577)).Length, 0, 1e-3);
        Assert.InRange((state.VelocityTemeMPerS - new Vector3D(-806.961343, -2745.513994, -7042.173498)).Length, 0, 1e-5);
    }

    [Fact]
    public void A_satellite_that_has_come_down_never_rises_again()
    {
        var orbit = new Sgp4Orbit(ExamplePass.Orbit.Elements with { MeanMotionRevPerDay = 16.2, DragPerEarthRadius = 0.002 });
        foreach (double days in (double[])[60, 200, 1000, 10_000])
        {
            Assert.Throws<PushbroomException>(() => orbit.StateAfter(days * 1440));
        }
    }

    [Theory]
    [InlineData(11, "11.0 days before")]
    [InlineData(-16, "16.0 days after")]
    public void An_epoch_more_than_a_week_away_is_a_warning(double days, string expected)
    {
        Assert.Contains(expected, ExamplePass.Orbit.EpochWarning(ExamplePass.Orbit.Epoch + days * 86400));
        Assert.Null(ExamplePass.Orbit.EpochWarning(ExamplePass.Orbit.Epoch + Math.Sign(days) * 6.9 * 86400));
    }

    private static Sgp4Orbit Vallado(int number) => TleFile.Read(Repository.SharedData("orbits/SGP4-VER.TLE"), $"{number}");
}
