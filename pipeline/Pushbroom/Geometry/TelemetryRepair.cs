namespace Pushbroom.Geometry;

/// <summary>Mends the faults of flown telemetry tables, and says what it mended.</summary>
internal static class TelemetryRepair
{
    private const double FastestSatelliteMPerS = 12e3;
    private const double FastestTurnRadPerS = 0.35;

    public static PositionSample[] Clean(PositionSample[] rows, List<string> repairs)
    {
        var done = new List<string>();
        int[] kept = Keep(
            Array.ConvertAll(rows, row => row.Time),
            i => rows[i].PositionTemeM.Length is > 6.3e6 and < 5e8,
            (i, j) => (rows[i].PositionTemeM - rows[j].PositionTemeM).Length / FastestSatelliteMPerS,
            done);
        Report("position", done, repairs);
        PositionSample[] clean = Array.ConvertAll(kept, i => rows[i]);
        for (int i = 0; i < clean.Length; i++)
        {
            if (clean[i].VelocityTemeMPerS is not { Length: > 1 and < FastestSatelliteMPerS })
            {
                clean[i] = clean[i] with { VelocityTemeMPerS = DeriveVelocity(clean, i) };
            }
        }

        return clean;
    }

    public static AttitudeSample[] Clean(AttitudeSample[] rows, List<string> repairs)
    {
        var done = new List<string>();
        int[] kept = Keep(
            Array.ConvertAll(rows, row => row.Time),
            i => Math.Abs(rows[i].BodyToTeme.Norm - 1) < 0.01,
            (i, j) => (rows[i].BodyToTeme.Inverse() * rows[j].BodyToTeme).AngleRad / FastestTurnRadPerS,
            done);
        var clean = new AttitudeSample[kept.Length];
        int signChanges = 0;
        for (int i = 0; i < clean.Length; i++)
        {
            AttitudeSample row = rows[kept[i]];
            Rotation unit = row.BodyToTeme.Normalized();
            signChanges += i > 0 && unit.Dot(rows[kept[i - 1]].BodyToTeme) < 0 ? 1 : 0;
            clean[i] = new AttitudeSample(
                row.Time,
                i > 0 ? unit.AlignedWith(clean[i - 1].BodyToTeme) : unit,
                row.RateBodyRadPerS is { IsFinite: true } ? row.RateBodyRadPerS : null);
        }

        Count(done, "undid {0} change(s) of sign", signChanges);
        Report("attitude", done, repairs);
        return clean;
    }

    /// <summary>The rows worth keeping, in rising time. <paramref name="leastTravelS"/> is the time a change needs.</summary>
    private static int[] Keep(Instant[] times, Func<int, bool> isValid, Func<int, int, double> leastTravelS, List<string> done)
    {
        var rows = new List<int>(times.Length);
        int outOfOrder = 0;
        for (int i = 0; i < times.Length; i++)
        {
            if (times[i].IsPlausible && isValid(i))
            {
                outOfOrder += rows.Count > 0 && times[i] < times[rows[^1]] ? 1 : 0;
                rows.Add(i);
            }
        }

        int valid = rows.Count;
        rows.Sort((a, b) => times[a] == times[b] ? a - b : times[a].CompareTo(times[b]));
        var distinct = new List<int>(valid);
        foreach (int row in rows)
        {
            if (distinct.Count == 0 || times[row] - times[distinct[^1]] > 1e-6)
            {
                distinct.Add(row);
            }
        }

        bool Jumps(int from, int to) =>
            leastTravelS(distinct[from], distinct[to]) > times[distinct[to]] - times[distinct[from]] + 0.01;
        var kept = new List<int>(distinct.Count);
        for (int i = 0; i < distinct.Count; i++)
        {
            bool isSpike = i > 0 && i + 1 < distinct.Count && Jumps(i - 1, i) && Jumps(i, i + 1) && !Jumps(i - 1, i + 1);
            if (!isSpike)
            {
                kept.Add(distinct[i]);
            }
        }

        Count(done, "dropped {0} corrupt row(s)", times.Length - valid + distinct.Count - kept.Count);
        Count(done, "dropped {0} repeated time(s)", valid - distinct.Count);
        Count(done, "sorted {0} misplaced row(s)", outOfOrder);
        return [.. kept];
    }

    /// <summary>From the chord to a row a few seconds away, less the bend that gravity gives it.</summary>
    private static Vector3D DeriveVelocity(PositionSample[] rows, int index)
    {
        int before = Reach(rows, index, -1);
        int after = Reach(rows, index, 1);
        bool useAfter = before == index
            || (after != index && rows[after].Time - rows[index].Time <= rows[index].Time - rows[before].Time);
        PositionSample here = rows[index];
        PositionSample there = rows[useAfter ? after : before];
        double stepS = there.Time - here.Time;
        Vector3D bend = 2 * Wgs84.GravityMPerS2(here.PositionTemeM) + Wgs84.GravityMPerS2(there.PositionTemeM);
        return (there.PositionTemeM - here.PositionTemeM) / stepS - bend * (stepS / 6);
    }

    private static int Reach(PositionSample[] rows, int index, int direction)
    {
        const double BaselineS = 4;
        int other = index;
        while ((uint)(other + direction) < rows.Length && Math.Abs(rows[other].Time - rows[index].Time) < BaselineS)
        {
            other += direction;
        }

        return other;
    }

    private static void Count(List<string> done, string action, int count)
    {
        if (count > 0)
        {
            string counted = action.Replace("{0}", Invariant($"{count}"), StringComparison.Ordinal);
            done.Add(counted.Replace("(s)", count == 1 ? "" : "s", StringComparison.Ordinal));
        }
    }

    private static void Report(string kind, List<string> done, List<string> repairs)
    {
        if (done.Count > 0)
        {
            repairs.Add($"Repaired the {kind} telemetry: {string.Join(", ", done)}.");
        }
    }
}
