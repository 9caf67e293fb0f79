using System.Globalization;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Reports;

/// <summary>A plan in words and rounded numbers, for the terminal and the page alike.</summary>
internal static class PlanTables
{
    // Longest first, so that a rate is not taken for a time.
    private static readonly (string Ending, string Unit)[] Units =
    [
        ("_deg_s2", "°/s²"), ("_deg_s", "°/s"), ("_percent", "%"), ("_m_s", " m/s"), ("_deg", "°"), ("_km", " km"),
        ("_ms", " ms"), ("_mb", " MB"), ("_s", " s"), ("", ""),
    ];

    public static string[][] Summary(Plan plan) =>
    [
        ["Plan", $"{plan.Mode.Name()} for {plan.Orbit.Name}"],
        ["Culmination", plan.Culmination.ToString()],
        .. Headlines(plan).Select(fact => (string[])[fact.Label, fact.Value]),
    ];

    /// <summary>What a low-latency plan is for. Other plans have none.</summary>
    public static IEnumerable<(string Label, string Value)> Latencies(Plan plan) => plan.Mode != CaptureMode.LowLatency ? [] :
    [
        ("Latency from scan to labels", Duration(plan.Figures.GetValueOrDefault("labels_latency_s", double.NaN))),
        ("From task to labels", Duration(plan.Figures.GetValueOrDefault("task_to_labels_s", double.NaN))),
        ("From scan to whole cube", Duration(plan.Figures.GetValueOrDefault("cube_latency_s", double.NaN))),
    ];

    public static IEnumerable<(string Label, string Value)> Headlines(Plan plan)
    {
        (LimitCheck check, PlanLimits limits) = (plan.Check, plan.Limits);
        yield return ("Attitude limits", check.Violations.Count == 0 ? "kept" : "broken");
        yield return ("Peak rate", Invariant($"{check.MaxRateDegPerS:F3} of {limits.RateDegPerS}°/s"));
        yield return ("Peak acceleration", Invariant($"{check.MaxAccelerationDegPerS2:F3} of {limits.AccelerationDegPerS2}°/s²"));
        yield return ("Peak off-nadir angle", Invariant($"{check.MaxOffNadirDeg:F1} of {limits.OffNadirDeg}°"));
        if (!double.IsNaN(plan.ExpectedSnrGain))
        {
            yield return ("Expected SNR gain", Invariant($"{plan.ExpectedSnrGain:F2}"));
        }
    }

    /// <summary>The mode's own figures. Their keys say what they are: <c>swath_km</c> becomes "Swath" and "km".</summary>
    public static string[][] Figures(Plan plan) =>
    [
        .. plan.Figures.Select(figure => Figure(figure.Key, figure.Value)),
        .. plan.Mode == CaptureMode.Trace ? Rows(plan) : [],
    ];

    /// <summary>A column for each scan, under a header row.</summary>
    public static string[][] Scans(Plan plan)
    {
        string[] Row(string label, Func<PlannedScan, ScanFigures, FormattableString> cell) =>
            [label, .. plan.Scans.Zip(plan.ScanFigures, (scan, figures) => Invariant(cell(scan, figures)))];

        return
        [
            ["", .. plan.Scans.Select((_, index) => Invariant($"Scan {index + 1}"))],
            plan.Mode == CaptureMode.Whiskbroom
                ? Row("Strips", (scan, _) => $"{scan.Lines}")
                : Row("Lines x samples", (scan, _) => $"{scan.Lines} x {scan.Camera.Samples} at {scan.FramesPerSecond} fps"),
            Row("Duration", (scan, _) => $"{scan.DurationS:F2} s"),
            Row("Quaternion at the middle", (_, figures) => Quaternion(figures.BodyToLvlh)),
            Row("Roll, pitch, yaw", (_, figures) => Angles(plan.AnglesOf(figures.BodyToLvlh))),
            Row("Centre", (_, figures) => $"{Passes.Describe(figures.Centre)}"),
            Row("Sun elevation", (_, figures) => $"{figures.SunElevationDeg:F1}°"),
            Row(
                "Length x swath",
                (_, figures) => $"{figures.LengthKm:F1} x {Number(figures.SwathKm)} km, {figures.AreaKm2:F0} km²"),
            Row("GSD along x across", (_, figures) => $"{Number(figures.MeanGsdM)} x {Number(figures.AcrossGsdM)} m"),
            Row("Motion blur", (scan, figures) => $"{Number(figures.MotionBlurM)} m in {Number(scan.ExposureMs)} ms"),
        ];
    }

    /// <summary>Under a header row.</summary>
    public static string[][] Timeline(Plan plan) =>
    [
        ["Time (UTC)", "From first scan", "Event"],
        .. plan.Timeline.Select(step => (string[])
        [
            step.Time.ToDateTime().ToString("yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
            Invariant($"{step.Time - plan.Scans[0].Start:+0.0;-0.0;0.0} s"),
            step.Name,
        ]),
    ];

    private static string[][] Rows(Plan plan)
    {
        string List(IEnumerable<int> rows) => TargetList.Of(rows, plan.TargetNames);
        IEnumerable<int> missed = Enumerable.Range(0, plan.Targets.Count).Except(plan.Covered!);
        return [["Rows covered, from 0", List(plan.Covered!)], ["Rows left out", List(missed)]];
    }

    private static string[] Figure(string key, double value)
    {
        (string ending, string unit) = Array.Find(Units, unit => key.EndsWith(unit.Ending, StringComparison.Ordinal));
        string words = key[..^ending.Length].Replace('_', ' ');
        string label = words.Length == 0 ? "" : char.ToUpperInvariant(words[0]) + words[1..];
        string hours = unit == " s" && value > 3600 ? Invariant($" ({value / 3600:F1} h)") : "";
        return [label, Number(value) + (double.IsNaN(value) ? "" : unit + hours)];
    }

    private static string Duration(double seconds) => seconds switch
    {
        double.NaN => "not reached",
        < 120 => Invariant($"{seconds:F0} s"),
        < 7200 => Invariant($"{seconds / 60:F1} min"),
        _ => Invariant($"{seconds / 3600:F1} h"),
    };

    /// <summary>About four digits, and no exponent.</summary>
    private static string Number(double value) => double.IsNaN(value) ? "unknown" : (Math.Round(value, 6) + 0.0).ToString(
        Math.Abs(value) switch { >= 1000 => "0", >= 10 => "0.#", >= 1 => "0.##", >= 0.01 => "0.###", _ => "0.#####" },
        CultureInfo.InvariantCulture);

    public static FormattableString Quaternion(Rotation q) =>
        $"{Fixed(q.W, 5):F5} {Fixed(q.X, 5):F5} {Fixed(q.Y, 5):F5} {Fixed(q.Z, 5):F5}";

    public static FormattableString Angles(EulerAngles angles) =>
        $"{Fixed(angles.RollDeg, 2):F2}°, {Fixed(angles.PitchDeg, 2):F2}°, {Fixed(angles.YawDeg, 2):F2}°";

    /// <summary>Rounded, and never minus zero.</summary>
    private static double Fixed(double value, int decimals) => Math.Round(value, decimals) + 0.0;
}
