using System.Text;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;
using static Pushbroom.Reports.CaptureRow;
using static Pushbroom.Reports.HtmlPage;

namespace Pushbroom.Reports;

/// <summary>The first page of a batch. The table is plain HTML; scripts sort and filter it, and draw the map from it.</summary>
internal static class IndexPage
{
    public const string TitleStart = "Captures in ";

    private static readonly string[] Columns =
    [
        "Capture", "Status", "Acquired (UTC)", "Centre", "Level", "Maneuver", "View angle", "GSD (m)", "Spatial SNR",
        "Spectral SNR",
    ];

    private static readonly string[] AlignmentColumns = ["Aligned by (m)", "Matches", "Error (m)"];

    public static string Of(string folder, List<CaptureRow> rows, string tableFile)
    {
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        var page = new HtmlPage(TitleStart + name);
        int simulated = rows.Count(row => row.IsSimulated);
        page.MarkSimulated(simulated > 0, Invariant($"Made-up captures: {simulated} of {rows.Count}."));

        // One capture needs no click to be seen.
        if (rows is [{ Error: null } only] && CaptureRecord.IfSound(CaptureRecord.ReadSummary, only.Files) is { } summary)
        {
            CapturePage.AddResults(page, only, summary, toFolder: "");
        }
        else
        {
            page.Facts(
                ("Captures", Invariant($"{rows.Count}")),
                ("With warnings", Invariant($"{rows.Count(row => row.Status == "warning")}")),
                ("Failed", Invariant($"{rows.Count(row => row.Status == "failed")}")));
        }

        if (rows.Exists(row => row.Outline.Length > 0))
        {
            page.Heading("Footprints").Markup(Map(rows));
        }

        AlignmentSections.AddBatch(page, rows);
        page.Heading("Table").Markup(Table(rows, tableFile));
        page.Paragraph(
            "GSD is the mean distance between lines. SNR is that of the median band, before any binning."
            + (ShowsAlignment(rows) ? " The error is cross-validated: measured on matches left out of the fit." : ""));
        return page.Markup($"<script>\n{Resource("table.js")}{Resource("map.js")}</script>").ToString();
    }

    /// <summary>Warnings in a table's cell, which open on a click.</summary>
    public static string Folded(IReadOnlyList<string> warnings)
    {
        string count = warnings.Count == 1 ? "1 warning" : Invariant($"{warnings.Count} warnings");
        string items = string.Concat(warnings.Select(warning => $"<p>{Escape(warning)}</p>"));
        return items.Length == 0 ? "" : $"<details><summary>{count}</summary>{items}</details>";
    }

    private static string Map(List<CaptureRow> rows) => $"""
        <figure class="map"><svg id="map" role="img" aria-label="Map of the footprints">
        <defs>{BatchShore.Of(Centres(rows))}</defs></svg>
        <div class="zoom"><button id="zoom-in" aria-label="Zoom in">+</button>
        <button id="zoom-out" aria-label="Zoom out">−</button>
        <button id="zoom-fit">Fit</button></div>
        <figcaption>Drag to move, and click a footprint for its page. {Shoreline.Credit}.</figcaption></figure>
        """;

    private static IEnumerable<GeodeticPoint> Centres(List<CaptureRow> rows) => rows
        .Where(row => row is { LatitudeDeg: >= -90 and <= 90, LongitudeDeg: >= -360 and <= 360 })
        .Select(row => new GeodeticPoint(row.LatitudeDeg!.Value, row.LongitudeDeg!.Value));

    private static string Table(List<CaptureRow> rows, string tableFile)
    {
        var html = new StringBuilder($"""
            <p class="tools"><input id="filter" type="search" placeholder="Filter by name, date or message" aria-label="Filter">
            <select id="status" aria-label="Status"><option value="">Any status</option><option>ok</option>
            <option>warning</option><option>failed</option></select>
            <span id="shown"></span><a href="{tableFile}">{tableFile}</a></p>
            <div class="scroll"><table id="captures"><thead><tr><th>Quicklook</th>
            """);
        bool showsAlignment = ShowsAlignment(rows);
        string[] columns = showsAlignment ? [.. Columns, .. AlignmentColumns] : Columns;
        html.AppendJoin("", columns.Select(column => $"<th><button>{column}</button></th>")).Append("</tr></thead><tbody>\n");
        foreach (CaptureRow row in rows)
        {
            html.Append(Row(row, showsAlignment));
        }

        return html.Append("</tbody></table></div>").ToString();
    }

    private static bool ShowsAlignment(List<CaptureRow> rows) => rows.Exists(row => row.Alignment is not null);

    private static string Row(CaptureRow row, bool showsAlignment)
    {
        CaptureFiles files = row.Files;
        string Linked(string html) => row.Product is null ? html : $"<a href=\"{Url(files.Page)}\">{html}</a>";
        int severity = row.Error is null ? row.Warnings.Count : int.MaxValue;
        string maneuver = row.Viewing?.Maneuver.Name() ?? "";
        string picture = File.Exists(files[files.Thumbnail]) ? files.Thumbnail : files.Quicklook;
        string[] cells =
        [
            $"<td>{(row.Product is null ? "" : Linked($"<img loading=\"lazy\" alt=\"\" src=\"{Url(picture)}\">"))}</td>",
            Cell(files.Name, $"<b title=\"{Escape(row.Input)}\">{Linked(Escape(files.Name))}</b>{Notes(row)}"),
            Cell(Invariant($"{severity}"), $"<span class=\"{row.Status}\">{row.Status}</span>"),
            Cell(row.Acquired ?? "", Escape(row.Time)),
            Cell(Figure(row.LatitudeDeg, "R"), row.Place),
            Cell(row.Level ?? "", Escape(row.Level ?? "")),
            Cell(maneuver, maneuver),
            Number(row.Viewing?.ViewAngleDeg, "0°"),
            Number(row.AlongGsdM, "0.0"),
            Number(row.SpatialSnr, "0.0"),
            Number(row.SpectralSnr, "0.0"),
        ];
        cells = showsAlignment ? [.. cells, .. AlignmentCells(row.Alignment)] : cells;

        // A capture with no products has no figures, and its error takes their room.
        cells = row.Product is null ? [.. cells[..3], $"<td colspan=\"{cells.Length - 3}\">{Error(row)}</td>"] : cells;
        return $"<tr data-status=\"{row.Status}\" data-outline=\"{row.Outline}\">{string.Concat(cells)}</tr>\n";
    }

    private static string[] AlignmentCells(AlignmentResult? result) => result is { IsAligned: true }
        ? [Number(result.ShiftM, "#,0"), Number(result.Matches, "0"), Number(result.CrossValidatedErrorM, "#,0")]
        : [Cell("", result is null ? "" : "no"), Cell("", ""), Cell("", "")];

    private static string Cell(string key, string html) => $"<td data-key=\"{Escape(key)}\">{html}</td>";

    private static string Number(double? value, string format) => Cell(Figure(value, "R"), Figure(value, format));

    private static string Error(CaptureRow row) => row.Error is null ? "" : $"<p class=\"error\">{Escape(row.Error)}</p>";

    private static string Notes(CaptureRow row) => (row.Product is null ? "" : Error(row)) + Folded(row.Warnings);
}
