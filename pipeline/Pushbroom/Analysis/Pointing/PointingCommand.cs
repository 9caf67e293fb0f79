using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Analysis;

/// <summary>What the satellite was told to do: hold a quaternion, fly a plan, or turn at a rate.</summary>
internal sealed class PointingCommand(AttitudeOptions options)
{
    private readonly Plan? plan = options.Plan;
    private readonly Rotation? fixedBodyToLvlh = options.BodyToLvlh?.Normalized();

    /// <summary>The step with its errors. <paramref name="meanRadPerS"/> stands in where no rate was commanded.</summary>
    public FlownStep Judge(FlownStep step, Vector3D meanRadPerS)
    {
        Vector3D rateRadPerS = options.RateBodyRadPerS
            ?? plan?.Sequence.RateBodyRadPerSAt(step.Time)
            ?? (fixedBodyToLvlh is null ? meanRadPerS : default);
        Rotation? setPointError = SetPointAt(step.Time)?.Inverse() * step.BodyToLvlh;
        return step with
        {
            PointingError = (fixedBodyToLvlh ?? plan?.BodyToLvlhAt(step.Time))?.Inverse() * step.BodyToLvlh,
            RateErrorRadPerS = rateRadPerS - step.RateBodyRadPerS,
            SetPointErrorDeg = double.RadiansToDegrees(setPointError?.AngleRad ?? double.NaN),
        };
    }

    /// <summary>
    /// When the turn to the scan at a time was commanded, if that is known: where the planned scan before it ends.
    /// </summary>
    public Instant? CommandedFor(Instant middle) =>
        plan?.Scans.ToList().FindIndex(scan => middle <= scan.End) is > 0 and int index
            ? plan.Scans[index - 1].End
            : options.Commanded;

    /// <summary>Between a plan's scans, the attitude of the next one (Langer et al., figure 20).</summary>
    private Rotation? SetPointAt(Instant time)
    {
        PlannedScan? next =
            plan is null || time <= plan.Scans[0].End ? null : plan.Scans.FirstOrDefault(scan => time <= scan.End);
        return fixedBodyToLvlh ?? plan?.BodyToLvlhAt(next is not null && time < next.Start ? next.Start : time);
    }
}
