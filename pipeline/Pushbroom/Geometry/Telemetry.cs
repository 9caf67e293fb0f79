namespace Pushbroom.Geometry;

/// <summary>One row of position telemetry.</summary>
/// <param name="Time">When it holds.</param>
/// <param name="PositionTemeM">The position.</param>
/// <param name="VelocityTemeMPerS">The velocity; where it is null it is derived from the positions.</param>
public readonly record struct PositionSample(Instant Time, Vector3D PositionTemeM, Vector3D? VelocityTemeMPerS = null);

/// <summary>One row of attitude telemetry.</summary>
/// <param name="Time">When it holds.</param>
/// <param name="BodyToTeme">The attitude.</param>
/// <param name="RateBodyRadPerS">The measured angular velocity relative to inertial space, if there is one.</param>
public readonly record struct AttitudeSample(Instant Time, Rotation BodyToTeme, Vector3D? RateBodyRadPerS = null);

/// <summary>A satellite's position and attitude over time, cleaned and ready to interpolate.</summary>
public sealed class Telemetry
{
    // HYPSO's slow rows come every 30 s. An orbit is smooth enough to bridge four of them within a few metres.
    private const double LongestPositionStepS = 125;
    private const double LongestAttitudeStepS = 45;

    // Between fast rows, a control wobble of 0.4 mrad leaves the chord by about 20 m over this long a step.
    internal const double LongestFineStepS = 2.1;

    private readonly PositionSample[] positions;
    private readonly AttitudeSample[] attitudes;
    private readonly double[] positionTimes;
    private readonly double[] attitudeTimes;
    private bool bridgesHoles = true;

    /// <summary>
    /// Takes rows in any order, drops corrupt and repeated ones, and lists what it did in <see cref="Repairs"/>.
    /// </summary>
    public Telemetry(IEnumerable<PositionSample> positions, IEnumerable<AttitudeSample> attitudes)
    {
        var repairs = new List<string>();
        this.positions = TelemetryRepair.Clean([.. positions], repairs);
        this.attitudes = TelemetryRepair.Clean([.. attitudes], repairs);
        positionTimes = Array.ConvertAll(this.positions, row => row.Time.UnixSeconds);
        attitudeTimes = Array.ConvertAll(this.attitudes, row => row.Time.UnixSeconds);
        Repairs = repairs;
    }

    /// <summary>The positions kept, in rising time, each with a velocity.</summary>
    public IReadOnlyList<PositionSample> Positions => positions;

    /// <summary>The attitudes kept, in rising time, with continuous sign.</summary>
    public IReadOnlyList<AttitudeSample> Attitudes => attitudes;

    /// <summary>What was wrong with the rows, and what was done about it.</summary>
    public IReadOnlyList<string> Repairs { get; }

    internal IEnumerable<Warning> Warnings => Repairs.Select(repair => new Warning("telemetry-repaired", repair));

    /// <summary>The state by cubic Hermite interpolation, or null outside the rows or in a gap.</summary>
    public OrbitState? StateAt(Instant time)
    {
        if (Bracket(positionTimes, time) is not int row || Step(positionTimes, row) > LongestPositionStepS)
        {
            return null;
        }

        double stepS = Step(positionTimes, row);
        double u = (time - positions[row].Time) / stepS;
        Vector3D start = positions[row].VelocityTemeMPerS!.Value;
        Vector3D end = positions[row + 1].VelocityTemeMPerS!.Value;
        Vector3D chord = (positions[row + 1].PositionTemeM - positions[row].PositionTemeM) / stepS;
        Vector3D square = 3 * chord - 2 * start - end;
        Vector3D cube = start + end - 2 * chord;
        Vector3D position = positions[row].PositionTemeM + (start + (square + cube * u) * u) * (u * stepS);

        // Over a short step, noise in the positions would swamp the curve's own slope.
        Vector3D velocity = stepS < 5 ? Vector3D.Lerp(start, end, u) : start + (2 * square + 3 * u * cube) * u;
        return new OrbitState(position, velocity);
    }

    /// <summary>The attitude by spherical interpolation, or null outside the rows or in a gap of over 45 s.</summary>
    public Rotation? BodyToTemeAt(Instant time)
    {
        if (Bracket(attitudeTimes, time) is not int row)
        {
            return null;
        }

        double fraction = (time - attitudes[row].Time) / Step(attitudeTimes, row);
        bool inGap = fraction is > 0 and < 1
            && (Step(attitudeTimes, row) > LongestAttitudeStepS || (!bridgesHoles && IsHole(row)));
        return inGap ? null : Rotation.Slerp(attitudes[row].BodyToTeme, attitudes[row + 1].BodyToTeme, fraction);
    }

    /// <summary>The seconds between the attitude rows around a time, or NaN outside them.</summary>
    internal double AttitudeStepS(Instant time) =>
        Bracket(attitudeTimes, time) is int row ? Step(attitudeTimes, row) : double.NaN;

    /// <summary>Whether the attitude at a time is bridged over a hole in fast rows.</summary>
    internal bool IsBridgedAt(Instant time) =>
        Bracket(attitudeTimes, time) is int row && time > attitudes[row].Time && IsHole(row) && BodyToTemeAt(time) is not null;

    /// <summary>The same with its holes left open, for judging how the satellite flew.</summary>
    internal Telemetry AsMeasured()
    {
        var measured = (Telemetry)MemberwiseClone();
        measured.bridgesHoles = false;
        return measured;
    }

    private static double Step(double[] times, int row) => times[row + 1] - times[row];

    private static int? Bracket(double[] times, Instant time)
    {
        if (times.Length < 2 || !(time.UnixSeconds >= times[0] && time.UnixSeconds <= times[^1]))
        {
            return null;
        }

        int found = Array.BinarySearch(times, time.UnixSeconds);
        return Math.Min(found >= 0 ? found : ~found - 1, times.Length - 2);
    }

    /// <summary>A hole is far longer than a step on either side of it. A lone row in its midst does not hide it.</summary>
    private bool IsHole(int row)
    {
        double stepS = Step(attitudeTimes, row);
        bool IsFast(int other) => other >= 0 && other + 1 < attitudeTimes.Length && 4 * Step(attitudeTimes, other) < stepS;
        return stepS > LongestFineStepS && (IsFast(row - 1) || IsFast(row - 2)) && (IsFast(row + 1) || IsFast(row + 2));
    }
}
