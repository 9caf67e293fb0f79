using Pushbroom.Geometry;

namespace Pushbroom.Analysis;

/// <summary>How a maneuver was flown.</summary>
public sealed class AttitudeResult
{
    internal AttitudeResult()
    {
    }

    /// <summary>The figures over all scans together. Areas and samples add up, even where scans overlap.</summary>
    public FlightFigures Overall { get; internal init; } = null!;

    /// <summary>A capture's one scan, or each of a plan's that the telemetry covers.</summary>
    public IReadOnlyList<FlownScan> Scans { get; internal init; } = [];

    /// <summary>The telemetry rows from shortly before the first scan to shortly after the last.</summary>
    public IReadOnlyList<FlownStep> Steps { get; internal init; } = [];

    /// <summary>What the user should know: repairs, assumptions, and what was left out and why.</summary>
    public IReadOnlyList<string> Warnings => TypedWarnings.Texts();

    /// <summary>The same warnings, each with its kind.</summary>
    public IReadOnlyList<Warning> TypedWarnings { get; internal init; } = [];

    internal AttitudeOptions Options { get; init; } = null!;

    /// <summary>Whether the rates are those measured on board, and not differences of the attitude.</summary>
    internal bool HasMeasuredRates { get; init; }

    internal bool IsSimulated { get; init; }

    internal string Source { get; init; } = "";

    internal IReadOnlyList<string> InputFiles { get; init; } = [];
}

/// <summary>One row of telemetry, seen from LVLH and set against the command.</summary>
/// <param name="Time">When it holds.</param>
/// <param name="State">The position and velocity.</param>
/// <param name="BodyToLvlh">The attitude.</param>
/// <param name="RateBodyRadPerS">The angular velocity relative to LVLH, in body axes; NaN if it is unknown.</param>
public sealed record FlownStep(Instant Time, OrbitState State, Rotation BodyToLvlh, Vector3D RateBodyRadPerS)
{
    /// <summary>The turn from the commanded attitude to this one, in body axes; null without a quaternion or a plan.</summary>
    public Rotation? PointingError { get; internal init; }

    /// <summary>The commanded rate less this one.</summary>
    public Vector3D RateErrorRadPerS { get; internal init; }

    /// <summary>The angle from the attitude that the next scan needs, which jumps where a scan ends.</summary>
    internal double SetPointErrorDeg { get; init; } = double.NaN;

    internal Rotation BodyToTeme => Frames.LvlhToTeme(State) * BodyToLvlh;

    /// <summary>How LVLH itself turns, in body axes: Kristiansen et al.'s equation 3.</summary>
    internal Vector3D OrbitRateBodyRadPerS => BodyToTeme.Inverse().Apply(
        State.PositionTemeM.Cross(State.VelocityTemeMPerS) / State.PositionTemeM.Dot(State.PositionTemeM));
}

/// <summary>How one scan was flown.</summary>
/// <param name="Start">Its first line.</param>
/// <param name="End">Its last line.</param>
/// <param name="BodyToLvlh">The attitude at the row nearest to its middle.</param>
/// <param name="Figures">Its accuracy and coverage.</param>
public sealed record FlownScan(Instant Start, Instant End, Rotation BodyToLvlh, FlightFigures Figures)
{
    /// <summary>
    /// From when the error stays within the limit to the end of the scan. Null if that is not in the telemetry.
    /// </summary>
    public Instant? Settled { get; internal init; }

    /// <summary>From the command until <see cref="Settled"/>; NaN if either is unknown.</summary>
    public double SettlingTimeS { get; internal init; } = double.NaN;

    internal Instant? Commanded { get; init; }

    internal ScanGround? Ground { get; init; }
}

/// <summary>The accuracy and coverage of one scan or several. A figure that cannot be known is NaN.</summary>
public sealed record FlightFigures
{
    private FlightFigures()
    {
    }

    /// <summary>The telemetry rows that the figures of attitude and rate come from.</summary>
    public int Rows { get; private init; }

    /// <summary>The mean angular velocity relative to LVLH, in body axes.</summary>
    public Vector3D MeanRateRadPerS { get; private init; }

    /// <summary>The root-mean-square deviation of the rate from the command, by axis: Kristiansen et al.'s equation 4.</summary>
    public Vector3D RateRmsdRadPerS { get; private init; }

    /// <summary>The mean true angle from the commanded attitude.</summary>
    public double MeanErrorDeg { get; private init; }

    /// <summary>The root mean square of that angle.</summary>
    public double RmsErrorDeg { get; private init; }

    /// <summary>The largest such angle.</summary>
    public double MaxErrorDeg { get; private init; }

    /// <summary>The mean angle between the boresight and the commanded one, which no turn about it changes.</summary>
    public double MeanBoresightErrorDeg { get; private init; }

    /// <summary>The papers' accuracy, the mean of arccos |q · q_ref|. It is half the true angle.</summary>
    public double QuaternionDistanceRad => double.DegreesToRadians(MeanErrorDeg) / 2;

    /// <summary>The mean distance from line to line in the middle of the swath.</summary>
    public double MeanGsdM { get; private init; }

    /// <summary>What that would have been with the attitude held as it was at the middle of the scan.</summary>
    public double FixedAttitudeGsdM { get; private init; }

    /// <summary>The area between the centres of the outer pixels.</summary>
    public double AreaKm2 { get; private init; }

    /// <summary>The pixels whose centres lie in <see cref="AttitudeOptions.Box"/>; null without one.</summary>
    public long? SamplesInBox { get; private init; }

    internal static FlightFigures Of(FlownStep[] steps, ScanGround[] grounds)
    {
        double[] Errors(Func<Rotation, double> angleRad) =>
            Array.ConvertAll(
                steps, step => step.PointingError is { } error ? double.RadiansToDegrees(angleRad(error)) : double.NaN);
        double Rmsd(Func<Vector3D, double> axis) => Rms(steps.Select(step => axis(step.RateErrorRadPerS)));

        double[] errorsDeg = Errors(error => error.AngleRad);
        return new FlightFigures
        {
            Rows = steps.Length,
            MeanRateRadPerS = Mean(steps.Select(step => step.RateBodyRadPerS)),
            RateRmsdRadPerS = new Vector3D(Rmsd(rate => rate.X), Rmsd(rate => rate.Y), Rmsd(rate => rate.Z)),
            MeanErrorDeg = Mean(errorsDeg),
            RmsErrorDeg = Rms(errorsDeg),
            MaxErrorDeg = errorsDeg.Max(),
            MeanBoresightErrorDeg = Mean(Errors(error => error.Apply(Vector3D.UnitZ).AngleToRad(Vector3D.UnitZ))),
            MeanGsdM = Mean(grounds.SelectMany(ground => ground.GsdM)),
            FixedAttitudeGsdM = Mean(grounds.SelectMany(ground => ground.FixedAttitudeGsdM)),
            AreaKm2 = grounds.Length > 0 ? grounds.Sum(ground => ground.AreaKm2) : double.NaN,
            SamplesInBox = grounds is [{ SamplesInBox: not null }, ..] ? grounds.Sum(ground => ground.SamplesInBox) : null,
        };
    }

    internal static Vector3D Mean(IEnumerable<Vector3D> vectors)
    {
        Vector3D[] known = [.. vectors.Where(vector => vector.IsFinite)];
        return known.Aggregate(default(Vector3D), (sum, vector) => sum + vector) / known.Length;
    }

    private static double Mean(IEnumerable<double> values) => values.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(Mean(values.Select(value => value * value)));
}
