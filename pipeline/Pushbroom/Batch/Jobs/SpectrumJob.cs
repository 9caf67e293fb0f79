using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Reports;
using Pushbroom.Stages;

namespace Pushbroom.Batch;

/// <summary>Takes the spectra of some sites from one capture after another. One that fails does not stop the rest.</summary>
/// <param name="sites">The places and areas.</param>
/// <param name="box">The side of the square of pixels around a place.</param>
/// <param name="options">How captures are opened, and their stages.</param>
internal sealed class SpectrumJob(IReadOnlyList<SpectrumSite> sites, int box, ProcessOptions options)
{
    /// <summary>One for each capture and site, in the order in which they were given.</summary>
    public List<SiteSpectrum> Spectra { get; } = [];

    public List<(string Input, string Error)> Failures { get; } = [];

    public List<Warning> Warnings { get; } = [];

    /// <summary>The files that were read, none of which may be overwritten.</summary>
    public List<string> InputFiles { get; } = [];

    /// <summary>The table's path for an output that names it or its folder.</summary>
    public static string TablePath(string output) => Path.GetExtension(output).ToLowerInvariant() switch
    {
        var ending when ending.Length == 0 || Directory.Exists(output) => TableIn(output),
        ".csv" => output,
        _ => throw new OptionException($"The output '{output}' must end in .csv, or be a folder."),
    };

    private static string TableIn(string folder)
    {
        const string Name = "spectra.csv";
        OwnFile.ThrowIfAnyTaken(folder, Name);
        return Path.Combine(folder, Name);
    }

    public void Run(IEnumerable<string> inputs)
    {
        var passed = new PassedOver();
        List<Capture> captures =
            [.. inputs.SelectMany(input => Discovery.Find([input], passed: passed)).DistinctBy(capture => capture.Identity)];
        Warnings.AddRange(PassedOver.Warn(passed.Besides(options)));
        options.Validate(captures.Count);
        ILookup<string, Capture> byName = captures.ToLookup(capture => capture.Name);
        var warned = new List<(string Capture, Warning Warning)>();
        foreach (Capture capture in captures)
        {
            string name = byName[capture.Name].Count() > 1 ? capture.Path : capture.Name;
            if (capture.Problem is { } problem)
            {
                Failures.Add((capture.Path, problem));
                continue;
            }

            try
            {
                warned.AddRange(Add(capture, name).Select(warning => (name, warning)));
            }
            catch (Exception error) when (error is PushbroomException and not OptionException or IOException)
            {
                Failures.Add((capture.Path, error.Message));
            }
        }

        // What holds for every capture is said once.
        foreach (IGrouping<Warning, string> same in warned.GroupBy(entry => entry.Warning, entry => entry.Capture))
        {
            Warning[] warning = [same.Key];
            Warnings.AddRange(same.Count() >= captures.Count ? warning : same.SelectMany(warning.About));
        }

        WarnOfEmptySites();
    }

    /// <summary>Writes the table, and its page beside it, and returns their paths.</summary>
    public string[] Write(string tablePath)
    {
        string pagePath = Path.ChangeExtension(tablePath, ".html");
        OwnFile.Page(Path.GetFileName(pagePath), "Spectra").ThrowIfTaken(Path.GetDirectoryName(pagePath)!);
        OutputFile.WriteText(tablePath, SpectraFiles.ToCsv(Spectra), InputFiles);
        OutputFile.WriteText(pagePath, SpectraPage.Build(Spectra, Warnings, Path.GetFileName(tablePath)), InputFiles);
        return [tablePath, pagePath];
    }

    private List<Warning> Add(Capture capture, string name)
    {
        using Cube opened = CubeFile.Open(capture.Path, options.Input);
        Cube stored = options.Cropped(opened);
        var warnings = new List<Warning>();
        CalibrationSet? calibration = options.CalibrationFor(stored.Info, warnings);
        Cube whole = options.Staged(stored, calibration);
        CubeInfo info = whole.Info;
        InputFiles.AddRange(info.InputFiles);

        // Where the stages keep every sample in its place, they can run on a narrow strip, and the rest is never read.
        bool keepsSamples = info.Shape.Samples == stored.Info.Shape.Samples
            && !options.Stages.Any(stage => stage is Crop or CropToArea);
        MeanSpectrum Measure(PixelSet pixels)
        {
            if (pixels.Bounds is not { Lines: 1, Samples: 1 })
            {
                info.ThrowIfLabels("averaged over several pixels");
            }

            Region strip = pixels.Bounds with { FirstLine = 0, EndLine = stored.Info.Shape.Lines };
            return keepsSamples
                ? GroundSpectra.Of(options.Staged(stored.Then(new Crop(strip)), calibration), pixels, strip.FirstSample)
                : GroundSpectra.Of(whole, pixels);
        }

        var finder = new PixelFinder(info);
        var described = new CubeInfo(info.Source, info.Shape)
        {
            Bands = info.Bands,
            Quantity = info.Quantity,
            Units = info.Units,
        };
        var found = new List<SiteSpectrum>();
        foreach (SpectrumSite site in sites)
        {
            PixelSet? pixels = site.Find(finder, box);
            found.Add(new SiteSpectrum(name, described, site, pixels is null ? null : Measure(pixels))
            {
                Region = pixels?.Bounds,
                IsSimulated = info.IsSimulated,
            });
        }

        if (info.Quantity == Quantity.Classes && found.Exists(one => one.Spectrum?.Deviation[0] > 0))
        {
            warnings.Add(
                "classes-averaged", "Where the deviation is not 0 the pixels differ in class, and their mean is no class.");
        }

        if (found.FindAll(one => one.Spectrum is { IsBridged: true }) is [var first, ..] bridged)
        {
            string more = bridged.Count > 1 ? Invariant($" and {bridged.Count - 1} more") : "";
            warnings.Add(
                "site-bridged",
                $"The pixels at {first.Site.Name}{more} lie in a hole of the attitude telemetry, so they may show other ground.");
        }

        Spectra.AddRange(found);
        return found.Exists(one => one.Spectrum is not null) ? [.. info.TypedWarnings, .. warnings] : [];
    }

    private void WarnOfEmptySites()
    {
        const int MostNamed = 10;

        void Warn(string kind, string complaint, Func<IEnumerable<MeanSpectrum>, bool> applies)
        {
            string[] names = [.. Spectra.GroupBy(found => found.Site, found => found.Spectrum)
                .Where(site => applies(site.OfType<MeanSpectrum>()))
                .Select(site => site.Key.Name)];
            if (names.Length > 0)
            {
                string more = names.Length > MostNamed ? Invariant($" and {names.Length - MostNamed} more") : "";
                Warnings.Add(kind, $"{complaint} {string.Join(", ", names.Take(MostNamed))}{more}.");
            }
        }

        Warn("site-unseen", "No capture has a pixel at", seen => !seen.Any());
        Warn("site-flagged", "Every pixel is flagged or masked at", seen => seen.Any() && seen.All(one => one.Pixels == 0));
    }
}
