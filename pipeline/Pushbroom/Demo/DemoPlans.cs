using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Demo;

/// <summary>Four ways for a made-up satellite to see one place, each a quarter of the usual length so as to be quick.</summary>
internal static class DemoPlans
{
    public const int SlewLinesPerLine = 3;

    private const int Lines = 240;
    private const int WideLines = 132;

    private static readonly GeodeticPoint Target = new(63.8, 8.7);

    // The satellite of testdata/planning/example.tle, in an orbit like HYPSO-1's.
    private static readonly Sgp4Orbit Orbit = new(new MeanElements
    {
        Name = "EXAMPLE-1",
        CatalogueNumber = 99001,
        Designator = "2024-999A",
        Epoch = Instant.Parse("2024-06-14T06:00:00Z"),
        MeanMotionRevPerDay = 15.19,
        Eccentricity = 0.0008,
        InclinationDeg = 97.43,
        AscendingNodeDeg = 233.55,
        ArgumentOfPerigeeDeg = 90,
        MeanAnomalyDeg = 80.58,
        DragPerEarthRadius = 0.00024,
    });

    public static Plan Baseline() => Planner.Baseline(Scanning(Lines, Hypso.NominalCamera), Target);

    public static Plan Slew() => Planner.Slew(
        Scanning(SlewLinesPerLine * Lines, Hypso.NominalCamera), Target, SlewGoal.SnrGain(Math.Sqrt(SlewLinesPerLine)));

    public static Plan MultiAngle() => Planner.MultiAngle(Scanning(Lines, Hypso.NominalCamera), Target);

    public static Plan WideSwath() => Planner.WideSwath(Scanning(WideLines, Hypso.WideCamera), Target);

    private static PlanOptions Scanning(int lines, SlitCamera camera) =>
        new(Orbit, Instant.Parse("2024-06-14T10:30:00Z")) { Scans = [new ScanSettings { Lines = lines, Camera = camera }] };
}
