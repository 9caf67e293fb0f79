using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Analysis;

/// <summary>What a flown attitude is judged against, and when.</summary>
public sealed record AttitudeOptions
{
    internal static readonly OptionKey PlanKey = new(
        "plan", "AttitudeOptions.Plan", "FILE", "The plan that was flown: plan.json, or its folder.");

    internal static readonly OptionKey FrameRateKey = new(
        "fps", "AttitudeOptions.FramesPerSecond", "N", "For a telemetry file: the frame rate, which gives the GSD and area.");

    internal const int MostLines = 200_000;

    /// <summary>A fixed attitude that was commanded.</summary>
    public Rotation? BodyToLvlh { get; init; }

    /// <summary>The plan that was flown. With telemetry alone it also gives the scans and the camera.</summary>
    public Plan? Plan { get; init; }

    /// <summary>
    /// The commanded rate relative to LVLH. By default the plan's, zero for a fixed attitude, or else the mean of each scan.
    /// </summary>
    public Vector3D? RateBodyRadPerS { get; init; }

    /// <summary>The true angle within which the pointing counts as settled.</summary>
    public double SettledDeg { get; init; } = 1;

    /// <summary>When the turn to the first scan was commanded. By default, when its error began to fall.</summary>
    public Instant? Commanded { get; init; }

    /// <summary>Where to count samples.</summary>
    public GroundBox? Box { get; init; }

    /// <summary>For telemetry without a plan: the start of the scan. By default the first row.</summary>
    public Instant? From { get; init; }

    /// <summary>For telemetry without a plan: the end of the scan. By default the last row.</summary>
    public Instant? Until { get; init; }

    /// <summary>For telemetry without a plan: the frame rate, without which there is no GSD, area or count of samples.</summary>
    public double? FramesPerSecond { get; init; }

    /// <summary>The camera that ran at <see cref="FramesPerSecond"/>; HYPSO's nominal one by default.</summary>
    public SlitCamera Camera { get; init; } = Hypso.NominalCamera;

    internal bool DescribesScan => From is not null || Until is not null || FramesPerSecond is not null;

    internal void Validate()
    {
        OptionException.ThrowIfOutside("The length of the quaternion", BodyToLvlh?.Norm ?? 1, 0.99, 1.01);
        OptionException.ThrowIfOutside("The rate in rad/s", RateBodyRadPerS?.Length ?? 0, 0, 0.35);
        OptionException.ThrowIfOutside("The angle of settling in degrees", SettledDeg, 1e-5, 90);
        OptionException.ThrowIfOutside("The frame rate", FramesPerSecond ?? 1, 0.01, 10_000);
        Box?.Validate();
        OptionException? fault = this switch
        {
            { Plan: not null, BodyToLvlh: not null } => new("Give either a quaternion or a plan to judge the pointing against."),
            { Plan: not null, DescribesScan: true } => new("A plan has its own scans", "Leave out their times and frame rate."),
            { Plan: null, BodyToLvlh: null, Commanded: not null } => new("The time of a command needs a quaternion or a plan."),
            _ when From >= Until => new($"The scan must end after it starts, not run from {From} to {Until}."),
            _ => null,
        };
        if (fault is not null)
        {
            throw fault;
        }
    }
}

/// <summary>The ground between two parallels and two meridians. With west above east it spans the antimeridian.</summary>
/// <param name="SouthDeg">The least latitude.</param>
/// <param name="WestDeg">The western longitude.</param>
/// <param name="NorthDeg">The greatest latitude.</param>
/// <param name="EastDeg">The eastern longitude.</param>
public sealed record GroundBox(double SouthDeg, double WestDeg, double NorthDeg, double EastDeg)
{
    /// <summary>The area on the WGS 84 ellipsoid.</summary>
    public double AreaKm2 => double.DegreesToRadians(WidthDeg) * (ZoneM2PerRad(NorthDeg) - ZoneM2PerRad(SouthDeg)) / 1e6;

    internal double WidthDeg => EastDeg - WestDeg + (EastDeg < WestDeg ? 360 : 0);

    internal bool Contains(double latitudeDeg, double longitudeDeg) =>
        latitudeDeg >= SouthDeg && latitudeDeg <= NorthDeg && (longitudeDeg - WestDeg + 720) % 360 <= WidthDeg;

    internal void Validate()
    {
        OptionException.ThrowIfOutside("The south of the box", SouthDeg, -90, 90);
        OptionException.ThrowIfOutside("The north of the box", NorthDeg, SouthDeg, 90);
        OptionException.ThrowIfOutside("The west of the box", WestDeg, -360, 360);
        OptionException.ThrowIfOutside("The width of the box in degrees", WidthDeg, 0, 360);
    }

    /// <summary>The area from the equator to a parallel, for each radian of longitude.</summary>
    private static double ZoneM2PerRad(double latitudeDeg)
    {
        double eccentricity = Math.Sqrt(1 - Math.Pow(Wgs84.PolarRadiusM / Wgs84.EquatorialRadiusM, 2));
        double sine = eccentricity * Math.Sin(double.DegreesToRadians(latitudeDeg));
        return Wgs84.PolarRadiusM * Wgs84.PolarRadiusM * (sine / (1 - sine * sine) + Math.Atanh(sine)) / (2 * eccentricity);
    }
}
