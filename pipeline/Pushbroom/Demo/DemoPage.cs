using Pushbroom.Analysis;
using Pushbroom.Geometry;
using Pushbroom.Mapping;
using Pushbroom.Planning;
using Pushbroom.Reports;

namespace Pushbroom.Demo;

/// <summary>The demo's last page: the figures beside the papers', and a picture and links for each maneuver.</summary>
internal sealed class DemoPage(DemoResult demo)
{
    private const string Commands = """
        pushbroom passes --tle example.tle --target=63.8,8.7 --from 2024-06-14 --max-off-nadir 45 --min-sun 10
        pushbroom plan slew --tle example.tle --near 2024-06-14T10:30Z --target=63.8,8.7 --gain 2 -o mine/plan
        pushbroom simulate mine/plan --coast -o mine --seed 2
        pushbroom attitude mine/slew-l1a.nc --plan mine/plan -o mine/attitude
        pushbroom process captures --calibration calibration --align coast -o mine/products
        pushbroom gain captures/baseline-l1a.nc captures/slew-l1a.nc --calibration calibration -o mine/gain
        pushbroom stack captures/multi-angle-?-l1a.nc --calibration calibration --refine 2 -o mine/stack
        pushbroom gains captures --calibration calibration -o mine/gains
        pushbroom mosaic captures/wide-swath-?-l1a.nc --calibration calibration --resolution 100 -o mine/map.tif
        """;

    public const string Title = "What an agile satellite gains";

    private readonly HtmlPage page = new(Title, "Four maneuvers over one coast, planned, simulated, processed and measured.");

    public string Render()
    {
        page.Markup($"<style>{HtmlPage.Resource("demo.css")}</style>")
            .MarkSimulated(true, Invariant($"The satellite and its scene are made up (seed {demo.Seed}), on a real shoreline. ")
                + "Only HYPSO-1's published figures come from real captures.")
            .Paragraph(
                "A push-broom camera sees one line of the ground at a time, here in 120 bands, and the flight sweeps out the "
                + "image. A satellite that can turn may linger on a place, look at it twice, or scan beside its last strip. "
                + "That raises the signal-to-noise ratio (SNR), shortens the ground sampling distance (GSD) from line to line, "
                + "or widens the swath.")
            .Warnings(demo.Warnings.Texts())
            .Heading("Simulated here, and measured in orbit");
        Columns(Figures, Baseline);
        Alignment();
        Slew();
        Stack();
        WideSwath();
        page.Heading("Try it yourself")
            .Paragraph(
                "Each step is one command, and real captures take the same ones. Run them in this folder. "
                + "After “make run”, the program is ../bin/pushbroom.")
            .Markup($"<pre>{HtmlPage.Escape(Commands)}</pre>");
        Sources();
        return page.ToString();
    }

    private static string PlanPage(CaptureMode mode) => $"plans/{mode.Name()}/index.html";

    private static Plot SnrPlot(GainResult gain, string before, string after)
    {
        IReadOnlyList<double> axis = SnrPlots.BandAxis(gain.Baseline);
        return new Plot("Spectral SNR on uniform ground", SnrPlots.BandLabel(gain.Baseline), "SNR") { StartsAtZero = true }
            .Curve(after, axis, gain.Candidate.Spectral)
            .Curve(before, axis, gain.Baseline.Spectral, Stroke.Dashed);
    }

    private void Figures() => page
        .Markup("<div class=\"figures\">")
        .Table(["", "Simulated", "Expected", "HYPSO-1"], demo.Figures.Select(figure => figure.Cells()))
        .Paragraph(
            "Simulated: measured on the simulated files. Expected: the square root of the lines or captures averaged, and the "
            + "planned GSD and swath. HYPSO-1: as published, from other passes over real ground.")
        .Markup("</div>");

    private void Baseline()
    {
        ScanFigures scan = demo.Baseline.Plan.ScanFigures[0];
        string caption = Invariant($"The baseline: one scan at a fixed attitude, {scan.LengthKm:F0} by {scan.SwathKm:F0} km. ")
            + "The slew's gain is measured in the frame.";
        page.Image(Relative(demo.Comparison.Picture), caption, demo.Comparison.Frame).Links(
            ("Baseline plan", PlanPage(CaptureMode.Baseline)),
            ("As flown", Relative(demo.Baseline.Page)),
            ("All six captures, processed", Relative(demo.Products.Report!)));
    }

    private void Alignment()
    {
        DemoAlignment[] aligned = Array.FindAll(demo.Alignments, capture => capture.Result.IsAligned);
        if (aligned.MaxBy(capture => capture.Result.Matches) is not { Files: var files } shown)
        {
            page.Heading("On the coast").Paragraph("No capture showed enough of the coast to be aligned on it.");
            return;
        }

        page.Heading(Invariant($"On the coast: from {shown.BeforeM:F0} m off to {shown.AfterM:F0} m")).Paragraph(
            "A satellite knows its attitude only roughly. --align coast matches each picture to the built-in shoreline, and "
            + Invariant($"turns the camera until they agree. It aligned {aligned.Length} of {demo.Alignments.Length} captures; ")
            + Invariant($"this is {files.Name}, which has the most matches. Distances are from the simulator's truth. The scene ")
            + "was drawn from that same shoreline, so real captures fit less closely.");
        void Overlay(string shore, string caption) =>
            page.Overlaid(Relative(files[files.Quicklook]), Relative(files[shore]), caption);
        Columns(
            () => Overlay(files.ShoreBefore, "Before: the shoreline where the telemetry puts it."),
            () => Overlay(files.ShoreAfter, $"After. {Shoreline.Credit}."));
        page.Links(("This capture", Relative(files[files.Page])), ("All corrections", Relative(demo.Products.Report!)));
    }

    private void Slew()
    {
        double pitchDeg = demo.Slew.Plan.Figures["start_pitch_deg"];
        (double slewS, double baselineS) = (demo.Slew.Plan.Scans[0].DurationS, demo.Baseline.Plan.Scans[0].DurationS);
        page.Heading(Invariant($"Slew: {demo.Gain.Spectral.Value:F2} times the SNR")).Paragraph(
            Invariant($"The satellite pitches from {pitchDeg:F1}° ahead to {pitchDeg:F1}° back, which lays ")
            + Invariant($"{demo.Gain.BinLines} lines where the baseline has one. Averaging them lowers the noise. ")
            + Invariant($"The price is time: {slewS:F0} s for the ground that the baseline scans in {baselineS:F0} s. ")
            + Invariant($"The closer lines add little detail, since the optics blur over {Hypso.AlongTrackBlurM:F0} m."));
        string binned = Invariant($"Slew, binned by {demo.Gain.BinLines}");
        Columns(() => Noise(binned), () => page.Plots(SnrPlot(demo.Gain, "Baseline", binned)));
        page.Links(
            ("Gain report", Relative(demo.Comparison.Page)),
            ("Slew plan", PlanPage(CaptureMode.Slew)),
            ("As flown", Relative(demo.Slew.Page)));
    }

    private void Noise(string slewCaption) => page
        .Markup(Invariant($"<p class=\"title\">Noise in the frame at {NoisePicture.WavelengthNm} nm, at one contrast</p>"))
        .Markup("<div class=\"noise\">")
        .Image(Relative(demo.Comparison.NoisePictures[0]), "Baseline")
        .Image(Relative(demo.Comparison.NoisePictures[1]), slewCaption)
        .Markup("</div>");

    private void Stack()
    {
        GainResult? gain = demo.Stack.Gain;
        double offNadirDeg = demo.Angles.Plan.Check.MaxOffNadirDeg;
        page.Heading(gain is null ? "Two angles" : Invariant($"Two angles: {gain.Spectral.Value:F2} times the SNR")).Paragraph(
            Invariant($"One scan looks {offNadirDeg:F0}° ahead and one as far back. ")
            + Registered(demo.Stack.Others[0].Registration)
            + Invariant($" They are fused over {100 * demo.Stack.Others[0].UsedShare:F0}% of the image. ")
            + "Where clouds have moved, the first scan stands alone.");
        Columns(
            () => page.Image(Relative(demo.Angles.Picture), "Both captures, registered and stacked."),
            () => page.Plots(gain is null ? [] : [SnrPlot(gain, "One capture", "Stack of two")]));
        page.Paragraph(
            Invariant($"At 12 lines a second each scan skips ground that the other has seen. --refine {CloseUp.Factor} rebuilds ")
            + "the lines between from both; the first two pictures interpolate them. Errors are against the true scene.");
        CloseUps(Invariant($"Detail at {CloseUp.DetailNm} nm, where refining changed most"), demo.Angles.Detail);
        CloseUps(Invariant($"Noise on calm ground at {CloseUp.NoiseNm} nm, at one contrast"), demo.Angles.Noise);
        page.Links(("Stack report", Relative(demo.Angles.Page)), ("Multi-angle plan", PlanPage(CaptureMode.MultiAngle)));
    }

    private void CloseUps(string title, CloseUpPicture[] pictures)
    {
        page.Markup(pictures.Length == 0 ? "" : $"<p class=\"title\">{title}</p>").Markup("<div class=\"noise close-up\">");
        foreach ((string label, string path, double error) in pictures)
        {
            page.Image(Relative(path), error > 0 ? Invariant($"{label}: {100 * error:F2}% off") : label);
        }

        page.Markup("</div>");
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

    private void Sources() => page
        .Heading("How far the comparison holds")
        .Paragraph(
            "The simulated noise is purely random and the calibration perfect, so the gains come out as theory says. That tests "
            + "the software, not the satellite. Real ground has texture, and HYPSO-1's slew was set against a baseline taken "
            + "eight days earlier. Its slew of 10° was planned by its angles, and this one for exactly three lines to one.")
        .Paragraph(
            "Spatial SNR is the mean over the standard deviation in a uniform region, as in Langer et al. Spectral SNR is the "
            + "mean over the random noise alone. That definition is our own, and may differ from theirs.")
        .Paragraph("Gains and swath: Langer et al. (2024), “Agile Maneuvers for Push-Broom Imaging Satellites”, section V.")
        .Paragraph(
            "GSD: Kristiansen et al. (2023), “Accuracy of a slew maneuver for the HYPSO-1 satellite – in-orbit results”, "
            + "table\u00a0II.");

    private static string Registered(RegistrationResult result) => result.FellBackOnTelemetry
        ? "They show too little to be matched, so they are placed by telemetry alone."
        : Invariant($"Placed by telemetry they disagree by {result.ShiftM:F0} m; matched, by {result.ResidualPx:F2} pixels.");

    private void Columns(Action left, Action right)
    {
        page.Markup("<div class=\"columns\"><div>");
        left();
        page.Markup("</div><div>");
        right();
        page.Markup("</div></div>");
    }

    private string Relative(string path) => Path.GetRelativePath(demo.Folder, path).Replace(Path.DirectorySeparatorChar, '/');
}
