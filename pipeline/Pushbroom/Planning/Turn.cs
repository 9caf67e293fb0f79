using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>
/// A turn from rest to rest about one axis: speed up, coast, slow down. Of all such turns it has the lowest peak rate.
/// </summary>
internal sealed record Turn(Rotation From, Rotation To, PlanLimits Limits)
{
    private double AngleDeg => double.RadiansToDegrees((From.Inverse() * To).AngleRad);

    /// <summary>The least time within the limits.</summary>
    public double ShortestS
    {
        get
        {
            double peakDegPerS = Math.Min(Limits.RateDegPerS, Math.Sqrt(AngleDeg * Limits.AccelerationDegPerS2));
            return peakDegPerS > 0 ? AngleDeg / peakDegPerS + peakDegPerS / Limits.AccelerationDegPerS2 : 0;
        }
    }

    /// <summary>The attitude during a turn that takes the given time, whatever limits that breaks.</summary>
    public Rotation At(double elapsedS, double durationS)
    {
        double slack = 1 - 4 * AngleDeg / (Limits.AccelerationDegPerS2 * durationS * durationS);
        double ramp = Math.Max(1e-9, (1 - Math.Sqrt(Math.Max(0, slack))) / 2);
        double Covered(double part) => (part < ramp ? part * part / (2 * ramp) : part - ramp / 2) / (1 - ramp);

        double fraction = Math.Clamp(elapsedS / durationS, 0, 1);
        return Rotation.Slerp(From, To, fraction <= 0.5 ? Covered(fraction) : 1 - Covered(1 - fraction));
    }
}
