using MathNet.Numerics.LinearRegression;
using MathNet.Numerics.Statistics;

namespace Pushbroom.Geometry;

/// <summary>Recovers the sensor's steady clock from stamps that jitter by milliseconds, 7 m of ground each.</summary>
internal static class ClockFit
{
    // Stamps that scatter by more of a period than this no longer tell a dropped frame from a late stamp.
    private const double MostScatterInPeriods = 0.15;

    /// <summary>The clock of the exposures' middles, or null if the stamps hold no usable times.</summary>
    public static LineClock? Fit(double[] stampsUnixS, double? nominalLinesPerSecond, double exposureS, List<Warning> notes)
    {
        int[] lines = UsableLines(stampsUnixS);
        double nominalPeriodS = 1 / nominalLinesPerSecond ?? double.NaN;
        double periodS = lines.Length > 1 ? TypicalPeriodS(stampsUnixS, lines) : nominalPeriodS;
        if (lines.Length == 0 || !(periodS > 0 && double.IsFinite(periodS)))
        {
            return null;
        }

        bool nominalFits = Math.Abs(nominalPeriodS / periodS - 1) < 0.05;
        periodS = nominalFits ? nominalPeriodS : periodS;
        double originS = stampsUnixS[lines[0]];
        int[] frames = NumberFrames(stampsUnixS, lines, periodS);
        double[] ticks = Array.ConvertAll(lines, line => (double)frames[line]);
        double[] lateS = Array.ConvertAll(lines, line => stampsUnixS[line] - originS - frames[line] * periodS);
        (double offsetS, double driftS) = FitLine(ticks, lateS, preferFlat: nominalFits);

        if (lines.Length < stampsUnixS.Length)
        {
            int corrupt = stampsUnixS.Length - lines.Length;
            notes.Add(
                "line-stamps-repaired", Invariant($"{corrupt} line stamps are corrupt; the fitted clock stands in for them."));
        }

        if (frames[^1] >= frames.Length)
        {
            int dropped = frames[^1] - frames.Length + 1;
            notes.Add("dropped-frames", Invariant($"The line stamps show {dropped} dropped frames; the clock allows for them."));
        }

        double scatterS = Statistics.SigmaPerMedianDeviation * Statistics.Median(Misses(ticks, lateS, offsetS, driftS));
        if (scatterS > MostScatterInPeriods * periodS)
        {
            notes.Add(
                "line-stamps-scatter",
                Invariant($"The line stamps scatter by {1000 * scatterS:F0} ms about the fitted clock. ")
                    + "If the frames were that uneven, places are off by 7 m for each millisecond.");
        }

        return new LineClock(Array.ConvertAll(frames, frame => originS + offsetS + frame * (periodS + driftS) - exposureS / 2));
    }

    private static int[] UsableLines(double[] stamps)
    {
        double[] plausible = Array.FindAll(stamps, stamp => new Instant(stamp).IsPlausible);
        double middle = plausible.Length > 0 ? Statistics.Median(plausible) : double.NaN;
        return [.. Enumerable.Range(0, stamps.Length).Where(line => Math.Abs(stamps[line] - middle) < Instant.SecondsPerDay)];
    }

    /// <summary>Spans of several lines average the jitter down; single steps serve where most spans hold a drop.</summary>
    private static double TypicalPeriodS(double[] stamps, int[] lines)
    {
        double ofSpansS = Statistics.Median(PeriodsS(stamps, lines, span: Math.Clamp(lines.Length / 16, 1, 4)));
        double[] stepsS = PeriodsS(stamps, lines, span: 1);
        double usualStepS = Statistics.Median(stepsS);
        double[] singleStepsS = Array.FindAll(stepsS, stepS => Math.Abs(stepS / usualStepS - 1) < 0.4);
        bool areMostSingle = singleStepsS.Length > stepsS.Length / 2;
        return areMostSingle && ofSpansS > 1.01 * singleStepsS.Average() ? singleStepsS.Average() : ofSpansS;
    }

    private static double[] PeriodsS(double[] stamps, int[] lines, int span)
    {
        double[] periods = new double[lines.Length - span];
        for (int i = 0; i < periods.Length; i++)
        {
            periods[i] = (stamps[lines[i + span]] - stamps[lines[i]]) / (lines[i + span] - lines[i]);
        }

        return periods;
    }

    /// <summary>The sensor's frame number of each line. A drop delays all later stamps; a late stamp only itself.</summary>
    private static int[] NumberFrames(double[] stamps, int[] lines, double periodS)
    {
        const int Window = 7;
        double[] late = Array.ConvertAll(lines, line => (stamps[line] - stamps[lines[0]]) / periodS - line);
        int[] droppedBefore = new int[stamps.Length];
        int dropped = 0;
        for (int i = 1; i < lines.Length; i++)
        {
            double usual = Statistics.Median(late.AsSpan(Math.Max(0, i - Window)..i));
            double leastAhead = double.PositiveInfinity;
            for (int j = i; j < Math.Min(lines.Length, i + Window); j++)
            {
                leastAhead = Math.Min(leastAhead, late[j] - dropped - usual);
            }

            dropped += Math.Max(0, (int)Math.Floor(leastAhead + 0.35));
            late[i] -= dropped;
            droppedBefore[lines[i]] = dropped;
        }

        int[] frames = new int[stamps.Length];
        dropped = 0;
        for (int line = 0; line < frames.Length; line++)
        {
            dropped = Math.Max(dropped, droppedBefore[line]);
            frames[line] = line + dropped;
        }

        return frames;
    }

    /// <summary>
    /// Least squares without the outliers. A fitted slope doubles the error at the ends, so it must earn its place.
    /// </summary>
    private static (double Offset, double Slope) FitLine(double[] x, double[] y, bool preferFlat)
    {
        double offset = Statistics.Median(y);
        double slope = 0;
        for (int round = 0; round < 3; round++)
        {
            double[] misses = Misses(x, y, offset, slope);
            double sigma = Statistics.SigmaPerMedianDeviation * Statistics.Median(misses) + 1e-7;
            int[] kept = [.. Enumerable.Range(0, x.Length).Where(i => misses[i] <= 5 * sigma)];
            (double[] keptX, double[] keptY) = (Array.ConvertAll(kept, i => x[i]), Array.ConvertAll(kept, i => y[i]));
            double spread = ArrayStatistics.PopulationVariance(keptX) * kept.Length;
            slope = spread > 0 ? SimpleRegression.Fit(keptX, keptY).B : 0;
            bool isSignificant = kept.Length >= 8 && Math.Abs(slope) * Math.Sqrt(spread) > 4.5 * sigma;
            slope = preferFlat && !isSignificant ? 0 : slope;
            offset = ArrayStatistics.Mean(keptY) - slope * ArrayStatistics.Mean(keptX);
        }

        return (offset, slope);
    }

    private static double[] Misses(double[] x, double[] y, double offset, double slope)
    {
        double[] misses = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            misses[i] = Math.Abs(y[i] - offset - slope * x[i]);
        }

        return misses;
    }
}
