using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Mapping;
using Pushbroom.Reports;
using Pushbroom.Stages;

namespace Pushbroom.Batch;

/// <summary>The main job for one capture: one pass over the input feeds the product, the quicklook and the SNR search.</summary>
internal sealed class CaptureJob : BatchJob, IBlockSink
{
    private const int ThumbnailSide = 320;

    private readonly Cube input;
    private readonly ProcessOptions options;
    private readonly CalibrationSet? calibration;
    private readonly Region? snrRegion;
    private readonly (int Lines, int Samples) cropOffset;
    private readonly RegionSurvey? survey;
    private readonly Cube cube;
    private readonly Region keptPixels;
    private readonly List<Warning> leftOut = [];

    /// <summary>Lays out the stages, which check their options. No values are read yet.</summary>
    public CaptureJob(Cube input, CaptureFiles files, ProcessOptions options)
        : base(files, OptionsRecord.Of(options))
    {
        (this.input, this.options) = (input, options);
        snrRegion = options.SnrArea?.RegionInside(input.Info) ?? options.SnrRegion;
        snrRegion?.ThrowIfOutside(input.Info);
        Cube cropped = options.Cropped(input);
        calibration = options.CalibrationFor(cropped.Info, leftOut);
        cube = options.Staged(snrRegion is null ? cropped.Tap(this) : cropped, calibration);
        Region kept = PartOf(input.Info, cropped.Info);
        cropOffset = (kept.FirstLine, kept.FirstSample);
        survey = snrRegion is null ? new RegionSurvey(cropped.Info, PartOf(cropped.Info, cube.Info)) : null;
        keptPixels = PartOf(input.Info, cube.Info);
        InputFiles = Stamps(cube.Info.InputFiles);
        CubeFileName = files.Cube(cube.Info, options.Layout);
        List<string> outputs = [CubeFileName, files.Quicklook];
        outputs.AddRange(cube.Info.Geolocation is null ? [] : [files.Footprint]);
        outputs.AddRange(options.Map is not null && Registration.IsLocated(cube.Info) ? [files.Map] : []);
        outputs.AddRange(outputs.Contains(files.Map) && cube.Info.Legend.Count > 0 ? [files.MapClassNames] : []);
        Outputs = outputs;
    }

    /// <summary>Returns the warnings. Earlier products stay until the new cube is whole; the summary comes last.</summary>
    public override IReadOnlyList<Warning> Run(string inputPath, CancellationToken cancellation)
    {
        IReadOnlyList<double>? coloursNm = ColoursNm();
        var quicklook = new Quicklook(cube.Info, coloursNm);
        var reduced = new ReducedCube(cube.Info, quicklook.Layout);
        using MosaicWriter? map = NewMap(coloursNm);
        CubeInfo info = cube.Info with { TypedWarnings = [.. cube.Info.TypedWarnings, .. leftOut] };
        var storage = new NetCdfOptions { Compresses = options.Compresses, Layout = options.Layout, OptionsRecord = OptionsText };
        using var product = new NetCdfWriter(Files[CubeFileName!], info, storage);
        cube.Run(map is null ? [product, quicklook, reduced] : [product, quicklook, reduced, map], cancellation);

        SnrResult? snr = null;
        ArraySegment<byte> picture = [], thumbnail = [], script = [];
        JsonObject summary = [];
        (string? Before, string? After) shore = default;
        List<Warning> warnings = [.. info.TypedWarnings, .. quicklook.TypedWarnings];
        Parallelism.Invoke(
            () => snr = MeasureSnr(warnings),
            () => thumbnail = quicklook.ToPng(ThumbnailSide),
            () => script = ExplorerData.Script(reduced, keptPixels, info),
            () => summary = CaptureSummary.Start(Files, inputPath, info));

        // No more values are read, so the rest takes over their memory.
        input.EmptyCache();
        PooledBuffer.FreeIdle();
        Parallelism.Invoke(
            () => picture = quicklook.ToUncompressedPng(),
            product.Finish,
            () => shore = ShoreOverlay.Of(info, quicklook.Layout));

        // From here to the new summary the products are a mixture, which no summary may vouch for.
        File.Delete(Files[Files.Summary]);
        product.Publish();
        WriteSmallProducts(picture, thumbnail);
        WriteOrRemove(Files.ShoreBefore, shore.Before);
        WriteOrRemove(Files.ShoreAfter, shore.After);
        string explorer = ExplorerData.Write(Files, script, info.InputFiles);
        MosaicResult? mapped = map?.Commit(cancellation);
        warnings.AddRange(mapped?.TypedWarnings ?? []);

        summary.WithWarnings(warnings);
        summary["snr"] = snr?.ToJson();
        summary["quicklook"] = CaptureSummary.Picture(quicklook.Layout, snr?.Region, input.Info, info);
        summary["quicklook"]!["scale"] = quicklook.Scale is var (low, high) ? Json.Numbers(low, high) : null;
        summary["quicklook"]!["explorer"] = explorer;
        summary["map"] = mapped?.ToJson();
        WriteSummary(summary, Files.Thumbnail, $"{CaptureFiles.ReportFolder}/{explorer}");
        return warnings;
    }

    /// <summary>The survey comes after the stages are laid out, since they tell which pixels the product keeps.</summary>
    void IBlockSink.Accept(LineBlock block) => survey?.Accept(block);

    /// <summary>The pixels of a cube that a later one was made of.</summary>
    private static Region PartOf(CubeInfo earlier, CubeInfo later)
    {
        (int Line, int Sample) Corner(int line, int sample)
        {
            PixelPosition corner = earlier.SensorGrid.FromParent(later.SensorGrid.ToParent(new(line - 0.5, sample - 0.5)));
            return ((int)Math.Round(corner.Line + 0.5), (int)Math.Round(corner.Sample + 0.5));
        }

        ((int firstLine, int firstSample), (int endLine, int endSample)) =
            (Corner(0, 0), Corner(later.Shape.Lines, later.Shape.Samples));
        return new Region(firstLine, endLine, firstSample, endSample);
    }

    /// <summary>The wavelengths that were asked for, if the product has them.</summary>
    private IReadOnlyList<double>? ColoursNm()
    {
        try
        {
            Quicklook.ChooseBands(cube.Info, options.QuicklookWavelengthsNm, "quicklook", []);
            return options.QuicklookWavelengthsNm;
        }
        catch (BadFileException)
        {
            leftOut.Add("colours-left-out", "The quicklook's own wavelengths were left out: the product has no bands near them.");
            return null;
        }
    }

    private MosaicWriter? NewMap(IReadOnlyList<double>? coloursNm)
    {
        if (options.Map?.For(cube.Info) is not { } map || !Outputs.Contains(Files.Map))
        {
            leftOut.AddRange(
                options.Map is null ? [] : [new("map-left-out", "The map was left out: the cube has no geolocation.")]);
            return null;
        }

        bool takesColours = map is { Bands: null, RgbWavelengthsNm: null };
        return new MosaicWriter([cube.Info], Files[Files.Map], takesColours ? map with { RgbWavelengthsNm = coloursNm } : map);
    }

    private SnrResult? MeasureSnr(List<Warning> warnings)
    {
        foreach (Mask mask in options.Stages.OfType<Mask>())
        {
            survey?.PassOver(mask, cube.Info);
        }

        Region region = snrRegion ?? survey!.Best().Shifted(cropOffset.Lines, cropOffset.Samples);
        if (!keptPixels.Holds(region))
        {
            warnings.Add("snr-region-outside", $"The SNR region {region} reaches beyond the pixels that the product keeps.");
        }

        try
        {
            SnrResult snr = Snr.Measure(input, region, calibration, isChosenByUs: snrRegion is null);
            warnings.AddRange(snr.TypedWarnings);
            return snr;
        }
        catch (BadFileException error)
        {
            warnings.Add("snr-left-out", $"The SNR was left out: {error.Cause}. {error.Remedy}");
            return null;
        }
    }

    private void WriteSmallProducts(ReadOnlySpan<byte> picture, ReadOnlySpan<byte> thumbnail)
    {
        OutputFile.WriteBytes(Files[Files.Quicklook], picture, cube.Info.InputFiles);
        OutputFile.WriteBytes(Files[Files.Thumbnail], thumbnail, cube.Info.InputFiles);
        if (Outputs.Contains(Files.Footprint))
        {
            FootprintFile.Write(Files[Files.Footprint], cube.Info);
        }
    }

    /// <summary>The page shows the overlays that it finds, so an earlier run's must not stay.</summary>
    private void WriteOrRemove(string file, string? text)
    {
        if (text is not null)
        {
            OutputFile.WriteText(Files[file], text, cube.Info.InputFiles);
        }
        else if (File.Exists(Files[file]))
        {
            File.Delete(Files[file]);
        }
    }
}
