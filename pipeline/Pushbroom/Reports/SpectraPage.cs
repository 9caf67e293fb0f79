using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Reports;

/// <summary>The page beside a table of spectra: their plots, and what went into each.</summary>
internal static class SpectraPage
{
    // As many as have a colour of their own.
    private const int MostLabelledCurves = 7;
    private const int MostPlots = 24;
    private const int MostCurves = 100;
    private const int MostRows = 500;

    public static string Build(IReadOnlyList<SiteSpectrum> spectra, IEnumerable<Warning> warnings, string tableName)
    {
        SiteSpectrum[] measured = [.. spectra.Where(found => found.Spectrum?.Pixels > 0)];
        bool isOnePlot = measured.Length <= MostLabelledCurves && measured.DistinctBy(found => found.Capture).Count() == 1;
        SiteSpectrum[][] groups = [.. measured
            .GroupBy(found => (isOnePlot ? null : found.Site.Name, ValueLabel(found.Info), AxisLabel(found.Info)))
            .Select(group => group.ToArray())];
        string[][] table = [.. Table(spectra)];
        HtmlPage page = new HtmlPage("Spectra", "Values are means over pixels. A curve's shade is their standard deviation.")
            .MarkSimulated(spectra.Any(found => found.IsSimulated))
            .Plots(groups.Take(MostPlots).Select(Draw))
            .Links(("The table of values", tableName))
            .Table(table[0], table.Skip(1).Take(MostRows));
        if (groups.Length > MostPlots || groups.Any(group => group.Length > MostCurves) || table.Length > MostRows + 1)
        {
            page.Paragraph("Only the first spectra are shown here. The table of values has them all.");
        }

        return page.Warnings(warnings.Select(warning => warning.Text)).ToString();
    }

    /// <summary>A header, and a row for each site that a capture shows.</summary>
    public static IEnumerable<string[]> Table(IEnumerable<SiteSpectrum> spectra)
    {
        static string Angle(double? degrees) => degrees is null ? "-" : Invariant($"{degrees:F1}°");

        yield return ["place", "capture", "time (UTC)", "pixels", "flagged", "solar zenith", "sensor zenith"];
        foreach (SiteSpectrum found in spectra)
        {
            if (found.Spectrum is { } spectrum)
            {
                yield return
                [
                    found.Site.Name, found.Capture, Invariant($"{spectrum.Time?.ToDateTime():yyyy-MM-dd HH:mm:ss}"),
                    Invariant($"{spectrum.Pixels}"), Invariant($"{spectrum.FlaggedPixels}"), Angle(spectrum.SolarZenithDeg),
                    Angle(spectrum.SensorZenithDeg),
                ];
            }
        }
    }

    private static string ValueLabel(CubeInfo info)
    {
        string name = info switch
        {
            { Bands: [{ Name: { } only }] } => only,
            { Quantity: Quantity.Rhorc } => "Rayleigh-corrected reflectance",
            _ => SpectraFiles.QuantityOf(info) ?? "value",
        };
        return info.Units is null or "" or "1" || info.Units == name ? name : $"{name} ({info.Units})";
    }

    private static string AxisLabel(CubeInfo info) =>
        info.Shape.Bands == 1 ? "Days" : info.WavelengthsNm is null ? "Band" : "Wavelength (nm)";

    private static Plot Draw(SiteSpectrum[] group)
    {
        bool isOneSite = Array.TrueForAll(group, found => found.Site.Name == group[0].Site.Name);
        string title = isOneSite ? group[0].Site.Name : group[0].Capture;
        if (group[0].Info.Shape.Bands == 1)
        {
            return OverTime(group, title);
        }

        var plot = new Plot(title, AxisLabel(group[0].Info), ValueLabel(group[0].Info));
        foreach ((int index, SiteSpectrum found) in group.Take(MostCurves).Index())
        {
            IReadOnlyList<double> x = found.Info.WavelengthsNm ?? [.. found.Info.Bands.Select((_, band) => (double)band)];
            double[] mean = [.. found.Spectrum!.Mean.Select((value, band) => found.Info.Bands[band].IsBad ? double.NaN : value)];
            string? label = null;
            if (group.Length <= MostLabelledCurves)
            {
                IEnumerable<double> Edge(int side) =>
                    mean.Zip(found.Spectrum.Deviation, (middle, width) => middle + side * width);
                plot.Area(null, [.. x, .. x.Reverse()], [.. Edge(1), .. Edge(-1).Reverse()], index);
                label = isOneSite ? found.Capture : found.Site.Name;
            }

            plot.Curve(label, x, mean, colour: index);
        }

        return plot;
    }

    /// <summary>A single band, such as an index, makes no curve, so it is drawn against time.</summary>
    private static Plot OverTime(SiteSpectrum[] group, string title)
    {
        Instant? start = group.Min(found => found.Spectrum!.Time);
        double spanS = group.Max(found => found.Spectrum!.Time) - start ?? 0;
        (string unit, double unitS) = spanS switch
        {
            > 0 and < 2 * 3600 => ("Minutes", 60),
            > 0 and < 2 * Instant.SecondsPerDay => ("Hours", 3600),
            _ => ("Days", Instant.SecondsPerDay),
        };
        string axis = Invariant($"{unit} since {start?.ToDateTime():yyyy-MM-dd HH:mm:ss} UTC");
        var plot = new Plot(title, axis, ValueLabel(group[0].Info));
        foreach (IGrouping<SpectrumSite, SiteSpectrum> site in group.GroupBy(found => found.Site))
        {
            double[] times = [.. site.Select(found => (found.Spectrum!.Time - start ?? 0) / unitS)];
            plot.Curve(site.Key.Name, times, [.. site.Select(found => found.Spectrum!.Mean[0])], Stroke.Dots);
        }

        return plot;
    }
}
