using Pushbroom.Geometry;

namespace Pushbroom.Planning.Modes;

/// <summary>
/// Scans at fixed attitudes with turns between them, timed about a centre by Langer et al.'s equations 18 to 22.
/// </summary>
/// <param name="Draft">Gives the scans' lengths.</param>
/// <param name="Centre">Lies half way from the end of the first scan to the start of the last.</param>
/// <param name="AimsEarthM">What each scan is centred on, before the roll offset.</param>
internal sealed record ScanTrain(PlanDraft Draft, Instant Centre, IReadOnlyList<Vector3D> AimsEarthM)
{
    // HYPSO-1 settles to within a degree in about 40 s (Langer et al., figure 20), and flew with 55 s.
    private const double SettlingS = 40;
    private const double FlownS = 55;
    private const double LongestS = 900;

    // A turn keeps one step clear of the scans, whose attitude is then exactly fixed.
    private const double ClearS = AttitudeSequence.StepS;

    public double ManeuverS { get; private init; }

    /// <summary>Half the roll from one scan to the next.</summary>
    public double RollOffsetDeg { get; init; }

    public int Count => AimsEarthM.Count;

    /// <summary>
    /// With the given maneuver time, or else the first whole number of seconds from <paramref name="leastS"/> that will do.
    /// </summary>
    public ScanTrain Timed(double? maneuverS, double leastS = 0)
    {
        if (maneuverS is { } given)
        {
            OptionException.ThrowIfOutside("The maneuver time in seconds", given, 1, LongestS);
            return this with { ManeuverS = given };
        }

        var train = this with { ManeuverS = Math.Ceiling(Math.Max(SettlingS, leastS)) };
        for (; train.ManeuverS < LongestS && train.IsInSight(); train = train with { ManeuverS = train.ManeuverS + 1 })
        {
            if (train.Turns().All(turn => turn.ShortestS + 2 * ClearS <= train.ManeuverS))
            {
                return train;
            }
        }

        return this with { ManeuverS = Math.Max(FlownS, leastS) };
    }

    public PlannedScan Scan(int index)
    {
        double Before(int scan) => Draft.Untimed.Take(scan).Sum(earlier => earlier.DurationS + ManeuverS);
        double centreS = (Draft.Untimed[0].DurationS + Before(Count - 1)) / 2;
        return Draft.Untimed[index].StartingAt(Centre - centreS + Before(index));
    }

    public Rotation Attitude(int index) => Draft.Point(Scan(index).Middle, AimsEarthM[index])
        * Rotation.AboutX(double.DegreesToRadians(RollOffsetDeg * (2 * index - (Count - 1))));

    public Plan Finish()
    {
        PlannedScan[] scans = [.. Enumerable.Range(0, Count).Select(Scan)];
        Turn[] turns = [.. Turns()];
        Draft.Figures["maneuver_time_s"] = ManeuverS;
        Draft.Figures["longest_turn_at_the_limits_s"] = turns.Max(turn => turn.ShortestS);
        return Draft.Finish(Draft.Sketch(Centre, scans, time =>
        {
            int turn = Math.Clamp(Array.FindLastIndex(scans, scan => scan.Start <= time), 0, turns.Length - 1);
            return turns[turn].At(time - scans[turn].End - ClearS, ManeuverS - 2 * ClearS);
        }));
    }

    private IEnumerable<Turn> Turns() =>
        Enumerable.Range(1, Count - 1).Select(next => new Turn(Attitude(next - 1), Attitude(next), Draft.Limits));

    private bool IsInSight() =>
        Enumerable.Range(0, Count).All(
            index => Viewpoint.At(Draft.Orbit, Scan(index).Middle).ElevationDeg(AimsEarthM[index]) > 0);
}
