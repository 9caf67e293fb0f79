using MathNet.Numerics.Statistics;
using Pushbroom.Geometry;
using Pushbroom.Planning;
using Pushbroom.Simulation;

namespace Pushbroom.Tests.Simulation;

public class FlightTests
{
    private static readonly SimulationOptions Perfect = new() { ControlErrorDeg = 0, JitterDeg = 0, SettlingTimeS = 0 };

    private static readonly Plan Long = Planner.Baseline(SmallFlight.Of(400, 16, fps: 1), ExamplePass.Target);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.05, 0)]
    [InlineData(0, 0.01)]
    public void Telemetry_shows_the_wobble_and_jitter_asked_for_but_no_knowledge_error(double wobbleDeg, double jitterDeg)
    {
        double[] errorsDeg = ErrorsDeg(Perfect with { ControlErrorDeg = wobbleDeg, JitterDeg = jitterDeg }, 0, 430);
        double expectedDeg = wobbleDeg + jitterDeg;
        Assert.Equal(expectedDeg, errorsDeg.RootMeanSquare() / Math.Sqrt(3), 0.08 * expectedDeg + 1e-9);
    }

    [Fact]
    public void The_swing_from_a_turn_has_died_down_by_the_settling_time()
    {
        const double WobbleDeg = 0.01;
        SimulationOptions options = Perfect with { ControlErrorDeg = WobbleDeg, SettlingTimeS = 60 };
        Assert.InRange(ErrorsDeg(options, 0, 20).Max(), 11 * WobbleDeg, 25 * WobbleDeg);
        Assert.InRange(ErrorsDeg(options, 60, 120).Max(), WobbleDeg, 5 * WobbleDeg);
    }

    [Fact]
    public void The_gyroscope_reads_the_slews_rate_less_the_orbits()
    {
        Plan slew = Planner.Slew(SmallFlight.Of(880, 16), ExamplePass.Under(ExamplePass.Near), SlewGoal.Pitch(10, -10));
        AttitudeSample row = Rows(slew, Perfect).MinBy(row => Math.Abs(row.Time - slew.Scans[0].Middle));
        Assert.Equal(-double.DegreesToRadians(20) / 40 - Math.Tau / slew.Orbit.PeriodS, row.RateBodyRadPerS.Value.Y, 2e-5);
    }

    private static IReadOnlyList<AttitudeSample> Rows(Plan plan, SimulationOptions options) =>
        ((SensorModel)Simulator.Fly(plan, options)[0].Info.Geolocation).Telemetry.Attitudes;

    private static double[] ErrorsDeg(SimulationOptions options, double fromS, double untilS) =>
    [
        .. Rows(Long, options)
            .Where(row => row.Time >= Long.Sequence.Start + fromS && row.Time < Long.Sequence.Start + untilS)
            .Select(row => row.BodyToTeme.DegreesFrom(Long.BodyToTemeAt(row.Time))),
    ];
}
