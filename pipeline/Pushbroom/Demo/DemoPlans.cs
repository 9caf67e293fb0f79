using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Demo;

/// <summary>Four ways for a made-up satellite to see the same stretch of ground, which a baseline scans in some lines.</summary>
internal sealed class DemoPlans(int baselineLines)
{
    /// <summary>In an orbit like HYPSO-1's.</summary>
    public const string Tle = """
        EXAMPLE-1
        1 99001U 24999A   24166.25000000  .00005000  00000+0  24000-3 0  9991
        2 99001  97.4300 233.5500 0008000  90.0000  80.5800 15.19000000 10007

        """;

    public const string TleName = "example.tle";

    private const int SlewLinesPerLine = 3;

    // The wide swath and the two angles take 12 lines a second to the baseline's 22, so they skip some ground.
    private const double SlowLinesPerSecond = 12;
    private const double SlowLinesPerLine = 0.55;

    private static readonly GeodeticPoint Target = new(63.8, 8.7);

    private readonly Sgp4Orbit orbit = new(TleText.Entries(Tle, TleName)[0].Read());

    public Plan Baseline() => Planner.Baseline(Scanning(baselineLines, Hypso.NominalCamera), Target);

    public Plan Slew() => Planner.Slew(
        Scanning(SlewLinesPerLine * baselineLines, Hypso.NominalCamera), Target, SlewGoal.SnrGain(Math.Sqrt(SlewLinesPerLine)));

    public Plan MultiAngle() =>
        Planner.MultiAngle(Scanning((int)(SlowLinesPerLine * baselineLines), Hypso.NominalCamera, SlowLinesPerSecond), Target);

    public Plan WideSwath() => Planner.WideSwath(Scanning((int)(SlowLinesPerLine * baselineLines), Hypso.WideCamera), Target);

    private PlanOptions Scanning(int lines, SlitCamera camera, double? linesPerSecond = null) =>
        new(orbit, Instant.Parse("2024-06-14T10:30:00Z"))
        {
            Scans = [new ScanSettings { Lines = lines, Camera = camera, FramesPerSecond = linesPerSecond }],
        };
}
