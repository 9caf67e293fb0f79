using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>Body-to-LVLH attitudes at 4 Hz, the rate of HYPSO's attitude control.</summary>
public sealed class AttitudeSequence
{
    /// <summary>The time from one attitude to the next.</summary>
    public const double StepS = 0.25;

    /// <summary>The time before the first scan in which the satellite gathers speed.</summary>
    internal const double RunningStartS = 30;

    private const double RunOutS = 10;

    private readonly Rotation[] steps;

    internal AttitudeSequence(Instant start, Rotation[] bodyToLvlh)
    {
        Start = start;
        steps = bodyToLvlh;
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = steps[i].AlignedWith(i == 0 ? Rotation.Identity : steps[i - 1]);
        }
    }

    /// <summary>The time of the first attitude.</summary>
    public Instant Start { get; }

    /// <summary>The time of the last attitude.</summary>
    public Instant End => TimeAt(steps.Length - 1);

    /// <summary>The attitudes, with continuous sign.</summary>
    public IReadOnlyList<Rotation> BodyToLvlh => steps;

    /// <summary>The time of an attitude.</summary>
    public Instant TimeAt(int step) => Start + step * StepS;

    /// <summary>
    /// The attitude by spherical interpolation. Before the sequence it is the first attitude. After it, any motion carries on
    /// and fades within about 20 s.
    /// </summary>
    public Rotation At(Instant time)
    {
        double pastEndS = time - End;
        double position = pastEndS > 0
            ? steps.Length - 1 + RunOutS * Math.Tanh(pastEndS / RunOutS) / StepS
            : Math.Max(0, (time - Start) / StepS);
        int before = Math.Min((int)position, steps.Length - 2);
        return Rotation.Slerp(steps[before], steps[before + 1], position - before);
    }

    /// <summary>The angular velocity relative to LVLH, in body axes.</summary>
    public Vector3D RateBodyRadPerSAt(Instant time) =>
        (At(time - StepS / 2).Inverse() * At(time + StepS / 2)).ToRotationVector() / StepS;

    /// <summary>Samples a maneuver, and puts before it a running start that meets its first attitude and rate.</summary>
    internal static AttitudeSequence Fly(Instant start, Instant end, Func<Instant, Rotation> bodyToLvlh)
    {
        const int Lead = (int)(RunningStartS / StepS);
        var steps = new Rotation[Lead + Math.Max(1, (int)Math.Ceiling((end - start) / StepS - 1e-4)) + 1];
        for (int i = Lead; i < steps.Length; i++)
        {
            steps[i] = bodyToLvlh(start + (i - Lead) * StepS);
        }

        // From rest, the rate rises evenly for half of the time, and is then held so that the controller can settle.
        Vector3D perStep = (steps[Lead].Inverse() * steps[Lead + 1]).ToRotationVector();
        for (int i = 0; i < Lead; i++)
        {
            double rising = Math.Max(0, Lead / 2.0 - i);
            steps[i] = steps[Lead] * Rotation.FromRotationVector(perStep * (i - Lead + rising * rising / Lead));
        }

        return new AttitudeSequence(start - RunningStartS, steps);
    }

    /// <summary>The mean rate from a step to the next, relative to LVLH in body axes; the nearest one beyond the ends.</summary>
    internal Vector3D RateDegPerS(int step)
    {
        step = Math.Clamp(step, 0, steps.Length - 2);
        return (steps[step].Inverse() * steps[step + 1]).ToRotationVector() * double.RadiansToDegrees(1 / StepS);
    }

    internal Vector3D AccelerationDegPerS2(int step) => (RateDegPerS(step) - RateDegPerS(step - 1)) / StepS;
}
