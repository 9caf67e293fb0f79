namespace Pushbroom.Geometry;

/// <summary>The middle of each line's exposure.</summary>
public sealed class LineClock
{
    private readonly double[] unixSeconds;

    /// <summary>A clock with the given time for each line, in rising order.</summary>
    public LineClock(IEnumerable<Instant> times)
        : this([.. times.Select(time => time.UnixSeconds)])
    {
    }

    internal LineClock(double[] unixSeconds)
    {
        ArgumentOutOfRangeException.ThrowIfZero(unixSeconds.Length);
        this.unixSeconds = unixSeconds;
    }

    /// <summary>The number of lines.</summary>
    public int Lines => unixSeconds.Length;

    /// <summary>The time offset that these times already hold.</summary>
    internal double OffsetS { get; init; }

    internal ReadOnlySpan<double> UnixSeconds => unixSeconds;

    /// <summary>From the first line to the last.</summary>
    internal double DurationS => unixSeconds[^1] - unixSeconds[0];

    internal Instant Middle => new(unixSeconds[0] + DurationS / 2);

    /// <summary>A steady clock whose line 0 is at <paramref name="first"/>.</summary>
    public static LineClock Steady(Instant first, double linesPerSecond, int lines) =>
        Tabulate(lines, line => first + line / linesPerSecond);

    /// <summary>The time of a line, which may be fractional or lie beyond the ends.</summary>
    public Instant TimeAt(double line)
    {
        if (Lines == 1)
        {
            return new Instant(unixSeconds[0]);
        }

        int before = Math.Clamp((int)Math.Floor(line), 0, Lines - 2);
        return new Instant(unixSeconds[before] + (unixSeconds[before + 1] - unixSeconds[before]) * (line - before));
    }

    /// <summary>How far through the capture a line is in time: -0.5 at the first and 0.5 at the last.</summary>
    internal double PhaseAt(double line) => DurationS > 0 ? (TimeAt(line) - Middle) / DurationS : 0;

    internal LineClock Shifted(double seconds) => Tabulate(Lines, line => TimeAt(line) + seconds, OffsetS + seconds);

    /// <summary>The clock with this time offset in place of its own.</summary>
    internal LineClock WithOffset(double offsetS) => offsetS == OffsetS ? this : Shifted(offsetS - OffsetS);

    /// <summary>The clock after cropping and binning: a bin's time is the mean of its lines', dropped frames or not.</summary>
    internal LineClock On(PixelGrid grid) => Tabulate(grid.Lines, line => MeanTime(grid, line), OffsetS);

    private Instant MeanTime(PixelGrid grid, int line)
    {
        int first = grid.FirstLine + line * grid.LinesPerPixel;
        double sumS = 0;
        for (int i = 1; i < grid.LinesPerPixel; i++)
        {
            sumS += unixSeconds[first + i] - unixSeconds[first];
        }

        return new Instant(unixSeconds[first] + sumS / grid.LinesPerPixel);
    }

    private static LineClock Tabulate(int lines, Func<int, Instant> timeOf, double offsetS = 0)
    {
        double[] times = new double[lines];
        for (int line = 0; line < lines; line++)
        {
            times[line] = timeOf(line).UnixSeconds;
        }

        return new LineClock(times) { OffsetS = offsetS };
    }
}
