using Pushbroom.Formats;
using Pushbroom.Geometry;
using static Pushbroom.Reports.CaptureRow;

namespace Pushbroom.Reports;

/// <summary>What the pages of a capture and of a batch tell of alignment.</summary>
internal static class AlignmentSections
{
    private const int MostRowsOpen = 20;

    private static readonly string[] Columns =
        ["Capture", "Aligned", "Roll (°)", "Pitch (°)", "Yaw (°)", "Moved (m)", "Matches", "Cross-validated error (m)"];

    /// <summary>The figures, and the shoreline over the quicklook. The path leads from the page to the output folder.</summary>
    public static void AddCapture(HtmlPage page, CaptureRow row, string toFolder)
    {
        if (row.Alignment is not { } result)
        {
            return;
        }

        page.Heading("Alignment").Paragraph($"The capture was {result.Summary}.");
        (string Label, EulerAngles? Angles)[] turns =
            [("Roll, pitch, yaw", result.AttitudeCorrection), ("Drift from first line to last", result.Drift)];
        page.Facts(turns.Where(turn => turn.Angles is not null).Select(turn => (turn.Label, Degrees(turn.Angles!.Value))));

        CaptureFiles files = row.Files;
        bool isUsersShore = VectorFile.Recognises(result.Reference);
        string credit = isUsersShore ? "" : $" {Shoreline.Credit}.";
        string before = result.IsAligned ? "Before: the shoreline" : "The shoreline,";
        (string File, string Caption)[] overlays =
        [
            (files.ShoreBefore, $"{before} where the telemetry put it."),
            (files.ShoreAfter, "After: the shoreline where the product puts it."),
        ];
        foreach ((string file, string caption) in overlays.Where(overlay => File.Exists(files[overlay.File])))
        {
            page.Overlaid(toFolder + files.Quicklook, toFolder + file, caption + credit);
        }
    }

    /// <summary>Every capture's correction, and their median for each instrument.</summary>
    public static void AddBatch(HtmlPage page, List<CaptureRow> rows)
    {
        List<CaptureRow> tried = rows.FindAll(row => row.Alignment is not null);
        if (tried.Count == 0)
        {
            return;
        }

        page.Heading("Attitude corrections");
        var plot = new Plot("The boresight that each capture asks for", "Roll (°)", "Pitch (°)") { HasEqualScales = true };
        List<CaptureRow> turned = tried.FindAll(row => row.Alignment!.Boresight is not null);
        foreach (IGrouping<string?, CaptureRow> instrument in turned.GroupBy(row => row.Instrument))
        {
            EulerAngles[] mountings = [.. instrument.Select(row => row.Alignment!.Boresight!.Value)];
            EulerAngles median = Median(mountings);
            page.Markup(Advice(instrument.Key, mountings, median));
            double[] rolls = Array.ConvertAll(mountings, angles => angles.RollDeg);
            plot.Curve(instrument.Key ?? "Captures", rolls, Array.ConvertAll(mountings, angles => angles.PitchDeg), Stroke.Dots);
            plot.Curve($"Median {instrument.Key}".Trim(), [median.RollDeg], [median.PitchDeg], Stroke.Dots);
        }

        if (turned.Count > 1)
        {
            page.Plots(plot);
        }

        page.Markup($"<details{(tried.Count <= MostRowsOpen ? " open" : "")}><summary>Each capture</summary>")
            .Table(Columns, tried.Select(Cells))
            .Markup("</details>");
    }

    private static EulerAngles Median(EulerAngles[] all)
    {
        double Of(Converter<EulerAngles, double> axis) => Statistics.Median(Array.ConvertAll(all, axis));
        return new EulerAngles(Of(angles => angles.RollDeg), Of(angles => angles.PitchDeg), Of(angles => angles.YawDeg));
    }

    private static string Advice(string? instrument, EulerAngles[] mountings, EulerAngles median)
    {
        string flag = Invariant($"--boresight={median.RollDeg:F3},{median.PitchDeg:F3},{median.YawDeg:F3}");
        string captures = Invariant($"{mountings.Length} aligned {instrument}").Trim() + " capture";
        double MeanDegFrom(EulerAngles centre) =>
            mountings.Average(angles => double.Hypot(angles.RollDeg - centre.RollDeg, angles.PitchDeg - centre.PitchDeg));
        (double withDeg, double withoutDeg) = (MeanDegFrom(median), MeanDegFrom(default));
        string worth = mountings.Length < 3
            ? "So few cannot tell a lasting error from a passing one."
            : Invariant($"It would leave these {withDeg:F2}° off on average, against {withoutDeg:F2}° without it.");
        captures = HtmlPage.Escape(captures) + (mountings.Length == 1 ? "" : "s");
        return $"<p>For captures with no coast, the median of {captures} is <code>{flag}</code>. {worth}</p>";
    }

    private static string[] Cells(CaptureRow row)
    {
        AlignmentResult result = row.Alignment!;
        return
        [
            row.Files.Name,
            result.IsAligned ? "yes" : $"no: {result.Reason}",
            Figure(result.AttitudeCorrection?.RollDeg, "0.000"),
            Figure(result.AttitudeCorrection?.PitchDeg, "0.000"),
            Figure(result.AttitudeCorrection?.YawDeg, "0.000"),
            Figure(result.ShiftM, "#,0"),
            Figure(result.IsAligned ? result.Matches : null, "0"),
            Figure(result.CrossValidatedErrorM, "#,0"),
        ];
    }

    private static string Degrees(EulerAngles angles) =>
        Invariant($"{angles.RollDeg:F3}°, {angles.PitchDeg:F3}°, {angles.YawDeg:F3}°");
}
