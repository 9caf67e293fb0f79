using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Analysis;

/// <summary>Finds when the pointing came within a limit for good, and how long after the command that was.</summary>
internal static class Settling
{
    private const double LongestFineStepS = 5;

    // An error that falls more slowly than this has not begun to answer a command.
    private const double LeastFallDegPerS = 0.01;

    public static FlownScan Of(FlownScan scan, FlownStep[] all, Instant? commanded, double limitDeg, List<Warning> warnings)
    {
        FlownStep[] steps = Array.FindAll(all, step => step.Time <= scan.End && !(step.Time <= commanded));
        if (steps.Length == 0 || double.IsNaN(steps[0].SetPointErrorDeg))
        {
            return scan;
        }

        string name = $"the scan at {scan.Start.Brief()}";
        int last = Array.FindLastIndex(steps, step => step.SetPointErrorDeg > limitDeg);
        if (last == steps.Length - 1)
        {
            double leftDeg = steps[last].SetPointErrorDeg;
            warnings.Add(
                "never-settles",
                Invariant($"The pointing never settles within {limitDeg}°: it is {leftDeg:G3}° off as {name} ends."));
            return scan with { Commanded = commanded };
        }

        if (last < 0)
        {
            bool isSeen = steps[0].Time - commanded <= LongestFineStepS;
            return isSeen ? scan with { Commanded = commanded, Settled = commanded, SettlingTimeS = 0 } : scan;
        }

        (FlownStep outside, FlownStep inside) = (steps[last], steps[last + 1]);
        double stepS = inside.Time - outside.Time;
        double fraction = (outside.SetPointErrorDeg - limitDeg) / (outside.SetPointErrorDeg - inside.SetPointErrorDeg);
        Instant settled = (outside.Time + stepS * fraction).ToMillisecond();
        if (settled > scan.Start)
        {
            warnings.Add(
                "settles-late",
                Invariant($"The pointing settles within {limitDeg}° only {settled - scan.Start:F1} s into {name}."));
        }

        if (stepS > LongestFineStepS)
        {
            warnings.Add(
                "settling-time-rough",
                Invariant($"The pointing settles for {name} between rows {stepS:F0} s apart, so the time is that rough."));
        }

        commanded ??= Onset(steps[..(last + 1)]);
        return scan with { Commanded = commanded, Settled = settled, SettlingTimeS = settled - commanded ?? double.NaN };
    }

    /// <summary>Back from half way down the error's fall to where it began. Null if the rows start with it under way.</summary>
    private static Instant? Onset(FlownStep[] steps)
    {
        double peakDeg = steps.Max(step => step.SetPointErrorDeg);
        int row = Array.FindLastIndex(steps, step => step.SetPointErrorDeg >= peakDeg / 2);
        while (row > 0 && FallDegPerS(steps[row - 1], steps[row]) > LeastFallDegPerS)
        {
            row--;
        }

        return row > 0 ? steps[row].Time : null;
    }

    private static double FallDegPerS(FlownStep from, FlownStep to) =>
        (from.SetPointErrorDeg - to.SetPointErrorDeg) / (to.Time - from.Time);
}
