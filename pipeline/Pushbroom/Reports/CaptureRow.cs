using System.Globalization;
using System.Text.Json;
using Pushbroom.Analysis.Gains;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Reports;

/// <summary>What the table of a batch shows of one capture.</summary>
internal sealed record CaptureRow(CaptureFiles Files, string Input)
{
    public static readonly string[] CsvHeader =
    [
        "name", "status", "input", "product", "level", "acquired", "lat", "lon", "lines", "samples", "bands", "mean_gsd_m",
        "across_gsd_m", "area_km2", "spatial_snr", "spectral_snr", "warnings", "error", "aligned", "moved_m", "roll_deg",
        "pitch_deg", "yaw_deg", "matches", "alignment_error_m", "maneuver", "view_angle_deg",
    ];

    public string? Error { get; init; }

    /// <summary>The cube's file, or null if the capture has no summary.</summary>
    public string? Product { get; init; }

    public string? Level { get; init; }

    public bool IsSimulated { get; init; }

    public string? Acquired { get; init; }

    public double? LatitudeDeg { get; init; }

    public double? LongitudeDeg { get; init; }

    public double? Lines { get; init; }

    public double? Samples { get; init; }

    public double? Bands { get; init; }

    public double? AlongGsdM { get; init; }

    public double? AcrossGsdM { get; init; }

    public double? AreaKm2 { get; init; }

    public double? SpatialSnr { get; init; }

    public double? SpectralSnr { get; init; }

    public string? Instrument { get; init; }

    /// <summary>Null unless alignment was asked for.</summary>
    public AlignmentResult? Alignment { get; init; }

    /// <summary>Null without telemetry, and in the first release's summaries.</summary>
    public Viewing? Viewing { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The footprint as <c>lon,lat lon,lat</c>, or nothing.</summary>
    public string Outline { get; init; } = "";

    public string Status => Error is not null ? "failed" : Warnings.Count > 0 ? "warning" : "ok";

    public string Size => Lines is null ? "" : Invariant($"{Lines} × {Samples} × {Bands}");

    public string Place => LatitudeDeg is { } north && LongitudeDeg is { } east
        ? Invariant($"{Math.Abs(north):F2}° {(north < 0 ? "S" : "N")}, {Math.Abs(east):F2}° {(east < 0 ? "W" : "E")}")
        : "";

    /// <summary>The time to the second, for people.</summary>
    public string Time => Acquired is { Length: >= 19 } time ? time[..19].Replace('T', ' ') : Acquired ?? "";

    public static string Figure(double? value, string format) => value?.ToString(format, CultureInfo.InvariantCulture) ?? "";

    public static CaptureRow Of(CaptureFiles files, CaptureRecord summary)
    {
        JsonSource json = summary.Json;
        return new CaptureRow(files, summary.Input)
        {
            Product = summary.Outputs is [var cube, ..] ? cube.File : throw json["outputs"].Fault("names no product of its own"),
            Level = json["level"].Text(),
            IsSimulated = json.Find("simulated")?.Value.ValueKind == JsonValueKind.True,
            Acquired = json.Find("acquired")?.Text(),
            LatitudeDeg = json.Find("centre")?["lat"].Number(),
            LongitudeDeg = json.Find("centre")?["lon"].Number(),
            Lines = json["lines"].Number(),
            Samples = json["samples"].Number(),
            Bands = json["bands"].Number(),
            AlongGsdM = json.Find("mean_gsd_m")?.Number(),
            AcrossGsdM = json.Find("across_gsd_m")?.Number(),
            AreaKm2 = json.Find("area_km2")?.Number(),
            SpatialSnr = json.Find("snr")?.Find("median_spatial")?.Number(),
            SpectralSnr = json.Find("snr")?.Find("median_spectral")?.Number(),
            Instrument = json.Find("instrument")?.Text(),
            Alignment = json.Find("alignment") is { } alignment ? AlignmentJson.Read(alignment) : null,
            Viewing = ViewingOf(json),
            Warnings = summary.Warnings.Texts(),
            Outline = string.Join(' ', json.Find("outline")?.Items(Point) ?? []),
        };
    }

    public object?[] CsvCells() =>
    [
        Files.Name, Status, Input, Product, Level, Acquired, Rounded(LatitudeDeg, 5), Rounded(LongitudeDeg, 5), Lines, Samples,
        Bands, Rounded(AlongGsdM, 2), Rounded(AcrossGsdM, 2), Rounded(AreaKm2, 3), Rounded(SpatialSnr, 2),
        Rounded(SpectralSnr, 2), string.Join(" | ", Warnings), Error,
        Alignment is null ? null : Alignment.IsAligned ? "true" : "false", Rounded(Alignment?.ShiftM, 0),
        Rounded(Alignment?.AttitudeCorrection?.RollDeg, 4), Rounded(Alignment?.AttitudeCorrection?.PitchDeg, 4),
        Rounded(Alignment?.AttitudeCorrection?.YawDeg, 4), Alignment?.Matches, Rounded(Alignment?.CrossValidatedErrorM, 0),
        Viewing?.Maneuver.Name(), Rounded(Viewing?.ViewAngleDeg, 2),
    ];

    private static Viewing? ViewingOf(JsonSource json)
    {
        string? name = json.Find("maneuver")?.Text();
        CaptureMode[] named = Array.FindAll(Enum.GetValues<CaptureMode>(), mode => mode.Name() == name);
        static GeodeticPoint Corner(JsonSource pair) =>
            pair.Items(part => part.Number()) is [var east, var north] ? new(north, east) : throw pair.Fault("is not a place");

        return named is [var maneuver] && json.Find("acquired") is { } start && json["outline"].Items(Corner) is [_, ..] outline
            ? new Viewing(maneuver, start.Time(), json["view_angle_deg"].Number(), outline)
            {
                LinesPerSecond = json.Find("fps")?.Number(),
            }
            : null;
    }

    private static double? Rounded(double? value, int decimals) => value is { } number ? Math.Round(number, decimals) : null;

    private static string Point(JsonSource pair) => string.Join(',', pair.Items(part => Figure(part.Number(), "0.####")));
}
