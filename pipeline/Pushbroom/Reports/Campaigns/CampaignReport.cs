using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Analysis.Gains;
using Pushbroom.Formats;

namespace Pushbroom.Reports;

/// <summary>A slew with its baseline, or a multi-angle set.</summary>
/// <param name="Kind"><c>slew</c> or <c>multi-angle</c>.</param>
/// <param name="Names">The baseline or the earliest look first.</param>
/// <param name="Viewing">That of the slew, or of the earliest look.</param>
internal sealed record PairRow(string Kind, string[] Names, Viewing Viewing)
{
    /// <summary>The captures' full paths, in the order of the names.</summary>
    public required string[] Inputs { get; init; }

    /// <summary>The path by which a batch's result knows it.</summary>
    public required string Lead { get; init; }

    /// <summary>Null if it failed, or is another shard's and not yet done.</summary>
    public PairFigures? Figures { get; init; }

    /// <summary>Its own report, relative to the output folder.</summary>
    public string? Page { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    public string? Error { get; init; }

    public string Other => string.Join(" + ", Names[1..]);

    public string Status => Error is not null ? "failed" : Figures is null ? "waiting" : Warnings.Count > 0 ? "warning" : "ok";

    public PairFigures Gains => Figures ?? new PairFigures(0, null);

    public JsonObject ToJson() => new JsonObject
    {
        ["kind"] = Kind,
        ["reference"] = Names[0],
        ["other"] = Other,
        ["inputs"] = Json.Strings(Inputs),
        ["bin_lines"] = Figures?.BinLines,
        ["expected"] = Json.Number(Gains.Expected),
        ["spectral"] = Json.Number(Gains.Spectral.Value),
        ["spectral_interval"] = Json.Numbers(Gains.Spectral.Low, Gains.Spectral.High),
        ["spatial"] = Json.Number(Gains.Spatial.Value),
        ["spatial_interval"] = Json.Numbers(Gains.Spatial.Low, Gains.Spatial.High),
        ["report"] = Page,
        ["error"] = Error,
    }.WithWarnings(Warnings);
}

/// <summary>A capture that found no partner, and why.</summary>
internal sealed record LoneRow(string Name, string Input, string? Maneuver, Viewing? Viewing, string Reason)
{
    /// <summary>Whether it did not even open.</summary>
    public bool HasFailed { get; init; }

    public JsonObject ToJson() => new()
    {
        ["name"] = Name,
        ["input"] = Input,
        ["maneuver"] = Maneuver,
        ["view_angle_deg"] = Json.Number(Viewing?.ViewAngleDeg),
        ["reason"] = Reason,
    };
}

/// <summary>The gains of a whole folder, as one table and one page.</summary>
internal sealed record CampaignReport(List<PairRow> Pairs, List<LoneRow> Alone, bool IsSimulated)
{
    public const string PageFile = "gains.html";
    public const string TableFile = "gains.csv";
    public const string PairsFolder = "pairs";

    private static readonly string[] CsvHeader =
    [
        "kind", "reference", "other", "status", "acquired", "view_angle_deg", "bin_lines", "expected", "spectral", "spectral_low",
        "spectral_high", "spatial", "spatial_low", "spatial_high", "report", "note",
    ];

    /// <summary>Refuses, before any work, a folder in which someone else's file has the page's or the table's name.</summary>
    public static void ThrowIfTaken(string folder)
    {
        OwnFile.Page(PageFile, "Gains in ").ThrowIfTaken(folder);
        OwnFile.Table(TableFile, CsvHeader).ThrowIfTaken(folder);
    }

    /// <summary>Returns the page's path.</summary>
    public string Write(string folder)
    {
        string page = Path.Combine(folder, PageFile);
        string table = CsvText.Format(CsvHeader, [.. Pairs.Select(Cells), .. Alone.Select(Cells)]);
        OutputFile.WriteText(Path.Combine(folder, TableFile), table);
        OutputFile.WriteText(page, CampaignPage.Of(folder, this));
        return page;
    }

    private static object?[] Cells(PairRow row)
    {
        static object?[] Three(GainFigure gain) => [Math.Round(gain.Value, 4), Math.Round(gain.Low, 4), Math.Round(gain.High, 4)];
        return
        [
            row.Kind, row.Names[0], row.Other, row.Status, .. Cells(row.Viewing), row.Figures?.BinLines,
            Math.Round(row.Gains.Expected, 4), .. Three(row.Gains.Spectral), .. Three(row.Gains.Spatial), row.Page,
            row.Error ?? string.Join(" | ", row.Warnings.Texts()),
        ];
    }

    /// <summary>Its kind is left empty, so that a filter on the kind gives pairs only.</summary>
    private static object?[] Cells(LoneRow row)
    {
        object?[] known = [null, row.Name, null, row.HasFailed ? "failed" : "no partner", .. Cells(row.Viewing)];
        string note = row.Maneuver is null ? row.Reason : $"{row.Maneuver}: {row.Reason}";
        return [.. known, .. new object?[CsvHeader.Length - known.Length - 1], note];
    }

    private static object?[] Cells(Viewing? viewing) =>
        [viewing?.Start.ToString(), Math.Round(viewing?.ViewAngleDeg ?? double.NaN, 2)];
}
