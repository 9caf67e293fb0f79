using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>One run of the camera.</summary>
/// <param name="Start">The beginning of the first line's frame.</param>
/// <param name="Lines">The number of lines.</param>
/// <param name="FramesPerSecond">Lines a second.</param>
/// <param name="ExposureMs">The exposure of each line, centred in its frame.</param>
/// <param name="Camera">The samples along the slit.</param>
public sealed record PlannedScan(Instant Start, int Lines, double FramesPerSecond, double ExposureMs, SlitCamera Camera)
{
    /// <summary>A plan lies within one pass; this also bounds the work that one can ask for.</summary>
    internal const double LongestPlanS = 1800;

    /// <summary>From start to end.</summary>
    public double DurationS => Lines / FramesPerSecond;

    /// <summary>The time at which a scan of a point target sees it.</summary>
    public Instant Middle => Start + DurationS / 2;

    /// <summary>The end of the last line's frame.</summary>
    public Instant End => Start + DurationS;

    /// <summary>The middle of each line's exposure.</summary>
    public LineClock Clock() => LineClock.Steady(Start + 0.5 / FramesPerSecond, FramesPerSecond, Lines);

    /// <summary>Starts on a whole millisecond, so that the times in a plan's files are short and exact.</summary>
    internal PlannedScan StartingAt(Instant time) => this with { Start = time.ToMillisecond() };

    internal PlannedScan CentredOn(Instant time) => StartingAt(time - DurationS / 2);

    internal PlannedScan Validated()
    {
        OptionException.ThrowIfOutside("The number of lines", Lines, 1, 1_000_000);
        OptionException.ThrowIfOutside("The frame rate", FramesPerSecond, 0.01, 10_000);
        OptionException.ThrowIfOutside("The length of a scan in seconds", DurationS, 0.01, LongestPlanS);
        if (!(ExposureMs > 0 && ExposureMs <= 1000 / FramesPerSecond))
        {
            throw new OptionException(Invariant(
                $"The exposure is {ExposureMs} ms, but must be above 0 and fit in a frame of {1000 / FramesPerSecond:G4} ms."));
        }

        OptionException.ThrowIfOutside("The number of samples", Camera.Samples, 2, 100_000_000);
        OptionException.ThrowIfOutside("The field of view in degrees", Camera.FieldOfViewDeg, 0.001, 130);
        return this;
    }
}

/// <summary>Times as plans state them.</summary>
internal static class PlanTimes
{
    public static Instant ToMillisecond(this Instant time) => new(Math.Round(time.UnixSeconds * 1000) / 1000);

    /// <summary>To the nearest second, for messages and tables.</summary>
    public static string Brief(this Instant time) => new Instant(Math.Round(time.UnixSeconds)).ToString();
}
