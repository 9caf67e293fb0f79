using Pushbroom.Geometry;
using Pushbroom.Kernels;
using Pushbroom.Planning;

namespace Pushbroom.Simulation;

/// <summary>
/// A plan as it is flown. The controller steers by the attitude it measures, so telemetry shows the control error and not the
/// knowledge error: measured = commanded × control error, and true = measured × knowledge error.
/// </summary>
internal sealed class Flight
{
    private const double SwingOverWobble = 25;
    private const int WavesPerAxis = 3;
    private const double SlowStepS = 30;

    private readonly Plan plan;
    private readonly double settlingTimeS;
    private readonly Wave[] waves;
    private readonly (Instant Start, Vector3D SizeRad)[] swings;
    private readonly Rotation[] knowledgeErrors;

    public Flight(Plan plan, SimulationOptions options)
    {
        (this.plan, settlingTimeS) = (plan, options.SettlingTimeS);
        Scans = plan.Mode == CaptureMode.Whiskbroom ? [.. plan.Scans.Select(WithoutMirror)] : plan.Scans;

        // Two plans for one pass may share their times, but must not share their noise.
        long attitudeNanoRad = (long)(1e9 * plan.BodyToLvlhAt(plan.Scans[0].Start).AngleRad);
        Key = Scramble.Key(options.Seed, (long)plan.Mode, (long)(1000 * plan.Scans[0].Start.UnixSeconds), attitudeNanoRad);
        var random = new Random((int)Key);
        waves = [.. Waves(random, options.ControlErrorDeg, 1 / 40.0, 1 / 12.0), .. Waves(random, options.JitterDeg, 1, 6)];
        Instant[] turns = [plan.Sequence.Start, .. plan.Scans.SkipLast(1).Select(scan => scan.End)];
        swings = Array.ConvertAll(turns, start => (start, AnyWay(random, SwingOverWobble * options.ControlErrorDeg)));
        knowledgeErrors = [.. plan.Scans.Select(_ => Rotation.FromRotationVector(AnyWay(random, options.KnowledgeErrorDeg)))];
    }

    /// <summary>The source of all that is random in this flight, apart from the scene.</summary>
    public ulong Key { get; }

    public Plan Plan => plan;

    /// <summary>The runs of the camera.</summary>
    public IReadOnlyList<PlannedScan> Scans { get; }

    /// <summary>The turn from the true camera to the body that the telemetry describes.</summary>
    public Rotation KnowledgeError(int scan) => knowledgeErrors[scan];

    /// <summary>Where the camera really is and looks.</summary>
    public LinePose TruePose(int scan, Instant time) =>
        Viewpoint.At(plan.Orbit, time).Pose(plan.BodyToLvlhAt(time) * ControlError(time) * knowledgeErrors[scan]);

    /// <summary>Rows at 4 Hz from the turn before a scan until just after it, and every 30 s around that.</summary>
    public Telemetry TelemetryAround(int scan)
    {
        const double StepS = AttitudeSequence.StepS;
        Instant first = new(Math.Floor(swings[scan].Start.UnixSeconds) - 2);
        int fastRows = (int)((plan.Scans[scan].End - first + 3) / StepS);
        Instant last = first + (fastRows - 1) * StepS;
        Instant[] times =
        [
            .. Enumerable.Range(-4, 4).Select(row => first + row * SlowStepS),
            .. Enumerable.Range(0, fastRows).Select(row => first + row * StepS),
            .. Enumerable.Range(1, 2).Select(row => last + row * SlowStepS),
        ];
        return new Telemetry(times.Select(PositionRow), times.Select(AttitudeRow));
    }

    /// <summary>A slit as wide as the mirror's sweep, run as HYPSO's wide mode is, sees the same ground.</summary>
    private static PlannedScan WithoutMirror(PlannedScan strips)
    {
        PlannedScan wide = new ScanSettings { Camera = Hypso.WideCamera }.ToScan();
        int lines = Math.Max(1, (int)(strips.DurationS * wide.FramesPerSecond));
        return wide with { Start = strips.Start, Lines = lines, Camera = strips.Camera };
    }

    private static IEnumerable<Wave> Waves(Random random, double rmsDeg, double lowestHz, double highestHz)
    {
        double amplitudeRad = double.DegreesToRadians(rmsDeg) * Math.Sqrt(2.0 / WavesPerAxis);
        foreach (Vector3D axis in (Vector3D[])[Vector3D.UnitX, Vector3D.UnitY, Vector3D.UnitZ])
        {
            for (int wave = 0; wave < WavesPerAxis; wave++)
            {
                double frequencyHz = double.Lerp(lowestHz, highestHz, (wave + random.NextDouble()) / WavesPerAxis);
                yield return new Wave(axis * amplitudeRad, frequencyHz, random.NextDouble());
            }
        }
    }

    /// <summary>A rotation vector of a given size, with every direction as likely.</summary>
    private static Vector3D AnyWay(Random random, double angleDeg)
    {
        double z = 2 * random.NextDouble() - 1;
        (double sine, double cosine) = Math.SinCos(Math.Tau * random.NextDouble());
        double level = Math.Sqrt(1 - z * z);
        return new Vector3D(level * cosine, level * sine, z) * double.DegreesToRadians(angleDeg);
    }

    private Rotation ControlError(Instant time)
    {
        Vector3D errorRad = default;
        foreach (Wave wave in waves)
        {
            errorRad += wave.AmplitudeRad * Math.Sin(Math.Tau * (wave.FrequencyHz * (time - plan.Culmination) + wave.PhaseTurns));
        }

        // An underdamped controller's answer to a jolt: one and a half periods, and down to the wobble, in the settling time.
        foreach ((Instant start, Vector3D sizeRad) in swings)
        {
            double age = (time - start) / settlingTimeS;
            if (age is > 0 and < 10)
            {
                errorRad += sizeRad * (Math.Pow(SwingOverWobble, -age) * Math.Sin(1.5 * Math.Tau * age));
            }
        }

        return Rotation.FromRotationVector(errorRad);
    }

    private Rotation MeasuredBodyToTeme(Instant time) => plan.BodyToTemeAt(time) * ControlError(time);

    private PositionSample PositionRow(Instant time)
    {
        OrbitState state = plan.Orbit.StateAt(time);
        return new PositionSample(time, state.PositionTemeM, state.VelocityTemeMPerS);
    }

    /// <summary>The gyroscope gives the mean rate over one step.</summary>
    private AttitudeSample AttitudeRow(Instant time)
    {
        const double StepS = AttitudeSequence.StepS;
        Rotation turn = MeasuredBodyToTeme(time - StepS / 2).Inverse() * MeasuredBodyToTeme(time + StepS / 2);
        return new AttitudeSample(time, MeasuredBodyToTeme(time), turn.ToRotationVector() / StepS);
    }

    private readonly record struct Wave(Vector3D AmplitudeRad, double FrequencyHz, double PhaseTurns);
}
