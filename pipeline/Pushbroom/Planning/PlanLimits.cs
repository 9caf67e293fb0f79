using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>What the satellite can do. A plan that asks for more is still made, and says so.</summary>
public sealed record PlanLimits
{
    /// <summary>Relative to LVLH. The default is HYPSO-1's.</summary>
    public double RateDegPerS { get; init; } = 1;

    /// <summary>The default is that of Xu et al.</summary>
    public double AccelerationDegPerS2 { get; init; } = 0.5;

    /// <summary>Of the boresight, while scanning.</summary>
    public double OffNadirDeg { get; init; } = 60;

    internal PlanLimits Validated()
    {
        OptionException.ThrowIfOutside("The limit on rate in °/s", RateDegPerS, 0.001, 1000);
        OptionException.ThrowIfOutside("The limit on acceleration in °/s²", AccelerationDegPerS2, 0.0001, 1000);
        OptionException.ThrowIfOutside("The limit on the off-nadir angle in degrees", OffNadirDeg, 0.001, 90);
        return this;
    }
}

/// <summary>A limit that a plan breaks.</summary>
/// <param name="Limit">Which: <c>rate</c>, <c>acceleration</c> or <c>off-nadir angle</c>.</param>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Allowed">The limit.</param>
/// <param name="Peak">The worst value.</param>
/// <param name="Time">When it is worst.</param>
/// <param name="From">When the limit is first broken.</param>
/// <param name="Until">When it is last broken.</param>
public sealed record LimitViolation(
    string Limit, string Unit, double Allowed, double Peak, Instant Time, Instant From, Instant Until)
{
    /// <summary>By how much the limit is broken.</summary>
    public double Excess => Peak - Allowed;

    /// <summary>Which limit, when and by how much, as a sentence.</summary>
    public override string ToString() =>
        Invariant(
            $"The {Limit} reaches {Peak:0.###}{Unit} at {Time.Brief()}, {Excess:0.####}{Unit} over the limit of {Allowed}{Unit}")
        + (Until - From < 1 ? "." : $" (first broken at {From.Brief()}, last at {Until.Brief()}).");
}

/// <summary>A plan against its limits.</summary>
/// <param name="MaxRateDegPerS">The peak rate relative to LVLH.</param>
/// <param name="MaxAccelerationDegPerS2">The peak angular acceleration.</param>
/// <param name="MaxOffNadirDeg">The peak off-nadir angle while scanning.</param>
/// <param name="Violations">The limits that are broken; empty if the plan can be flown.</param>
public sealed record LimitCheck(
    double MaxRateDegPerS, double MaxAccelerationDegPerS2, double MaxOffNadirDeg, IReadOnlyList<LimitViolation> Violations)
{
    // Turns are flown exactly at a limit, and rounding must not break it.
    private const double Tolerance = 1 + 1e-4;

    internal static LimitCheck Of(Plan plan)
    {
        AttitudeSequence sequence = plan.Sequence;
        var violations = new List<LimitViolation>();

        double Peak(string limit, string unit, double allowed, Func<int, double> valueAt)
        {
            double[] values = new double[sequence.BodyToLvlh.Count];
            int worst = 0;
            for (int step = 0; step < values.Length; step++)
            {
                values[step] = valueAt(step);
                worst = values[step] > values[worst] * (1 + 1e-7) ? step : worst;
            }

            bool IsOver(double value) => value > allowed * Tolerance;
            if (IsOver(values[worst]))
            {
                Instant from = sequence.TimeAt(Array.FindIndex(values, IsOver));
                Instant until = sequence.TimeAt(Array.FindLastIndex(values, IsOver));
                violations.Add(new LimitViolation(limit, unit, allowed, values[worst], sequence.TimeAt(worst), from, until));
            }

            return values[worst];
        }

        // The step on either side of a scan counts too, since the scan's ends are interpolated from it.
        double OffNadirDeg(int step) =>
            plan.Scans.Any(
                scan => Math.Abs(sequence.TimeAt(step) - scan.Middle) < scan.DurationS / 2 + AttitudeSequence.StepS * 0.99)
                ? Viewpoint.OffNadirDeg(sequence.BodyToLvlh[step])
                : 0;

        return new LimitCheck(
            Peak("rate", "°/s", plan.Limits.RateDegPerS, step => sequence.RateDegPerS(step).Length),
            Peak("acceleration", "°/s²", plan.Limits.AccelerationDegPerS2, step => sequence.AccelerationDegPerS2(step).Length),
            Peak("off-nadir angle", "°", plan.Limits.OffNadirDeg, OffNadirDeg),
            violations);
    }
}
