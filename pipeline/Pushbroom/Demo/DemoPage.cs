using Pushbroom.Analysis;
using Pushbroom.Formats;
using Pushbroom.Mapping;
using Pushbroom.Planning;
using Pushbroom.Reports;

namespace Pushbroom.Demo;

/// <summary>The demo's last page: the figures beside the papers', and a picture and links for each maneuver.</summary>
internal sealed class DemoPage(DemoResult demo)
{
    private readonly HtmlPage page = new(
        "What an agile satellite gains", "Four maneuvers over one coast, planned, simulated, processed and measured.");

    public string Render()
    {
        page.Markup($"<style>{HtmlPage.Resource("demo.css")}</style>")
            .Markup(Invariant($"<p class=\"simulated\"><b>Simulated</b> Satellite and scene are made up (seed {demo.Seed}). ")
                + "Only the published figures come from real captures.</p>")
            .Warnings(demo.Warnings);
        page.Heading("Measured here, and in orbit");
        Columns(Figures, Baseline);
        Slew();
        Stack();
        WideSwath();
        page.Heading("With your own captures")
            .Paragraph("Each step above is one command. In this folder:")
            .Markup($"<pre>{HtmlPage.Escape(Commands)}</pre>");
        return page.ToString();
    }

    private const string Commands = """
        pushbroom simulate plans/slew -o again --seed 2
        pushbroom process captures --calibration calibration --keep-bits 10 -o products
        pushbroom attitude captures/slew-l1a.nc --plan plans/slew
        pushbroom gain captures/baseline-l1a.nc captures/slew-l1a.nc --calibration calibration -o gain
        pushbroom stack captures/multi-angle-?-l1a.nc --calibration calibration -o stack
        pushbroom mosaic captures/wide-swath-?-l1a.nc --calibration calibration --resolution 100 -o mosaic/wide-swath.tif
        """;

    private static string PlanPage(CaptureMode mode) => $"plans/{mode.Name()}/index.html";

    private static Plot SnrPlot(GainResult gain, string before, string after)
    {
        IReadOnlyList<double> axis = SnrPlots.BandAxis(gain.Baseline);
        return new Plot("Spectral SNR on uniform ground", SnrPlots.BandLabel(gain.Baseline), "SNR") { StartsAtZero = true }
            .Curve(after, axis, gain.Candidate.Spectral)
            .Curve(before, axis, gain.Baseline.Spectral, Stroke.Dashed);
    }

    private void Figures()
    {
        page.Markup("<div class=\"figures\">")
            .Table(["", "Simulated", "Expected", "HYPSO-1"], demo.Figures.Select(figure => figure.Cells()))
            .Paragraph(
                "Expected: the square root of the lines or captures averaged, and the planned GSD and swath. "
                + "HYPSO-1: gains and swath from Langer et al. (2024), GSD from Kristiansen et al. (2023), "
                + "on other passes over real ground. The definition of spectral SNR is our own.")
            .Markup("</div>");
    }

    private void Baseline()
    {
        ScanFigures scan = demo.Baseline.Plan.ScanFigures[0];
        string caption = Invariant($"The baseline: one scan at a fixed attitude, {scan.LengthKm:F0} by {scan.SwathKm:F0} km.");
        page.Image(Quicklook(demo.Baseline.Plan), caption).Links(
            ("Baseline plan", PlanPage(CaptureMode.Baseline)),
            ("As flown", Relative(demo.Baseline.Page)),
            ("All six captures, processed", Relative(demo.Products.Report!)));
    }

    private void Slew()
    {
        double pitchDeg = demo.Slew.Plan.Figures["start_pitch_deg"];
        page.Heading(Invariant($"Slew: {demo.Gain.Spectral.Value:F2} times the SNR")).Paragraph(
            Invariant($"The satellite pitches from {pitchDeg:F1}° ahead to {pitchDeg:F1}° back, which lays ")
            + Invariant($"{demo.Gain.BinLines} lines where the baseline has one. Averaging them lowers the noise. ")
            + Invariant($"It held its plan to {demo.Slew.Flown.RmsErrorDeg:F3}° RMS."));
        Columns(
            () => page.Image(Quicklook(demo.Slew.Plan), Invariant($"A line every {demo.Slew.Flown.MeanGsdM:F0} m.")),
            () => page.Plots(SnrPlot(demo.Gain, "Baseline", Invariant($"Slew, binned by {demo.Gain.BinLines}"))));
        page.Links(
            ("Gain report", Relative(demo.GainPage)),
            ("Slew plan", PlanPage(CaptureMode.Slew)),
            ("As flown", Relative(demo.Slew.Page)));
    }

    private void Stack()
    {
        GainResult? gain = demo.Stack.Gain;
        page.Heading(gain is null ? "Two angles" : Invariant($"Two angles: {gain.Spectral.Value:F2} times the SNR")).Paragraph(
            "One scan looks ahead and one looks back, and the clouds move in between. "
            + Registered(demo.Stack.Others[0].Registration));
        Columns(
            () => page.Image(Relative(demo.StackPicture), "Both captures, registered and averaged."),
            () => page.Plots(gain is null ? [] : [SnrPlot(gain, "One capture", "Stack of two")]));
        page.Links(("Stack report", Relative(demo.StackPage)), ("Multi-angle plan", PlanPage(CaptureMode.MultiAngle)));
    }

    private void WideSwath()
    {
        MosaicResult map = demo.Map.Mosaic;
        double singleKm = demo.Map.Plan.ScanFigures.Average(scan => scan.SwathKm);
        page.Heading(Invariant($"Wide swath: {map.SwathKm:F0} km across"))
            .Paragraph(Invariant($"Two scans side by side, each {singleKm:F0} km wide, cover {map.AreaKm2:N0} km². ")
                + string.Concat(map.Seams.Select(seam => Registered(seam.Registration))))
            .Markup("<div class=\"map\">")
            .Image(Relative(demo.Map.Picture), Invariant($"North up, in cells of {map.ResolutionM} m ({map.CoordinateSystem})."))
            .Markup("</div>")
            .Links(("GeoTIFF", Relative(demo.Map.GeoTiff)), ("Wide-swath plan", PlanPage(CaptureMode.WideSwath)));
    }

    private static string Registered(RegistrationResult result) => result.FellBackOnTelemetry
        ? "They show too little to be matched, so they are placed by telemetry alone."
        : Invariant($"By telemetry they lay {result.ShiftM:F0} m apart; registered, they meet to {result.ResidualPx:F2} pixels.");

    private void Columns(Action left, Action right)
    {
        page.Markup("<div class=\"columns\"><div>");
        left();
        page.Markup("</div><div>");
        right();
        page.Markup("</div></div>");
    }

    private string Quicklook(Plan plan)
    {
        string input = $"{plan.Mode.Name()}-l1a.nc";
        string name = demo.Products.Captures.Single(capture => Path.GetFileName(capture.Input) == input).Name;
        var files = new CaptureFiles(Path.GetDirectoryName(demo.Products.Report)!, name);
        return Relative(files[files.Quicklook]);
    }

    private string Relative(string path) => Path.GetRelativePath(demo.Folder, path).Replace(Path.DirectorySeparatorChar, '/');
}
