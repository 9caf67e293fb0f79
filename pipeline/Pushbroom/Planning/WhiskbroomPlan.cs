using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>How one detector is matched to the motion of the image.</summary>
/// <param name="PositionMm">Its centre on the focal plane, along body x.</param>
/// <param name="DriftDeg">The angle about the boresight from the mirror's sweep to the image's motion there.</param>
/// <param name="TiltDeg">What is left of that angle after the yaw.</param>
/// <param name="LineTimeMs">The time in which the image moves one pixel.</param>
public sealed record DetectorMatch(double PositionMm, double DriftDeg, double TiltDeg, double LineTimeMs);

/// <summary>One sweep of the mirror. Angles and rates are those at its middle.</summary>
/// <param name="Start">When the sweep starts.</param>
/// <param name="End">When it ends, and the turnaround starts.</param>
/// <param name="Direction">1 if the view turns as a rising roll does, or -1.</param>
/// <param name="RollDeg">The satellite's roll.</param>
/// <param name="RollRateDegPerS">Its rate.</param>
/// <param name="OverlapPercent">The least that it shares with the next strip; NaN for the last.</param>
/// <param name="YawDeg">The drift angle at the centre of the focal plane, by which the detectors are turned together.</param>
/// <param name="Detectors">The rest of the match.</param>
public sealed record MirrorStrip(
    Instant Start,
    Instant End,
    int Direction,
    double RollDeg,
    double RollRateDegPerS,
    double OverlapPercent,
    double YawDeg,
    IReadOnlyList<DetectorMatch> Detectors);

/// <summary>
/// The velocity of the image at a point of the focal plane, by cause, in mm/s along the camera's x and y. z is 0.
/// </summary>
/// <param name="Orbit">From the satellite's flight, and the turning of LVLH with it.</param>
/// <param name="Earth">From the Earth's rotation.</param>
/// <param name="Roll">From the roll rate.</param>
/// <param name="Mirror">From the mirror.</param>
public sealed record ImageVelocity(Vector3D Orbit, Vector3D Earth, Vector3D Roll, Vector3D Mirror)
{
    /// <summary>The sum of the four.</summary>
    public Vector3D TotalMmPerS => Orbit + Earth + Roll + Mirror;

    /// <summary>The angle about z from the y axis to the motion, -90° to 90°.</summary>
    public double DriftDeg => double.RadiansToDegrees(Math.Atan(-TotalMmPerS.X / TotalMmPerS.Y));
}

/// <summary>A plan for a camera behind a swinging mirror.</summary>
public sealed class WhiskbroomPlan
{
    internal WhiskbroomPlan(Plan plan, MirrorScan mirror, IReadOnlyList<MirrorStrip> strips, IReadOnlyList<AbeamPoint> coast) =>
        (Plan, Mirror, Strips, Coast) = (plan, mirror, strips, coast);

    /// <summary>The satellite's part: the roll, the zone as its footprint, the limits, and the mirror's figures.</summary>
    public Plan Plan { get; }

    /// <summary>The sweeps, in order.</summary>
    public IReadOnlyList<MirrorStrip> Strips { get; }

    /// <summary>The roll in degrees as a polynomial in seconds from the scan's start, the constant first.</summary>
    public IReadOnlyList<double> RollCoefficients => Mirror.RollDeg.CoefficientsAbout(Plan.Scans[0].Start - Mirror.Origin);

    internal MirrorScan Mirror { get; }

    internal IReadOnlyList<AbeamPoint> Coast { get; }

    /// <summary>The strip whose velocity field is printed and drawn.</summary>
    internal MirrorStrip MiddleStrip => Strips[Strips.Count / 2];

    /// <summary>
    /// The velocity field. The focal plane is taken upright: the point (x, y) looks along (x, y, focal length).
    /// </summary>
    /// <param name="strip">One of <see cref="Strips"/>.</param>
    /// <param name="fraction">0 at the start of its sweep and 1 at the end.</param>
    /// <param name="xMm">Along the line of detectors.</param>
    /// <param name="yMm">Along the sweep.</param>
    public ImageVelocity VelocityAt(MirrorStrip strip, double fraction, double xMm, double yMm) =>
        Mirror.At(strip.Start, strip.Direction, fraction).Velocity(xMm / 1000, yMm / 1000);

    /// <summary>The field at the middle of the middle strip, on a square grid as wide as the line of detectors.</summary>
    internal IEnumerable<(double XMm, double YMm, ImageVelocity Velocity)> Field()
    {
        const int Half = 3;
        double stepMm = 1000 * Mirror.Payload.HalfLineM / Half;
        return from row in Enumerable.Range(-Half, 2 * Half + 1)
               from column in Enumerable.Range(-Half, 2 * Half + 1)
               select (row * stepMm, column * stepMm, VelocityAt(MiddleStrip, 0.5, row * stepMm, column * stepMm));
    }
}

/// <summary>When a point of the coast comes abeam, and the roll that looks at it.</summary>
internal sealed record AbeamPoint(Instant Time, double RollDeg);
