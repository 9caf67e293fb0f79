using System.Text.Json;
using Pushbroom.Formats;
using static Pushbroom.Reports.CaptureRow;

namespace Pushbroom.Reports;

/// <summary>The page of one capture, made from its summary.</summary>
internal static class CapturePage
{
    private const string ToFolder = "../";

    public static string Of(CaptureRow row, CaptureRecord summary, string indexFile)
    {
        HtmlPage page = new HtmlPage(row.Files.Name, row.Input).MarkSimulated(row.IsSimulated);
        IEnumerable<string> files = summary.Outputs.Select(output => output.File).Append(row.Files.Summary);
        page.Links([("← All captures", ToFolder + indexFile), .. files.Select(file => (file, ToFolder + file))]);
        AddResults(page, row, summary, ToFolder);

        JsonSource options = summary.Json["options"];
        page.Heading("How it was made").Table(
            ["Option", "Value"],
            [
                ["software", summary.Json["software"].Text()],
                ["stages", Words(summary.Json["stages"])],
                .. options.Keys().Where(key => key != "stages").Select(key => (string[])[key, Words(options.Find(key))]),
            ]);
        return page.Heading("What it was made from")
            .Table(["File", "Bytes"], summary.InputFiles.Select(file => (string[])[file.Path, Invariant($"{file.Bytes:N0}")]))
            .ToString();
    }

    /// <summary>The figures, the warnings, the quicklook and the SNR curves. The path leads from the page to them.</summary>
    public static void AddResults(HtmlPage page, CaptureRow row, CaptureRecord summary, string toFolder)
    {
        JsonSource json = summary.Json;
        page.Facts(Facts(row, json).Where(fact => fact[1].Length > 0).Select(fact => (fact[0], fact[1])));
        page.Warnings(row.Warnings);
        ImageFrame? frame = Numbers(json["quicklook"].Find("snr_frame")) is [var left, var top, var width, var height]
            ? new ImageFrame(left, top, width, height)
            : null;
        string caption = Numbers(json.Find("snr")?["region"]) is [var line0, var line1, var sample0, var sample1]
            ? Invariant($"The SNR was measured before any binning, in the input's region {line0}:{line1},{sample0}:{sample1}")
                + (frame is null ? ", outside this picture." : ", framed in yellow.")
            : "The quicklook.";
        if (Numbers(json["quicklook"].Find("scale")) is [var low, var high])
        {
            caption = Invariant($"The index runs from {low:G3} in purple to {high:G3} in yellow. {caption}");
        }

        page.Image(toFolder + row.Files.Quicklook, caption, frame);
        if (json["quicklook"].Find("explorer") is { } explorer)
        {
            ExplorerSection.Add(page, $"{toFolder}{CaptureFiles.ReportFolder}/{Path.GetFileName(explorer.Text())}");
        }

        if (json.Find("snr") is { } snr)
        {
            page.Markup($"<div class=\"plots\">{Curves(snr)}</div>");
        }

        AlignmentSections.AddCapture(page, row, toFolder);
    }

    private static string[][] Facts(CaptureRow row, JsonSource json) =>
    [
        ["Acquired (UTC)", row.Time],
        ["Centre", row.Place],
        ["Level", $"{row.Level} {json.Find("quantity")?.Text()}"],
        ["Lines × samples × bands", row.Size],
        ["GSD along × across", Figure(row.AlongGsdM, "0.# × ") + Figure(row.AcrossGsdM, "0.# m")],
        ["Area", Figure(row.AreaKm2, row.AreaKm2 < 10 ? "0.#### km²" : "#,0 km²")],
        ["Control-point error", Figure(json.Find("control_points")?.Find("cross_validated_error_m")?.Number(), "#,0 m")],
        ["Spatial SNR", Figure(row.SpatialSnr, "0.0")],
        ["Spectral SNR", Figure(row.SpectralSnr, "0.0")],
    ];

    private static string Curves(JsonSource snr)
    {
        double[] mean = Numbers(snr["mean"]);
        double[] bands = Numbers(snr.Find("wavelengths_nm"));
        string label = bands.Length > 0 ? "Wavelength (nm)" : "Band";
        bands = bands.Length > 0 ? bands : [.. Enumerable.Range(0, mean.Length).Select(band => (double)band)];
        var ratios = new BandChart("Signal-to-noise ratio", label, "SNR", bands);
        var signal = new BandChart("Mean signal in the region", label, snr.Find("units")?.Text() ?? "Value", bands);
        var spectral = new BandChart.Curve("Spectral: mean / noise", Numbers(snr["spectral"]));
        var spatial = new BandChart.Curve("Spatial: mean / deviation", Numbers(snr["spatial"]));
        return ratios.ToHtml(spectral, spatial) + signal.ToHtml(new BandChart.Curve(null, mean));
    }

    private static double[] Numbers(JsonSource? list) =>
        [.. list?.Items(item => item.Value.ValueKind == JsonValueKind.Null ? double.NaN : item.Number()) ?? []];

    private static string Words(JsonSource? json) => json is not { } value ? "" : value.Value.ValueKind switch
    {
        JsonValueKind.Array => string.Join("; ", value.Items(item => Words(item))),
        JsonValueKind.String => value.Text(),
        _ => value.Value.GetRawText(),
    };
}
