using Pushbroom.Geometry;

namespace Pushbroom.Planning.Modes;

/// <summary>
/// Langer et al.'s mode 5: uplink, capture, classification on board and downlink, in one contact if it suffices.
/// </summary>
internal sealed class LowLatencyMode(PlanDraft draft, PlannedScan scan, LatencyOptions options)
{
    private const int SearchDays = 7;
    private const double NominalPixels = 956.0 * Hypso.NominalSamples;

    private double Pixels => (double)scan.Lines * scan.Camera.Samples;

    public static Plan Plan(PlanOptions options, GeodeticPoint target, LatencyOptions latency)
    {
        latency.Validate();
        var draft = new PlanDraft(CaptureMode.LowLatency, options, [target]);
        Plan sketch = BaselineMode.Sketch(draft);
        new LowLatencyMode(draft, sketch.Scans[0], latency).Schedule();
        return draft.Finish(sketch);
    }

    private void Schedule()
    {
        Instant pointing = scan.Start - options.PreparationS;
        Pass uplink = Contacts(direction: -1).FirstOrDefault(pass => pass.Rise + options.UplinkS <= Earlier(pass.Set, pointing))
            ?? throw NoContact(options.UplinkS, "the uplink", "before");
        Add(uplink.Rise, "Contact starts, uplink starts");
        Add(uplink.Rise + options.UplinkS, "Task is on board");
        Add(pointing, "Pointing and payload boot start");
        Add(uplink.Set, "Contact ends");

        Instant classified = scan.End + options.HandlingS + options.ClassificationS * Pixels / NominalPixels;
        Add(scan.End + options.HandlingS, "Cube is stored, classification starts");
        Add(classified, "Classification ends");
        Instant LabelsDown(Pass pass) => Later(pass.Rise, classified) + options.LabelDownlinkS;
        Pass downlink = Contacts(direction: 1).FirstOrDefault(pass => LabelsDown(pass) <= pass.Set)
            ?? throw NoContact(options.LabelDownlinkS, "the labels", "after");
        Instant labelsDown = LabelsDown(downlink);
        bool isOneContact = Math.Abs(downlink.Culmination - uplink.Culmination) < 1;
        if (!isOneContact)
        {
            Add(downlink.Rise, "Contact for the labels starts");
            draft.Notes.Add(
                "two-contacts",
                $"One contact does not suffice: the task goes up in the contact from {uplink.Rise.Brief()} "
                + $"to {uplink.Set.Brief()}, and the labels come down in the one from {downlink.Rise.Brief()}.");
        }

        Add(labelsDown, "Labels are on the ground");
        draft.Figures["contacts_from_task_to_labels"] = isOneContact ? 1 : 2;
        draft.Figures["task_to_labels_s"] = labelsDown - uplink.Rise;
        draft.Figures["labels_latency_s"] = labelsDown - scan.End;
        SendCube(labelsDown);
    }

    /// <summary>The cube follows the labels, and takes all of as many contacts as it needs.</summary>
    private void SendCube(Instant from)
    {
        double megabytes = options.CubeMegabytes ?? Pixels * Hypso.Bands / 1e6;
        double leftS = 8 * megabytes / options.DownlinkMbitPerS;
        draft.Figures["cube_size_mb"] = megabytes;
        draft.Figures["cube_latency_s"] = double.NaN;
        int contacts = 0;
        foreach (Pass pass in Contacts(direction: 1).Where(pass => pass.Set > from))
        {
            Instant start = Later(pass.Rise, from);
            contacts++;
            if (start + leftS <= pass.Set)
            {
                Add(start + leftS, "Cube is on the ground");
                draft.Figures["cube_latency_s"] = start + leftS - scan.End;
                draft.Figures["contacts_for_the_cube"] = contacts;
                return;
            }

            leftS -= pass.Set - start;
        }

        draft.Notes.Add("no-downlink", Invariant($"The cube of {megabytes:F0} MB does not come down within {SearchDays} days."));
    }

    /// <summary>
    /// Contacts away from the scan, a day at a time since the first few usually do. One under way is in both directions.
    /// </summary>
    private IEnumerable<Pass> Contacts(int direction)
    {
        Instant origin = scan.Middle - direction * draft.Orbit.PeriodS / 4;
        for (int day = 0; day < SearchDays; day++)
        {
            Instant from = origin + (direction > 0 ? day : -day - 1) * Instant.SecondsPerDay;
            IReadOnlyList<Pass> passes =
                Passes.Culminating(draft.Orbit, options.Station, from, from + Instant.SecondsPerDay, options.MinElevationDeg);
            foreach (Pass pass in direction > 0 ? passes : passes.Reverse())
            {
                yield return pass;
            }
        }
    }

    private static Instant Earlier(Instant a, Instant b) => a < b ? a : b;

    private static Instant Later(Instant a, Instant b) => a > b ? a : b;

    private void Add(Instant time, string name) => draft.Events.Add(new PlanEvent(time.ToMillisecond(), name));

    private PushbroomException NoContact(double neededS, string purpose, string side) => PushbroomException.Because(
        Invariant($"The station at {Passes.Describe(options.Station)} has no contact of {neededS} s for {purpose} ")
            + Invariant($"in the {SearchDays} days {side} the scan"),
        "Choose another station or a lower elevation.");
}
