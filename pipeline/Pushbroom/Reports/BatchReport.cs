using Pushbroom.Analysis.Gains;
using Pushbroom.Formats;
using Pushbroom.Planning;

namespace Pushbroom.Reports;

/// <summary>The report of an output folder. It is made from the captures' records alone, one at a time.</summary>
/// <param name="Index">The path of index.html.</param>
/// <param name="Table">The path of the same table as CSV.</param>
/// <param name="Captures">The number of rows.</param>
/// <param name="Failed">How many of them failed.</param>
internal sealed record BatchReport(string Index, string Table, int Captures, int Failed)
{
    private static readonly OwnFile IndexFile = OwnFile.Page("index.html", IndexPage.TitleStart);
    private static readonly OwnFile TableFile = OwnFile.Table("captures.csv", CaptureRow.CsvHeader);

    /// <summary>Says which files of others have the report's usual names.</summary>
    public static IEnumerable<Warning> Displaced(string folder) =>
        IndexFile.Displaced(folder).Concat(TableFile.Displaced(folder));

    /// <summary>A page is written if it is older than its summary, or on request. Null if there is no capture.</summary>
    public static BatchReport? Write(string folder, bool rewritesPages)
    {
        (string index, string table) = (IndexFile.NameIn(folder), TableFile.NameIn(folder));
        List<CaptureRow> rows =
            [.. CaptureFiles.AllIn(folder).Select(files => Visit(files, index, rewritesPages)).OfType<CaptureRow>()];
        if (rows.Count == 0)
        {
            return null;
        }

        rows = rows.Count > 1 ? WithJointManeuvers(rows) : rows;
        int failed = rows.Count(row => row.Error is not null);
        var report = new BatchReport(Path.Combine(folder, index), Path.Combine(folder, table), rows.Count, failed);
        Parallelism.Invoke(
            () => OutputFile.WriteText(report.Table, CsvText.Format(CaptureRow.CsvHeader, rows.Select(row => row.CsvCells()))),
            () => OutputFile.WriteText(report.Index, IndexPage.Of(folder, rows, table)));
        return report;
    }

    /// <summary>The other captures of a pass tell a look from a strip of a wide swath better than one capture does.</summary>
    private static List<CaptureRow> WithJointManeuvers(List<CaptureRow> rows)
    {
        var maneuvers = new Queue<CaptureMode>(new Pairing([.. rows.Select(row => row.Viewing).OfType<Viewing>()]).Maneuvers);
        return rows.ConvertAll(row =>
            row.Viewing is { } alone ? row with { Viewing = alone with { Maneuver = maneuvers.Dequeue() } } : row);
    }

    private static CaptureRow? Visit(CaptureFiles files, string indexFile, bool rewritesPage)
    {
        CaptureRow? row;
        string? page = null;
        try
        {
            CaptureRecord? failure = CaptureRecord.ReadFailure(files);
            CaptureRecord? summary = failure is null
                ? CaptureRecord.ReadSummary(files)
                : CaptureRecord.IfSound(CaptureRecord.ReadSummary, files);
            row = summary is null ? null : CaptureRow.Of(files, summary);
            if (summary is not null && (rewritesPage || Written(files[files.Page]) <= Written(files[files.Summary])))
            {
                page = CapturePage.Of(row!, summary, indexFile);
            }

            if (failure is not null)
            {
                string kept = row is null ? "" : " The products shown are those of an earlier run.";
                row = (row ?? new CaptureRow(files, failure.Input)) with { Error = failure.Error + kept };
            }
        }
        catch (BadFileException error)
        {
            return new CaptureRow(files, "") { Error = error.Message };
        }

        if (page is not null)
        {
            OutputFile.WriteText(files[files.Page], page);
        }

        return row;
    }

    /// <summary>A file that is missing was written in 1601.</summary>
    private static DateTime Written(string path) => File.GetLastWriteTimeUtc(path);
}
