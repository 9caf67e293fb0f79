using Pushbroom.Analysis;
using Pushbroom.Batch;
using Pushbroom.Mapping;
using Pushbroom.Planning;
using Pushbroom.Reports;

namespace Pushbroom.Demo;

/// <summary>A single scan, as planned and as flown, with the page on its attitude.</summary>
internal sealed record DemoFlight(Plan Plan, FlightFigures Flown, string Page);

/// <summary>The slew against the baseline: the report, the baseline with the measured region, and the noise of each.</summary>
internal sealed record DemoGain(GainResult Result, string Page, string Picture, ImageFrame? Frame, string[] NoisePictures);

/// <summary>The two angles, stacked, with close-ups of detail and of noise.</summary>
internal sealed record DemoStack(
    Plan Plan, StackResult Result, string Page, string Picture, CloseUpPicture[] Detail, CloseUpPicture[] Noise);

/// <summary>The wide swath and its map.</summary>
internal sealed record DemoMap(Plan Plan, MosaicResult Mosaic, string GeoTiff, string Picture);

/// <summary>A figure measured on the simulated captures, beside what was expected and what HYPSO-1 achieved.</summary>
internal sealed record DemoFigure(string Key, string Label, double Simulated, double Expected, double Published)
{
    public string Unit { get; init; } = "";

    public string[] Cells() => [Label, Text(Simulated), Text(Expected), Text(Published)];

    /// <summary>To as many digits as the papers give.</summary>
    private string Text(double value) => (value, Unit) switch
    {
        (double.NaN, _) => "not measured",
        (_, "m") => Invariant($"{value:F1} m"),
        (_, "km") => Invariant($"{value:F0} km"),
        _ => Invariant($"{value:F2}"),
    };
}

/// <summary>What the demo measured, and the paths of what it wrote.</summary>
internal sealed record DemoResult(
    string Folder,
    int Seed,
    BatchResult Products,
    DemoAlignment[] Alignments,
    DemoFlight Baseline,
    DemoFlight Slew,
    DemoGain Comparison,
    DemoStack Angles,
    DemoMap Map)
{
    public string Page => Path.Combine(Folder, "index.html");

    public GainResult Gain => Comparison.Result;

    public StackResult Stack => Angles.Result;

    /// <summary>The published gains and swath are from Langer et al. (2024), the GSD from Kristiansen et al. (2023).</summary>
    public IReadOnlyList<DemoFigure> Figures =>
    [
        new("slew_spectral_gain", "Slew, spectral SNR gain", Gain.Spectral.Value, Gain.Expected, 1.79),
        new("slew_spatial_gain", "Slew, spatial SNR gain", Gain.Spatial.Value, Gain.Expected, 1.89),
        new("stack_spectral_gain", "Two angles, spectral SNR gain", Stack.Gain?.Spectral.Value ?? double.NaN, StackGain, 1.44),
        new("stack_spatial_gain", "Two angles, spatial SNR gain", Stack.Gain?.Spatial.Value ?? double.NaN, StackGain, 1.36),
        Gsd("baseline_gsd_m", "Baseline, GSD along track", Baseline, 321.6),
        Gsd("slew_gsd_m", "Slew, GSD along track", Slew, 117.0),
        new("swath_km", "Wide swath, width", Map.Mosaic.SwathKm, Map.Plan.Figures["swath_km"], 139) { Unit = "km" },
    ];

    public IReadOnlyList<Warning> Warnings =>
    [
        .. Products.Captures.SelectMany(capture => capture.TypedWarnings.About(capture.Name)),
        .. Gain.TypedWarnings.About("Gain"),
        .. Stack.TypedWarnings.About("Stack"),
        .. Map.Mosaic.TypedWarnings.About("Mosaic"),
    ];

    private double StackGain => Math.Sqrt(1 + Stack.Others.Count);

    private static DemoFigure Gsd(string key, string label, DemoFlight flight, double publishedM) =>
        new(key, label, flight.Flown.MeanGsdM, flight.Plan.ScanFigures[0].MeanGsdM, publishedM) { Unit = "m" };
}
