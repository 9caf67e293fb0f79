using Pushbroom.Planning;

namespace Pushbroom.Analysis.Gains;

/// <summary>Tells which captures were flown together, and with that their maneuvers. Captures go by their indices.</summary>
internal sealed class Pairing
{
    private const double LongestPassS = 900;

    // Scans that began closer together are one capture, at two levels of processing.
    private const double LeastApartS = 1;
    private const double LeastShareOfLooks = 0.5;

    private readonly IReadOnlyList<Viewing> viewings;
    private readonly CaptureMode[] maneuvers;
    private readonly int[] earliestLooks;

    /// <summary>Only captures for which <paramref name="canJoin"/> holds are taken as looks of one set.</summary>
    public Pairing(IReadOnlyList<Viewing> viewings, Func<int, int, bool>? canJoin = null)
    {
        (this.viewings, Neighbours) = (viewings, new Neighbours(viewings));
        maneuvers = [.. viewings.Select(viewing => viewing.Maneuver)];
        earliestLooks = [.. Enumerable.Range(0, viewings.Count)];
        var besides = new List<(int Earlier, int Later)>();
        foreach (int capture in Enumerable.Range(0, viewings.Count).OrderBy(index => viewings[index].Start.UnixSeconds))
        {
            foreach (int earlier in Neighbours.Near(capture).Where(other => Follows(viewings[other], viewings[capture])))
            {
                Meeting meeting = Neighbours.Compare(earlier, capture);
                if (meeting.Share >= LeastShareOfLooks)
                {
                    (maneuvers[earlier], maneuvers[capture]) = (CaptureMode.MultiAngle, CaptureMode.MultiAngle);
                    bool joins = earliestLooks[earlier] == earlier && (canJoin?.Invoke(earlier, capture) ?? true);
                    earliestLooks[capture] = joins && earliestLooks[capture] == capture ? earlier : earliestLooks[capture];
                }
                else if (meeting.ApartM <= Neighbours.MostApartM && IsPitched(earlier) && IsPitched(capture))
                {
                    besides.Add((earlier, capture));
                }
            }
        }

        MarkWideSwaths(besides);
    }

    public Neighbours Neighbours { get; }

    public IReadOnlyList<CaptureMode> Maneuvers => maneuvers;

    /// <summary>The looks of each multi-angle set, earliest first. All of them overlap that one.</summary>
    public IEnumerable<int[]> Sets => Enumerable.Range(0, viewings.Count)
        .GroupBy(capture => earliestLooks[capture])
        .Select(set => set.OrderBy(capture => viewings[capture].Start.UnixSeconds).ToArray())
        .Where(set => set.Length > 1);

    public static bool AreOneCapture(Viewing first, Viewing second) => Math.Abs(second.Start - first.Start) < LeastApartS
        && first.Maneuver == second.Maneuver;

    /// <summary>Whether both are scans at a fixed attitude from one pass, in this order, and with the camera set alike.</summary>
    private static bool Follows(Viewing earlier, Viewing later)
    {
        // A pitched scan's own maneuver tells the camera's mode. A scan straight down must have the others' rate of lines.
        bool areAlike = earlier.Maneuver == CaptureMode.Baseline || later.Maneuver == CaptureMode.Baseline
            ? earlier.LinesPerSecond == later.LinesPerSecond
            : earlier.Maneuver == later.Maneuver;
        return areAlike && earlier.HasFixedAttitude && later.HasFixedAttitude
            && later.Start - earlier.Start is >= LeastApartS and <= LongestPassS;
    }

    private bool IsPitched(int capture) => viewings[capture].Maneuver != CaptureMode.Baseline;

    private void MarkWideSwaths(List<(int Earlier, int Later)> besides)
    {
        HashSet<int> looks = [.. Sets.SelectMany(set => set)];
        foreach (int capture in besides.SelectMany(pair => (int[])[pair.Earlier, pair.Later]).Except(looks))
        {
            maneuvers[capture] = CaptureMode.WideSwath;
        }
    }
}
