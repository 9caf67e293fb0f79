using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>
/// The Euler angles that a plan is shown in. Most modes use the aerospace order. Traces use that of Xu et al., in which pitch and
/// roll aim the boresight and yaw then turns about it: only in that order is their zero-pitch solution's pitch zero.
/// </summary>
internal static class PlanAngles
{
    public static string EulerOrder(this Plan plan) => plan.Mode == CaptureMode.Trace ? "pitch-roll-yaw" : "yaw-pitch-roll";

    public static EulerAngles AnglesOf(this Plan plan, Rotation bodyToLvlh) =>
        plan.Mode == CaptureMode.Trace ? PitchRollYaw(bodyToLvlh) : bodyToLvlh.ToEuler();

    /// <summary>Pitch about y, then roll about the new x, then yaw about the new z.</summary>
    public static EulerAngles PitchRollYaw(Rotation bodyToLvlh)
    {
        Vector3D z = bodyToLvlh.Apply(Vector3D.UnitZ);
        return new EulerAngles(
            double.RadiansToDegrees(Math.Asin(Math.Clamp(-z.Y, -1, 1))),
            double.RadiansToDegrees(Math.Atan2(z.X, z.Z)),
            double.RadiansToDegrees(Math.Atan2(bodyToLvlh.Apply(Vector3D.UnitX).Y, bodyToLvlh.Apply(Vector3D.UnitY).Y)));
    }

    /// <summary>Roll, pitch and yaw at each step of the sequence, without jumps at 180°.</summary>
    public static double[][] AngleSeriesDeg(this Plan plan) => Unwrapped([.. plan.Sequence.BodyToLvlh.Select(plan.AnglesOf)]);

    /// <summary>A series each of roll, pitch and yaw, without jumps at 180°.</summary>
    public static double[][] Unwrapped(EulerAngles[] steps)
    {
        int count = steps.Length;
        double[][] series = [new double[count], new double[count], new double[count]];
        for (int step = 0; step < count; step++)
        {
            (series[0][step], series[1][step], series[2][step]) = steps[step];
            foreach (double[] angles in step == 0 ? [] : series)
            {
                angles[step] = angles[step - 1] + Math.IEEERemainder(angles[step] - angles[step - 1], 360);
            }
        }

        return series;
    }

    /// <summary>The rate of change of a series at 4 Hz, by central differences.</summary>
    public static double[] Derivative(double[] series)
    {
        double[] rates = new double[series.Length];
        for (int step = 0; step < rates.Length; step++)
        {
            (int before, int after) = (Math.Max(step - 1, 0), Math.Min(step + 1, rates.Length - 1));
            rates[step] = (series[after] - series[before]) / ((after - before) * AttitudeSequence.StepS);
        }

        return rates;
    }
}
