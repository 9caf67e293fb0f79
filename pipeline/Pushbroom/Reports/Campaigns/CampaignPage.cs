using Pushbroom.Analysis;
using Pushbroom.Analysis.Gains;
using static Pushbroom.Reports.HtmlPage;

namespace Pushbroom.Reports;

/// <summary>The page of <c>gains</c>.</summary>
internal static class CampaignPage
{
    private const int Grey = 6;

    private static readonly string[] Kinds = ["slew", "multi-angle"];

    private static readonly string[] PairColumns =
        ["Pair", "Kind", "Acquired (UTC)", "Expected", "Spectral gain", "Spatial gain"];

    public static string Of(string folder, CampaignReport report)
    {
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        List<PairRow> measured = report.Pairs.FindAll(row => double.IsFinite(row.Gains.Spectral.Value));
        int failed = report.Pairs.Count(row => row.Error is not null) + report.Alone.Count(row => row.HasFailed);
        HtmlPage page = new HtmlPage($"Gains in {name}", "Every slew against its best baseline, and every multi-angle set.")
            .MarkSimulated(report.IsSimulated, "Some or all of the captures are made up.")
            .Facts(
                ("Pairs measured", Invariant($"{measured.Count} of {report.Pairs.Count}")),
                ("Captures without a partner", Invariant($"{report.Alone.Count(row => !row.HasFailed)}")),
                ("Failed", Invariant($"{failed}")));
        if (measured.Count > 0)
        {
            page.Plots(
                Scatter("Spectral", measured, row => row.Gains.Spectral), Scatter("Spatial", measured, row => row.Gains.Spatial));
        }

        if (report.Pairs.Count > 0)
        {
            string header = string.Concat(PairColumns.Select(column => $"<th>{column}</th>"));
            page.Heading("Pairs")
                .Markup($"<div class=\"scroll\"><table><thead><tr>{header}</tr></thead><tbody>")
                .Markup(string.Concat(report.Pairs.Select(Row)) + "</tbody></table></div>")
                .Paragraph("Expected is the root of the lines binned, or of the exposure stacked. The intervals are 95%.");
        }

        if (report.Alone.Count > 0)
        {
            page.Heading("Without a partner")
                .Table(["Capture", "Maneuver", "Acquired (UTC)", "View angle", "Why"], report.Alone.Select(Cells));
        }

        return page.Links(("The table as CSV", CampaignReport.TableFile)).ToString();
    }

    private static string[] Cells(LoneRow row) =>
        [row.Name, row.Maneuver ?? "", Time(row.Viewing), CaptureRow.Figure(row.Viewing?.ViewAngleDeg, "0.0°"), row.Reason];

    private static string Time(Viewing? viewing) =>
        viewing is null ? "" : Invariant($"{viewing.Start.ToDateTime():yyyy-MM-dd HH:mm}");

    private static Plot Scatter(string which, List<PairRow> rows, Func<PairRow, GainFigure> gain)
    {
        double[] ends = [1, 0.2 + rows.Max(row => row.Gains.Expected)];
        Plot plot = new Plot($"{which} gain, with its 95% interval", "Expected gain", "Measured gain")
            .Curve("As expected", ends, ends, Stroke.Dashed, Grey);
        foreach (IGrouping<string, PairRow> kind in rows.GroupBy(row => row.Kind))
        {
            int colour = Array.IndexOf(Kinds, kind.Key);
            double[] barX = [.. kind.SelectMany(row => Enumerable.Repeat(row.Gains.Expected, 3))];
            double[] barY = [.. kind.SelectMany(row => (double[])[gain(row).Low, gain(row).High, double.NaN])];
            double[] expected = [.. kind.Select(row => row.Gains.Expected)];
            plot.Curve(null, barX, barY, Stroke.Solid, colour)
                .Curve(kind.Key, expected, [.. kind.Select(row => gain(row).Value)], Stroke.Dots, colour);
        }

        return plot;
    }

    private static string Row(PairRow row)
    {
        string names = Escape($"{row.Other} on {row.Names[0]}");
        string title = row.Page is null ? names : $"<a href=\"{Url(row.Page)}\">{names}</a>";
        string[] figures = [Invariant($"{row.Gains.Expected:F2}"), $"{row.Gains.Spectral}", $"{row.Gains.Spatial}"];
        string results = row switch
        {
            { Error: { } error } => $"<td colspan=\"3\"><p class=\"error\">{Escape(error)}</p></td>",
            { Figures: null } => "<td colspan=\"3\">Waiting for its shard.</td>",
            { Gains.Expected: double.NaN } => "<td colspan=\"3\">No gain could be measured.</td>",
            _ => string.Concat(figures.Select(figure => $"<td>{figure}</td>")),
        };
        string notes = IndexPage.Folded(row.Warnings.Texts());
        return $"<tr><td><b>{title}</b>{notes}</td><td>{row.Kind}</td><td>{Time(row.Viewing)}</td>{results}</tr>\n";
    }
}
