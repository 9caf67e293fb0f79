using System.Globalization;
using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Batch;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Reports;

namespace Pushbroom.Cli.Commands;

internal sealed class SpectrumCommand()
    : CliCommand("spectrum", "Take spectra at places and over areas, from any number of captures.")
{
    private const int MostColumns = 5;
    private const int MostBands = 15;

    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string[]> inputs = syntax.Arguments("INPUT", $"Captures, or folders of them. {InputFlags.InputHelp}");
        Func<string[]> places = syntax.Texts("--at", "LAT,LON", "A place, in degrees north and east. May be repeated.");
        Func<string[]> stations = syntax.Texts(
            "--stations", "FILE", "Named places: a table with the columns name, lat and lon, or GeoJSON or a Shapefile.");
        syntax.Declare(GroundSpectra.BoxKey);
        Func<string[]> areas = syntax.Texts("--area", "FILE", "GeoJSON or a Shapefile. Each of its features gives a spectrum.");
        Func<string?> output = syntax.Text("--output", "FILE.csv", "The table to write. A page of plots goes beside it.");
        var reading = new InputFlags(syntax, hasStages: true);
        return terminal =>
        {
            int box = syntax.Values.Integer(GroundSpectra.BoxKey) ?? 1;
            GroundSpectra.CheckBox(box);
            string? table = output() is { } path ? SpectrumJob.TablePath(path) : null;
            string[] siteFiles = [.. stations(), .. areas()];
            List<Warning> warnings = [.. reading.SurfaceLeftOut];
            SpectrumSite[] sites =
                [.. places().Select(ParsePlace), .. siteFiles.SelectMany(file => SiteFile.Read(file, warnings))];
            if (sites.Length == 0)
            {
                throw new OptionException("Say where to take spectra, with --at, --stations or --area.");
            }

            var job = new SpectrumJob(sites, box, reading.Given);
            job.Warnings.AddRange(warnings);
            job.InputFiles.AddRange(siteFiles.SelectMany(SiteFile.FilesOf));
            job.Run(inputs());
            return Report(job, table, terminal);
        };
    }

    private static SpectrumSite ParsePlace(string text) =>
        Syntax.ParseNumbers("--at", text, 2) is [>= -90 and <= 90 and var latitude, >= -360 and <= 360 and var longitude]
            ? SpectrumSite.At(new GeodeticPoint(latitude, longitude))
            : throw new OptionException($"--at takes a latitude from -90 to 90 and then a longitude, not '{text}'.");

    private static int Report(SpectrumJob job, string? table, Terminal terminal)
    {
        List<SiteSpectrum> seen = job.Spectra.FindAll(found => found.Spectrum is not null);
        string[] files = table is not null && seen.Count > 0 ? job.Write(table) : [];
        terminal.Warn(job.Warnings);
        job.Failures.ForEach(failure => terminal.Say($"error: {failure.Error}"));
        if (seen.Count == 0 && job.Spectra.Count > 0)
        {
            terminal.Say("error: no capture shows any of the places. Check them; the latitude comes first.");
        }

        JsonObject json = new JsonObject
        {
            ["spectra"] = Json.Array(job.Spectra, SpectraFiles.ToJson),
            ["failures"] = Json.Array(
                job.Failures, failure => new JsonObject { ["input"] = failure.Input, ["error"] = failure.Error }),
            ["outputs"] = Json.Strings(files),
        }.WithWarnings(job.Warnings);
        terminal.WithCsv(() => SpectraFiles.ToCsv(job.Spectra)).Result(
            json,
            seen.Count > 0 ? SpectraPage.Table(seen) : [],
            table is null && seen.Count > 0 ? Preview(seen) : files.Select(file => (string[])["Wrote", file]));
        return seen.Count > 0 && job.Failures.Count == 0 ? ExitCode.Done : ExitCode.BadData;
    }

    /// <summary>Some bands of the first spectra that have the same bands as the very first.</summary>
    private static IEnumerable<string[]> Preview(List<SiteSpectrum> seen)
    {
        static string Figure(double? value, string format) =>
            value is { } number && double.IsFinite(number) ? number.ToString(format, CultureInfo.InvariantCulture) : "-";

        IReadOnlyList<Cubes.Band> bands = seen[0].Info.Bands;
        SiteSpectrum[] shown = [.. seen.TakeWhile(found => found.Info.Bands.SequenceEqual(bands)).Take(MostColumns)];
        bool isOneSite = Array.TrueForAll(shown, found => found.Site == shown[0].Site);
        yield return ["band", "nm", .. shown.Select(found => isOneSite ? found.Capture : found.Site.Name)];
        int step = (bands.Count + MostBands - 1) / MostBands;
        for (int band = step / 2; band < bands.Count; band += step)
        {
            IEnumerable<string> means = shown.Select(found => Figure(found.Spectrum!.Mean[band], "G5"));
            yield return [Figure(band, "F0"), Figure(bands[band].WavelengthNm, "F1"), .. means];
        }

        if (step > 1 || shown.Length < seen.Count)
        {
            yield return ["This is a part. --output FILE.csv writes all, with a plot."];
        }
    }
}
