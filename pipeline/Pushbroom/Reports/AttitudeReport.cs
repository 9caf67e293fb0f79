using Pushbroom.Analysis;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Reports;

/// <summary>Writes a judged attitude: the page attitude.html, attitude.json, and the series attitude.csv and gsd.csv.</summary>
public static class AttitudeReport
{
    private const string Unknown = "-";

    /// <summary>
    /// Writes the files and returns their paths, the page first. None is written if one would replace an input, or a user's file.
    /// </summary>
    public static IReadOnlyList<string> Write(AttitudeResult result, string folder, IEnumerable<string>? inputs = null)
    {
        List<(string Name, string Text)> files =
            [("attitude.json", Json.Format(AttitudeFiles.Document(result))), ("attitude.csv", AttitudeFiles.StepsCsv(result))];
        if (result.Scans.Any(scan => scan.Ground is not null))
        {
            files.Add(("gsd.csv", AttitudeFiles.GsdCsv(result)));
        }

        files.Insert(0, ("attitude.html", Page(result, files.ConvertAll(file => file.Name))));
        List<string> paths = files.ConvertAll(file => Path.Combine(folder, file.Name));
        paths.ForEach(path => OutputFile.ThrowIfInput(path, [.. result.InputFiles, .. inputs ?? []]));
        OwnFile.ThrowIfAnyTaken(folder, files.Select(file => file.Name));
        foreach ((string path, (_, string text)) in paths.Zip(files))
        {
            OutputFile.WriteText(path, text);
        }

        return paths;
    }

    /// <summary>A column for each scan, under a header row. Figures that no scan has are left out.</summary>
    internal static string[][] Table(AttitudeResult result)
    {
        string[] Row(string label, Func<FlownScan, string> cell) => [label, .. result.Scans.Select(cell)];
        string within = Invariant($"Settling time, to {result.Options.SettledDeg}°");
        string[][] rows =
        [
            ["", .. result.Scans.Select((_, index) => Invariant($"Scan {index + 1}"))],
            Row("Start", scan => scan.Start.ToMillisecond().ToString()),
            Row("Duration", scan => Invariant($"{scan.End - scan.Start:F2} s, {scan.Figures.Rows} rows of telemetry")),
            Row("Quaternion at the middle", scan => Invariant(PlanTables.Quaternion(scan.BodyToLvlh))),
            Row("Roll, pitch, yaw", scan => Invariant(PlanTables.Angles(scan.BodyToLvlh.ToEuler()))),
            Row("Mean rate, x y z", scan => Rates(scan.Figures.MeanRateRadPerS)),
            Row(RmsdLabel(result), scan => Rates(scan.Figures.RateRmsdRadPerS)),
            Row("Pointing error, mean", scan => Text(scan.Figures.MeanErrorDeg, "F4", "°")),
            Row("Pointing error, RMS", scan => Text(scan.Figures.RmsErrorDeg, "F4", "°")),
            Row("Pointing error, largest", scan => Text(scan.Figures.MaxErrorDeg, "F4", "°")),
            Row("Boresight error, mean", scan => Text(scan.Figures.MeanBoresightErrorDeg, "F4", "°")),
            Row("Quaternion distance (half the angle)", scan => Text(1000 * scan.Figures.QuaternionDistanceRad, "F3", " mrad")),
            Row(within, scan => Text(scan.SettlingTimeS, "F1", " s")),
            Row("Settled before the scan by", scan => Text(scan.Start - scan.Settled ?? double.NaN, "F1", " s")),
            Row("Mean GSD along the scan", scan => Text(scan.Figures.MeanGsdM, "F1", " m")),
            Row("GSD at a fixed attitude", scan => Text(scan.Figures.FixedAttitudeGsdM, "F1", " m")),
            Row("Area", scan => Text(scan.Figures.AreaKm2, "F0", " km²")),
            Row(BoxLabel(result), scan => Text(scan.Figures.SamplesInBox ?? double.NaN, "F0", "")),
        ];
        return Array.FindAll(rows, row => row.Skip(1).Any(cell => cell != Unknown));
    }

    private static string Page(AttitudeResult result, List<string> files)
    {
        string[][] table = Table(result);
        string subtitle =
            $"{Path.GetFileName(Path.TrimEndingDirectorySeparator(result.Source))} at {result.Scans[0].Start.Brief()}";
        var plots = new AttitudePlots(result);
        string rates = result.HasMeasuredRates ? "as measured on board" : "from differences of the attitude";
        HtmlPage page = new HtmlPage("Attitude", subtitle)
            .MarkSimulated(result.IsSimulated)
            .Facts(Headlines(result).Where(fact => fact.Value != Unknown))
            .Warnings(result.Warnings)
            .Links(files.Select(name => (name, name)))
            .Table(table[0], table.Skip(1));
        if (plots.Ground() is [_, ..] ground)
        {
            page.Heading("On the ground")
                .Paragraph("The ground sample distance (GSD) is the step from one line to the next.")
                .Plots(ground);
        }

        return page
            .Heading("Pointing")
            .Paragraph("The attitude relative to the orbit frame LVLH, whose z points down and x ahead. The scans are shaded.")
            .Plots(plots.Pointing())
            .Heading("Rates")
            .Paragraph($"How fast the satellite turned about its own axes, {rates}.")
            .Plots(plots.Rates())
            .Heading("Telemetry")
            .Paragraph("The same motion relative to the stars, in the inertial frame TEME.")
            .Plots(plots.Inertial())
            .ToString();
    }

    private static (string Label, string Value)[] Headlines(AttitudeResult result) =>
    [
        ("Mean pointing error", Text(result.Overall.MeanErrorDeg, "F3", "°")),
        ("Settling time", Text(result.Scans.Max(scan => scan.SettlingTimeS), "F1", " s")),
        (RmsdLabel(result), Rates(result.Overall.RateRmsdRadPerS)),
        ("Mean GSD", Text(result.Overall.MeanGsdM, "F1", " m")),
        (result.Scans.Count > 1 ? "Sum of areas" : "Area", Text(result.Overall.AreaKm2, "F0", " km²")),
        (BoxLabel(result), Text(result.Overall.SamplesInBox ?? double.NaN, "F0", "")),
    ];

    private static string RmsdLabel(AttitudeResult result) => AttitudeFiles.RateReference(result.Options) switch
    {
        "given" => "Rate RMSD from the command",
        "zero" => "Rate RMSD from zero",
        var reference => $"Rate RMSD from the {reference}",
    };

    private static string BoxLabel(AttitudeResult result) =>
        Invariant($"Samples in the box of {result.Options.Box?.AreaKm2:0.#} km²");

    private static string Rates(Vector3D radPerS)
    {
        static string Part(double value) => Text(Math.Round(1000 * value, 3) + 0.0, "F3", "");
        return radPerS.IsFinite ? $"{Part(radPerS.X)}, {Part(radPerS.Y)}, {Part(radPerS.Z)} mrad/s" : Unknown;
    }

    private static string Text(double value, string format, string unit) => double.IsFinite(value)
        ? value.ToString(format, System.Globalization.CultureInfo.InvariantCulture) + unit
        : Unknown;
}
