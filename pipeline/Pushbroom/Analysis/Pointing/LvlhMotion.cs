using Pushbroom.Geometry;

namespace Pushbroom.Analysis;

/// <summary>Turns telemetry rows into the attitude and rate relative to LVLH (Kristiansen et al., equations 1 to 3).</summary>
internal static class LvlhMotion
{
    // A gyro's bias is far smaller than this, and a wrong unit or frame, or a column of zeros, makes a larger difference.
    private const double MostDisagreementRadPerS = 5e-4;

    /// <summary>The rows between two times that have a position. Their rates are still to be found.</summary>
    public static FlownStep[] Steps(Telemetry telemetry, Instant from, Instant until, out Vector3D[] measuredRadPerS)
    {
        var steps = new List<FlownStep>();
        var measured = new List<Vector3D>();
        foreach (AttitudeSample row in telemetry.Attitudes)
        {
            if (row.Time >= from && row.Time <= until && telemetry.StateAt(row.Time) is { } state)
            {
                Rotation bodyToLvlh = Frames.LvlhToTeme(state).Inverse() * row.BodyToTeme;
                Rotation previous = steps.Count > 0 ? steps[^1].BodyToLvlh : Rotation.Identity;
                steps.Add(new FlownStep(row.Time, state, bodyToLvlh.AlignedWith(previous), Vector3D.NaN));
                measured.Add(row.RateBodyRadPerS - steps[^1].OrbitRateBodyRadPerS ?? Vector3D.NaN);
            }
        }

        measuredRadPerS = [.. measured];
        return [.. steps];
    }

    /// <summary>The slope of a parabola through each attitude and its neighbours; one-sided at an end or beside a gap.</summary>
    public static Vector3D[] Differences(Telemetry telemetry, FlownStep[] steps)
    {
        (Vector3D RadPerS, double StepS) Chord(int row)
        {
            double stepS = row >= 0 && row + 1 < steps.Length ? steps[row + 1].Time - steps[row].Time : double.NaN;
            return double.IsNaN(stepS) || telemetry.BodyToTemeAt(steps[row].Time + stepS / 2) is null
                ? (Vector3D.NaN, double.NaN)
                : ((steps[row].BodyToLvlh.Inverse() * steps[row + 1].BodyToLvlh).ToRotationVector() / stepS, stepS);
        }

        var rates = new Vector3D[steps.Length];
        (Vector3D RadPerS, double StepS) before = Chord(-1);
        for (int row = 0; row < steps.Length; row++)
        {
            (Vector3D RadPerS, double StepS) after = Chord(row);
            Vector3D central = Vector3D.Lerp(before.RadPerS, after.RadPerS, before.StepS / (before.StepS + after.StepS));
            Vector3D oneSided = after.RadPerS.IsFinite ? after.RadPerS : before.RadPerS;
            rates[row] = central.IsFinite ? central : oneSided;
            before = after;
        }

        return rates;
    }

    /// <summary>Whether the measured rates exist and add up to the turn that the attitude makes, over the given rows.</summary>
    public static bool CanTrust(Vector3D[] measured, Vector3D[] differenced, int[] rows, List<Warning> warnings)
    {
        if (rows.Count(row => measured[row].IsFinite) < rows.Length / 2.0)
        {
            return false;
        }

        double apartRadPerS = FlightFigures.Mean(rows.Select(row => measured[row] - differenced[row])).Length;
        double typicalRadPerS = Statistics.Median([.. rows.Select(row => differenced[row].Length)]);

        // A few far-apart rows say little about the rate at any one of them.
        bool disagrees = rows.Length >= 10 && apartRadPerS > MostDisagreementRadPerS + 0.2 * typicalRadPerS;
        if (disagrees)
        {
            warnings.Add(
                "rates-distrusted",
                Invariant($"The measured rates differ from the turning of the attitude by {1000 * apartRadPerS:G3} mrad/s ")
                + "and are not used. They should be in body axes, relative to inertial space; check their unit too.");
        }

        return !disagrees;
    }
}
