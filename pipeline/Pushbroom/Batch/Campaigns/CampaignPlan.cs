using Pushbroom.Analysis.Gains;
using Pushbroom.Planning;

namespace Pushbroom.Batch;

/// <summary>One measurement to make.</summary>
/// <param name="Kind">A slew or a multi-angle set.</param>
/// <param name="Lead">Its files are named after this one: the slew, or the earliest look.</param>
/// <param name="Partners">The slew's baselines, best first; or the later looks.</param>
internal sealed record PlannedPair(CaptureMode Kind, SurveyedCapture Lead, SurveyedCapture[] Partners);

/// <summary>Which captures of a folder belong together. It follows from the inputs alone, so every shard has the same.</summary>
internal sealed class CampaignPlan
{
    private const double LeastShareOfSlew = 0.1;

    // Only the best is measured against, unless it shares no clear ground with the slew.
    private const int MostBaselines = 3;

    private readonly List<SurveyedCapture> placed;
    private readonly Pairing pairing;
    private readonly Dictionary<SurveyedCapture, string> reasons = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<SurveyedCapture, CaptureMode> maneuvers = new(ReferenceEqualityComparer.Instance);

    public CampaignPlan(IReadOnlyList<SurveyedCapture> captures)
    {
        Captures = captures;
        placed = WithoutRepeats([.. captures.Where(capture => capture.Viewing is not null)]);
        pairing =
            new Pairing(placed.ConvertAll(capture => capture.Viewing!), (first, second) => placed[first].IsLike(placed[second]));
        foreach (int[] set in pairing.Sets)
        {
            Pairs.Add(
                new PlannedPair(CaptureMode.MultiAngle, placed[set[0]], Array.ConvertAll(set[1..], index => placed[index])));
        }

        for (int index = 0; index < placed.Count; index++)
        {
            maneuvers[placed[index]] = pairing.Maneuvers[index];
            if (pairing.Maneuvers[index] == CaptureMode.Slew)
            {
                FindBaselines(index);
            }
        }

        Pairs.Sort((first, second) => string.CompareOrdinal(first.Lead.Capture.Identity, second.Lead.Capture.Identity));
    }

    public IReadOnlyList<SurveyedCapture> Captures { get; }

    public List<PlannedPair> Pairs { get; } = [];

    /// <summary>How many pairs of outlines were compared.</summary>
    public int Comparisons => pairing.Neighbours.Comparisons;

    public CaptureMode? ManeuverOf(SurveyedCapture capture) =>
        maneuvers.TryGetValue(capture, out CaptureMode maneuver) ? maneuver : capture.Viewing?.Maneuver;

    /// <summary>For a capture that is in no pair.</summary>
    public string WhyAlone(SurveyedCapture capture) =>
        capture.Capture.Problem ?? reasons.GetValueOrDefault(capture) ?? ManeuverOf(capture) switch
        {
            null => $"Its maneuver is unknown: {capture.WhyUnplaced ?? "it has no telemetry"}.",
            CaptureMode.Baseline => "No slew or other look covers its ground.",
            CaptureMode.MultiAngle => "No other look of its pass covers half its ground with the same bands and level.",
            CaptureMode.WideSwath => "A wide swath gains width, not SNR. Join its strips with mosaic.",
            _ => "It follows a path of its own, neither at a fixed attitude nor as a slew.",
        };

    /// <summary>
    /// Lower is fairer. One point is what changes a photon-limited gain by about 10%, or is likely to: a fifth more exposure,
    /// a Sun 10° lower, 20° of view, or a month for the ground to change.
    /// </summary>
    private static double Unfairness(SurveyedCapture slew, SurveyedCapture baseline, double share)
    {
        (Viewing own, Viewing other) = (slew.Viewing!, baseline.Viewing!);
        double exposures = slew.Settings?.ExposureMs / baseline.Settings?.ExposureMs is > 0 and var ratio ? ratio : 1;
        return Math.Abs(Math.Log(exposures)) / 0.2
            + Math.Abs(own.SolarZenithDeg - other.SolarZenithDeg) / 10
            + Math.Abs(own.ViewAngleDeg - other.ViewAngleDeg) / 20
            + Math.Abs(own.Start - other.Start) / TimeSpan.FromDays(30).TotalSeconds
            + (slew.Settings?.IsHypso2 == baseline.Settings?.IsHypso2 ? 0 : 2)
            + (1 - share);
    }

    /// <summary>Of a downlink and its products, the least processed stands for all.</summary>
    private List<SurveyedCapture> WithoutRepeats(List<SurveyedCapture> captures)
    {
        var neighbours = new Neighbours(captures.ConvertAll(capture => capture.Viewing!));
        foreach (int index in Enumerable.Range(0, captures.Count).OrderBy(index => captures[index].Steps))
        {
            SurveyedCapture kept = captures[index];
            IEnumerable<SurveyedCapture> near =
                reasons.ContainsKey(kept) ? [] : neighbours.Near(index).Select(other => captures[other]);
            foreach (SurveyedCapture other in near.Where(other => Pairing.AreOneCapture(kept.Viewing!, other.Viewing!)))
            {
                reasons.TryAdd(other, $"It is the same capture as {Path.GetFileName(kept.Capture.Identity)}, which was taken.");
            }
        }

        return captures.FindAll(capture => !reasons.ContainsKey(capture));
    }

    private void FindBaselines(int index)
    {
        SurveyedCapture slew = placed[index];
        (SurveyedCapture Capture, double Share)[] over = [.. pairing.Neighbours.Near(index)
            .Where(other => placed[other].Viewing!.HasFixedAttitude)
            .Select(other => (Capture: placed[other], pairing.Neighbours.Compare(index, other).Share))
            .Where(other => other.Share >= LeastShareOfSlew)];
        SurveyedCapture[] ranked = [.. over.Where(other => slew.IsLike(other.Capture))
            .OrderBy(other => other.Capture.Viewing!.Maneuver != CaptureMode.Baseline)
            .ThenBy(other => Unfairness(slew, other.Capture, other.Share))
            .Select(other => other.Capture)];
        foreach ((SurveyedCapture other, _) in over.Where(other => other.Capture.Viewing!.Maneuver == CaptureMode.Baseline))
        {
            reasons.TryAdd(other, slew.IsLike(other)
                ? $"The slew over its ground, {slew.Name}, is measured against a better baseline."
                : $"The slew over its ground, {slew.Name}, has other bands, or another level.");
        }

        if (ranked.Length > 0)
        {
            Pairs.Add(new PlannedPair(CaptureMode.Slew, slew, [.. ranked.Take(MostBaselines)]));
        }
        else
        {
            reasons[slew] = over.Length == 0
                ? "No baseline covers its ground."
                : "The baselines over its ground have other bands, or another level.";
        }
    }
}
