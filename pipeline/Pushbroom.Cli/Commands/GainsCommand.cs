using System.Text.Json.Nodes;
using Pushbroom.Batch;
using Pushbroom.Formats;
using Pushbroom.Reports;

namespace Pushbroom.Cli.Commands;

internal sealed class GainsCommand()
    : CliCommand("gains", "Find the slews and multi-angle sets among many captures, and measure what each gained.")
{
    private const int FormatVersion = 1;

    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string[]> inputs = syntax.Arguments("INPUT", $"Captures, or folders of them. A capture is {CubeFormats.Inputs}.");
        Func<string> output =
            syntax.RequiredText("--output", "DIR", "The folder for gains.csv, gains.html and each pair's report.");
        Func<bool> stack = syntax.Switch("--stack", "Also write the stack of each multi-angle set.");
        syntax.Declare(ProcessKeys.Compress);
        var sharing = new BatchFlags(syntax, "pairs");
        var reading = new InputFlags(syntax);
        return terminal => BatchProgress.UntilStopped(terminal, cancellation =>
        {
            (BatchOptions batch, string folder) = (sharing.Options, output());
            var passed = new PassedOver();
            List<Capture> captures = Discovery.Find(inputs(), folder, passed);
            terminal.Warn(PassedOver.Warn(passed.Besides(reading.Given)));
            var campaign = new Campaign(captures, folder, reading.Given, stack(), cancellation);
            BatchResult result = BatchProgress.Show(
                terminal,
                (batch.Shard?.Of(campaign.Units) ?? campaign.Units).Count,
                tell => campaign.Run(batch with { OnCapture = tell }, cancellation));
            Print(terminal, result, campaign.Report(), folder);
            return result;
        });
    }

    /// <summary>The pairs of this run. The table and the page have those of all shards.</summary>
    private static void Print(Terminal terminal, BatchResult result, CampaignReport report, string folder)
    {
        HashSet<string> leads = [.. result.Captures.Select(capture => capture.Input)];
        List<PairRow> pairs = report.Pairs.FindAll(row => leads.Contains(row.Lead));
        string table = Path.Combine(folder, CampaignReport.TableFile);
        int alone = report.Alone.Count(row => !row.HasFailed);
        JsonObject json = BatchProgress.Totals(result, folder);
        json["format_version"] = FormatVersion;
        json["table"] = table;
        json["pairs"] = Json.Array(pairs, row => row.ToJson());
        json["unpaired"] = Json.Array(report.Alone, row => row.ToJson());
        terminal.WithRows(json["pairs"]).Result(
            json,
            pairs.Count == 0 ? [] : pairs.Select(Cells).Prepend(["kind", "reference", "other", "expected", "spectral gain"]),
            [["Without a partner", Invariant($"{alone}")], ["Table", table], ["Report", result.Report!]]);
    }

    private static string[] Cells(PairRow row) =>
    [
        row.Kind, row.Names[0], row.Other,
        double.IsNaN(row.Gains.Expected) ? "-" : Invariant($"{row.Gains.Expected:F2}"),
        row.Error is null ? $"{row.Gains.Spectral}" : "failed",
    ];
}
