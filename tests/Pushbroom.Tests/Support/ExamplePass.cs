using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Tests.Support;

/// <summary>The made-up satellite of testdata/planning, on its pass down the coast of Norway.</summary>
internal static class ExamplePass
{
    public static string TlePath { get; } = Repository.TestData("planning/example.tle");

    public static Sgp4Orbit Orbit { get; } = TleFile.Read(TlePath);

    public static Instant Near { get; } = Instant.Parse("2024-06-14T10:30:00Z");

    public static GeodeticPoint Target { get; } = new(63.8, 8.7);

    public static PlanOptions Options { get; } = new(Orbit, Near);

    public static PlanOptions Scanning(int lines, double fps, SlitCamera? camera = null) => Options with
    {
        Scans = [new ScanSettings { Lines = lines, FramesPerSecond = fps, Camera = camera ?? Hypso.NominalCamera }],
    };

    /// <summary>The place under the satellite, or so far to the left of its track.</summary>
    public static GeodeticPoint Under(Instant time, double leftKm = 0, Orbit? orbit = null)
    {
        Viewpoint view = Viewpoint.At(orbit ?? Orbit, time);
        Vector3D nadirM = view.Ground(Rotation.Identity).Value;
        return Wgs84.ToGeodetic(nadirM - view.LvlhToEarth.Apply(Vector3D.UnitY) * (1000 * leftKm)) with { HeightM = 0 };
    }

    /// <summary>
    /// The geolocation that processing would give a scan flown exactly as planned. It shares no code with the planner's.
    /// </summary>
    public static SensorModel Flown(this Plan plan, int scan = 0)
    {
        Instant[] times = [.. plan.Sequence.BodyToLvlh.Select((_, step) => plan.Sequence.TimeAt(step))];
        OrbitState[] states = Array.ConvertAll(times, plan.Orbit.StateAt);
        var telemetry = new Telemetry(
            times.Zip(states, (time, state) => new PositionSample(time, state.PositionTemeM, state.VelocityTemeMPerS)),
            times.Select(time => new AttitudeSample(time, plan.BodyToTemeAt(time))));
        return new SensorModel(telemetry, plan.Scans[scan].Clock(), plan.Scans[scan].Camera);
    }

    public static double DegreesFrom(this Rotation a, Rotation b) => double.RadiansToDegrees((a.Inverse() * b).AngleRad);
}
