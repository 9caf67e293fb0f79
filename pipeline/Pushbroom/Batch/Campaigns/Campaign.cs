using System.Text.Json.Nodes;
using Pushbroom.Formats;
using Pushbroom.Planning;
using Pushbroom.Reports;

namespace Pushbroom.Batch;

/// <summary>The <c>gains</c> command: a batch whose units are the pairs found among some captures.</summary>
internal sealed class Campaign
{
    private readonly string folder;
    private readonly ProcessOptions options;
    private readonly bool writesStacks;
    private readonly CampaignPlan plan;

    /// <summary>Finds the pairs, from the captures' headers and telemetry.</summary>
    public Campaign(
        List<Capture> captures, string folder, ProcessOptions options, bool writesStacks, CancellationToken cancellation)
    {
        (this.folder, this.options, this.writesStacks) = (folder, BatchProcessor.Checked(options, captures), writesStacks);
        var surveyed = new SurveyedCapture[captures.Count];
        Parallelism.For(surveyed.Length, index =>
        {
            cancellation.ThrowIfCancellationRequested();
            surveyed[index] = SurveyedCapture.Of(captures[index], this.options);
        });
        plan = new CampaignPlan(surveyed);
        Units = [.. plan.Pairs.Select(pair => pair.Lead.Capture), .. surveyed.Select(one => one.Capture).Where(IsBroken)];
    }

    /// <summary>
    /// What shards share: the lead of each pair, and the inputs that did not open, which fail in one shard each.
    /// </summary>
    public List<Capture> Units { get; }

    private string PairsFolder => Path.Combine(folder, CampaignReport.PairsFolder);

    public BatchResult Run(BatchOptions batch, CancellationToken cancellation)
    {
        CampaignReport.ThrowIfTaken(folder);
        var pairs = plan.Pairs.ToDictionary(pair => pair.Lead.Capture.Identity);
        var work = new BatchWork(
            options.Input,
            (capture, input, files) => new PairJob(input, files, pairs[capture.Identity], options, writesStacks),
            () => Report().Write(folder));
        List<Capture> inputs = [.. plan.Captures.Select(one => one.Capture)];
        return BatchProcessor.Run(Units, inputs, PairsFolder, work, batch, cancellation);
    }

    /// <summary>Every pair as the folder now has it, whichever run measured it.</summary>
    public CampaignReport Report()
    {
        List<PairRow> rows = plan.Pairs.ConvertAll(Row);
        HashSet<string> paired = [.. rows.SelectMany(row => row.Inputs)];
        IEnumerable<LoneRow> alone = plan.Captures.Where(one => !paired.Contains(one.Capture.Identity)).Select(one =>
            new LoneRow(one.Name, one.Capture.Identity, plan.ManeuverOf(one)?.Name(), one.Viewing, plan.WhyAlone(one))
            {
                HasFailed = IsBroken(one.Capture),
            });
        return new CampaignReport(rows, [.. alone], plan.Captures.Any(one => one.IsSimulated));
    }

    private static bool IsBroken(Capture capture) => capture.Problem is not null;

    private PairRow Row(PlannedPair pair)
    {
        (PairFigures? figures, string? page, string? error, IReadOnlyList<Warning> warnings) = (null, null, null, []);
        try
        {
            var state = CaptureState.Claim(pair.Lead.Capture, PairsFolder);
            JsonObject wanted = PairJob.OptionsOf(pair, options, writesStacks);
            error = state.Failure?.Error;
            if (error is null && state.Summary is { Outputs: [var first, ..] } summary && BatchJob.HasOptions(summary, wanted))
            {
                (figures, warnings) = (PairFigures.Read(summary.Json["pair"]), summary.Warnings);
                page = $"{CampaignReport.PairsFolder}/{first.File}";
            }
        }
        catch (BadFileException fault)
        {
            error = fault.Message;
        }

        SurveyedCapture[] captures = pair.Kind == CaptureMode.Slew
            ? [pair.Partners.ElementAtOrDefault(figures?.Partner ?? 0) ?? pair.Partners[0], pair.Lead]
            : [pair.Lead, .. pair.Partners];
        return new PairRow(pair.Kind.Name(), Array.ConvertAll(captures, one => one.Name), pair.Lead.Viewing!)
        {
            Inputs = Array.ConvertAll(captures, one => one.Capture.Identity),
            Lead = pair.Lead.Capture.Path,
            Figures = figures,
            Page = page,
            Warnings = warnings,
            Error = error,
        };
    }
}
