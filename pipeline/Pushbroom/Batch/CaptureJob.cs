using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.NetCdf;
using Pushbroom.Geometry;
using Pushbroom.Reports;
using Pushbroom.Stages;

namespace Pushbroom.Batch;

/// <summary>The main job for one capture: one pass over the input feeds the product, the quicklook and the SNR search.</summary>
internal sealed class CaptureJob
{
    private const int ThumbnailSide = 320;
    private const int OutlinePointsPerSide = 6;

    private readonly Cube input;
    private readonly CaptureFiles files;
    private readonly ProcessOptions options;
    private readonly CalibrationSet? calibration;
    private readonly RegionSurvey? survey;
    private readonly Cube cube;
    private readonly List<string> leftOut = [];

    /// <summary>Lays out the stages, which check their options. No values are read yet.</summary>
    public CaptureJob(Cube input, CaptureFiles files, ProcessOptions options)
    {
        (this.input, this.files, this.options) = (input, files, options);
        options.SnrRegion?.ThrowIfOutside(input.Info);
        cube = options.Crop is { } crop ? input.Then(new Crop(crop)) : input;
        calibration = options.Calibration?.IfApplicable(cube.Info, leftOut);
        survey = options.SnrRegion is null ? new RegionSurvey(cube.Info) : null;
        cube = survey is null ? cube : cube.Tap(survey);
        if (calibration is not null)
        {
            cube = cube.Then(new Calibrate(calibration) { CorrectsSmile = options.CorrectsSmile, Destripes = options.Destripes });
        }

        foreach (IStage stage in options.Stages)
        {
            cube = cube.Then(stage);
        }

        InputFiles = [.. cube.Info.InputFiles.Distinct().Select(FileStamp.Of)];
        Outputs = cube.Info.Geolocation is null ? [CubeFileName, files.Quicklook] : [CubeFileName, files.Quicklook, files.Footprint];
    }

    /// <summary>Every file that the products depend on, as it was before its values were read.</summary>
    public IReadOnlyList<FileStamp> InputFiles { get; }

    /// <summary>The products, but for the summary.</summary>
    public IReadOnlyList<string> Outputs { get; }

    public string CubeFileName => files.Cube(ProductLayout.Level(cube.Info));

    /// <summary>Whether a summary tells of this very job, and its products are all there.</summary>
    public bool IsDoneBy(CaptureRecord summary) =>
        summary.InputFiles.SequenceEqual(InputFiles)
        && summary.Json.Find("options") is { } recorded
        && JsonNode.DeepEquals(JsonNode.Parse(recorded.Value.GetRawText()), JsonNode.Parse(Json.Format(OptionsRecord.Of(options))))
        && summary.Outputs.Select(output => output.File).SequenceEqual(Outputs)
        && summary.Outputs.All(output => FileStamp.Of(files[output.File]).Bytes == output.Bytes);

    /// <summary>Writes the products and then the summary, and returns the warnings. Older ones stay until the new cube is whole.</summary>
    public IReadOnlyList<string> Run(string inputPath, CancellationToken cancellation)
    {
        Quicklook quicklook = NewQuicklook();
        CubeInfo info = cube.Info with { Warnings = [.. cube.Info.Warnings, .. leftOut] };
        var storage = new NetCdfOptions { Compresses = options.Compresses, OptionsRecord = Json.Format(OptionsRecord.Of(options)) };
        using var product = new NetCdfWriter(files[CubeFileName], info, storage);
        cube.Run([product, quicklook], cancellation);

        SnrResult? snr = null;
        byte[] picture = [], thumbnail = [];
        JsonObject description = [];
        List<string> warnings = [.. info.Warnings, .. quicklook.Warnings];
        Parallelism.Invoke(
            () => snr = MeasureSnr(warnings),
            () => picture = quicklook.ToPng(),
            product.Finish,
            () => thumbnail = quicklook.ToPng(ThumbnailSide),
            () => description = info.ToJson());

        // From here to the new summary the products are a mixture, which no summary may vouch for.
        File.Delete(files[files.Summary]);
        product.Publish();
        OutputFile.WriteBytes(files[files.Quicklook], picture, info.InputFiles);
        OutputFile.WriteBytes(files[files.Thumbnail], thumbnail, info.InputFiles);
        if (Outputs.Contains(files.Footprint))
        {
            FootprintFile.Write(files[files.Footprint], info);
        }

        description["warnings"] = Json.Strings(warnings);
        OutputFile.WriteText(files[files.Summary], Json.Format(Summary(inputPath, description, snr, quicklook)), info.InputFiles);
        return warnings;
    }

    private Quicklook NewQuicklook()
    {
        try
        {
            return new Quicklook(cube.Info, options.QuicklookWavelengthsNm);
        }
        catch (BadFileException) when (options.QuicklookWavelengthsNm is not null)
        {
            leftOut.Add("The quicklook's own wavelengths were left out: the product has no bands near them.");
            return new Quicklook(cube.Info);
        }
    }

    private SnrResult? MeasureSnr(List<string> warnings)
    {
        Region region = options.SnrRegion ?? survey!.Best().Shifted(options.Crop?.FirstLine ?? 0, options.Crop?.FirstSample ?? 0);
        try
        {
            SnrResult snr = Snr.Measure(input, region, calibration);
            warnings.AddRange(snr.Warnings);
            return snr;
        }
        catch (BadFileException error)
        {
            warnings.Add($"The SNR was left out: {error.Message.Replace($"{error.Path}: ", "", StringComparison.Ordinal)}");
            return null;
        }
    }

    private JsonObject Summary(string inputPath, JsonObject description, SnrResult? snr, Quicklook quicklook)
    {
        JsonObject summary = CaptureRecord.NewSummary(files, inputPath);
        summary["level"] = ProductLayout.Level(cube.Info);
        foreach ((string key, JsonNode? value) in description)
        {
            summary[key] = value?.DeepClone();
        }

        Footprint? footprint = cube.Info.Geolocation is { } places ? Footprint.Of(places, OutlinePointsPerSide) : null;
        summary["outline"] = footprint is null ? null : Outline(footprint);
        summary["snr"] = snr?.ToJson();
        summary["quicklook"] = new JsonObject
        {
            ["width"] = quicklook.Layout.Width,
            ["height"] = quicklook.Layout.Height,
            ["snr_frame"] = snr is not null && FrameOf(snr.Region, quicklook.Layout) is { } frame
                ? Json.Numbers(frame.Left, frame.Top, frame.Width, frame.Height)
                : null,
        };
        summary["options"] = OptionsRecord.Of(options);
        summary["input_files"] = Json.Array(InputFiles, stamp => stamp.ToJson());
        summary["outputs"] = CaptureRecord.Measure(files, Outputs);
        return summary;
    }

    private static JsonArray Outline(Footprint footprint)
    {
        var outline = new JsonArray();
        foreach (GeodeticPoint place in footprint.Ring)
        {
            outline.Add((JsonNode)Json.Numbers(Math.Round(place.LongitudeDeg, 4), Math.Round(place.LatitudeDeg, 4)));
        }

        return outline;
    }

    /// <summary>The region is in the input's pixels and the picture in the product's; the sensor's are common to both.</summary>
    private ImageFrame? FrameOf(Region region, QuicklookLayout layout)
    {
        PixelGrid from = input.Info.SensorGrid;
        PixelPosition Corner(int line, int sample) =>
            cube.Info.SensorGrid.FromParent(new PixelPosition(from.ParentLine(line - 0.5), from.ParentSample(sample - 0.5)));

        PixelPosition first = Corner(region.FirstLine, region.FirstSample);
        PixelPosition end = Corner(region.EndLine, region.EndSample);
        return layout.Frame(first.Line + 0.5, end.Line + 0.5, first.Sample + 0.5, end.Sample + 0.5);
    }
}
