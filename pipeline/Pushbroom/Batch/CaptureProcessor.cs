using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.NetCdf;
using Pushbroom.Reports;
using Pushbroom.Stages;

namespace Pushbroom.Batch;

/// <summary>The main job for one capture: one pass over the input feeds the product, the quicklook and the SNR search.</summary>
internal static class CaptureProcessor
{
    public static JsonObject Process(string path, string folder, string name, ProcessOptions options, CancellationToken cancellation)
    {
        using Cube input = CubeFile.Open(path, options.Input);
        options.SnrRegion?.ThrowIfOutside(input.Info);
        Cube raw = options.Crop is { } crop ? input.Then(new Crop(crop)) : input;
        var warnings = new List<string>();
        CalibrationSet? calibration = options.Calibration?.IfApplicable(raw.Info, warnings);
        RegionSurvey? survey = options.SnrRegion is null ? new RegionSurvey(raw.Info) : null;
        Cube cube = survey is null ? raw : raw.Tap(survey);
        cube = calibration is null ? cube : cube.Then(new Calibrate(calibration) { CorrectsSmile = options.CorrectsSmile, Destripes = options.Destripes });
        cube = options.Stages.Aggregate(cube, (before, stage) => before.Then(stage));

        string stem = Path.Combine(folder, name);
        var quicklook = new Quicklook(cube.Info, options.QuicklookWavelengthsNm);
        string productPath = $"{stem}-{ProductLayout.Level(cube.Info).ToLowerInvariant()}.nc";
        using var product = new NetCdfWriter(productPath, cube.Info, new NetCdfOptions { Compresses = options.Compresses });
        cube.Run([product, quicklook], cancellation);

        Region region = options.SnrRegion ?? survey!.Best().Shifted(options.Crop?.FirstLine ?? 0, options.Crop?.FirstSample ?? 0);
        SnrResult? snr = null;
        byte[] png = [];
        Parallelism.Invoke(
            () => snr = Snr.Measure(input, region, calibration),
            () => png = quicklook.ToPng(),
            product.Finish);

        JsonObject summary = cube.Info.ToJson();
        summary["warnings"] = Json.Strings([.. cube.Info.Warnings, .. warnings, .. quicklook.Warnings, .. snr!.Warnings]);
        summary["snr"] = snr.ToJson();
        OutputFile.WriteBytes($"{stem}-rgb.png", png, cube.Info.InputFiles);
        product.Publish();
        OutputFile.WriteText($"{stem}-summary.json", Json.Format(summary), cube.Info.InputFiles);
        return summary;
    }
}
