using System.Text.Json.Nodes;
using Pushbroom.Batch;
using Pushbroom.Reports;

namespace Pushbroom.Cli.Commands;

internal sealed class ReportCommand() : CliCommand("report", "Rebuild the pages and the CSV table of a folder of products.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> folder = syntax.Argument("DIR", "The output folder of one or more runs of process.");
        return terminal =>
        {
            BatchReport report = BatchProcessor.Rebuild(folder());
            terminal.Warn(BatchReport.Displaced(folder()));
            var json = new JsonObject
            {
                ["report"] = report.Index,
                ["table"] = report.Table,
                ["captures"] = report.Captures,
                ["failed"] = report.Failed,
            };
            string counts = Invariant($"{report.Captures}, of which {report.Failed} failed");
            return terminal.Result(json, [["Captures", counts], ["Report", report.Index], ["Table", report.Table]]);
        };
    }
}
