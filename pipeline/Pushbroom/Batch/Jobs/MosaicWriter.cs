using Pushbroom.Alignment;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats.GeoTiff;
using Pushbroom.Geometry;
using Pushbroom.Mapping;
using Pushbroom.Mapping.Maps;
using Pushbroom.Reports;

namespace Pushbroom.Formats;

/// <summary>A map in the making. As a sink it takes a single capture, in the same pass that feeds its other products.</summary>
internal sealed class MosaicWriter : IBlockSink, IDisposable
{
    private const double MostUnnoticedStep = 0.05;
    private const int MostCloudOptimizedBands = 4;

    private readonly IReadOnlyList<CubeInfo> captures;
    private readonly string path;
    private readonly MosaicOptions options;
    private readonly List<Warning> warnings = [];
    private readonly int[][] bands;
    private readonly MapLayout byTelemetry;
    private readonly double[,] overlaps;
    private readonly Overview?[] overviews;
    private readonly List<PlaneFile> planes = [];

    /// <summary>Checks the captures, the options and the grid.</summary>
    public MosaicWriter(IReadOnlyList<CubeInfo> captures, string path, MosaicOptions options)
    {
        MosaicFile.Validate(captures.Count, path, options);
        (this.captures, this.path, this.options) = (captures, path, options.For(captures[0]));
        OutputFile.ThrowIfInput(path, Inputs);
        if (captures.FirstOrDefault(info => !Registration.IsLocated(info)) is { } lost)
        {
            throw lost.Refusal(
                $"it has no geolocation to be mapped by{(lost.WhyUnplaced is { } why ? $", since {why}" : "")}",
                $"Give {InputKeys.Telemetry} or {InputKeys.ControlPoints}.");
        }

        if (options.MatchesBrightness)
        {
            captures[0].ThrowIfLabels("matched in brightness");
        }

        if (options.RgbWavelengthsNm is not null && this.options.RgbWavelengthsNm is null)
        {
            string content = HoldsLabels ? "classes" : "an index";
            warnings.Add("rgb-unused", $"A map of {content} holds values and no picture, so {ProcessKeys.Rgb} is not used.");
        }

        bands = [.. captures.Select(ChooseBands)];
        MapLayout.CheckAlike(captures, bands, warnings);
        byTelemetry = MapLayout.Of(captures, [.. captures.Select(info => info.Geolocation!)], options, bands[0].Length);
        overlaps = Seams.Overlaps(captures);
        overviews = new Overview?[captures.Count];
        try
        {
            foreach ((int index, CubeInfo info) in captures.Index())
            {
                planes.Add(new PlaneFile(path, info.Shape, bands[index]));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private bool HoldsLabels => captures[0].Quantity == Quantity.Classes;

    private IEnumerable<string> Inputs => captures.SelectMany(info => info.InputFiles);

    public void Accept(LineBlock block) => planes.Single().Accept(block);

    /// <summary>
    /// Streams one of the captures, and keeps what registration needs of it. Where stages have left too little for that,
    /// <paramref name="openWhole"/> opens the same pixels without them.
    /// </summary>
    public void Read(int index, Cube cube, Func<int, Cube>? openWhole, CancellationToken cancellation)
    {
        string name = cube.Info.Name;
        bool meetsAnother = Enumerable.Range(0, captures.Count).Any(other => overlaps[index, other] + overlaps[other, index] > 0);
        bool isTooLarge = (long)cube.Info.Shape.Lines * cube.Info.Shape.Samples > Overview.MostPixels;
        if (options.Registers && meetsAnother && !isTooLarge)
        {
            cancellation.ThrowIfCancellationRequested();
            using Cube? whole = openWhole?.Invoke(index);
            overviews[index] = Overview.Of(whole ?? cube.Tap(planes[index]));
            if (whole is not null)
            {
                cube.Run([planes[index]], cancellation);
            }

            return;
        }

        if (captures.Count > 1 && (!meetsAnother || options.Registers))
        {
            warnings.Add(
                "capture-not-registered",
                meetsAnother ? $"{name} is too large to be registered." : $"{name} overlaps no other capture.");
        }

        cube.Run([planes[index]], cancellation);
    }

    /// <summary>Registers, blends and writes the map, once every capture has been streamed.</summary>
    public MosaicResult Commit(CancellationToken cancellation)
    {
        MosaicSeam[] seams = Seams.Register(overviews, overlaps);
        Array.Clear(overviews);
        Geolocation[] places = [.. captures.Select((info, index) =>
            Array.Find(seams, seam => seam.Capture == index)?.Registration.Geolocation ?? info.Geolocation!)];
        MapLayout map = seams.Length == 0 ? byTelemetry : MapLayout.Of(captures, places, options, bands[0].Length);
        return new MosaicResult
        {
            CoordinateSystem = map.Grid.Projection.Name,
            EpsgCode = map.Grid.Projection.EpsgCode,
            Columns = map.Grid.Columns,
            Rows = map.Grid.Rows,
            ResolutionM = map.ResolutionM,
            Bands = bands[0],
            SwathKm = Swath.WidthM(places) / 1e3,
            AreaKm2 = Paint(map, seams, cancellation) / 1e6,
            Seams = Array.FindAll(seams, seam => seam.Registration.Overlaps),
            TypedWarnings = [.. warnings.Distinct(), .. seams.SelectMany(Judge)],
        };
    }

    public void Dispose() => planes.ForEach(file => file.Dispose());

    private int[] ChooseBands(CubeInfo info)
    {
        if (options.Bands is null)
        {
            return Quicklook.ChooseBands(info, options.RgbWavelengthsNm, "map", warnings);
        }

        BandList.ThrowIfMissing(info, options.Bands);
        return [.. options.Bands];
    }

    private IEnumerable<Warning> Judge(MosaicSeam seam)
    {
        string name = captures[seam.Capture].Name;
        string reference = captures[seam.Reference].Name;
        Warning[] own = (seam.BrightnessFactor, options.MatchesBrightness) switch
        {
            (null, true) => [new(
                "brightness-unmatched",
                $"{name} shares too little clear ground with {reference} to be matched to its brightness.")],
            ({ } factor, false) when !HoldsLabels && Math.Abs(factor - 1) > MostUnnoticedStep => [new(
                "brightness-differs",
                Invariant($"{name} is {1 / factor:F2} times as bright as {reference}; ")
                    + $"{MosaicOptions.BrightnessKey} evens that out.")],
            _ => [],
        };
        return [.. seam.Registration.TypedWarnings, .. own];
    }

    private double Paint(MapLayout map, MosaicSeam[] seams, CancellationToken cancellation)
    {
        MapLayer[] layers = [.. captures.Select((info, index) =>
            new MapLayer(map.Meshes[index], planes[index], info.Shape, MapLayer.BinsFor(info, map.ResolutionM))
            {
                HoldsLabels = HoldsLabels,
            })];
        Seams.Join(layers, captures, seams, options.MatchesBrightness ? bands[0].Length : 0);
        float[] Sample(int channel) =>
            [.. planes.SelectMany((file, index) => layers[index].Matched(channel, file.Sample(channel)))];
        ToneCurve? tone = options.Bands is null ? new ToneCurve([Sample(0), Sample(1), Sample(2)]) : null;
        warnings.AddRange(
            from capture in captures.Index()
            from plane in bands[capture.Index].Index()
            let doubt = MapContent.Doubt(capture.Item, plane.Item, planes[capture.Index].Sample(plane.Index))
            where doubt is not null
            select doubt);
        GeoTiffLayout layout = Describe(map.Grid, isRgb: tone is not null);
        using var writer = new GeoTiffWriter(path, layout, Inputs);
        double areaM2 = new MapPainter(map.Grid, layers, layout, tone).Paint(writer, cancellation);
        if (areaM2 == 0)
        {
            warnings.Add("empty-map", "The map is empty: its bands have no data, or its cells are larger than the captures.");
        }

        writer.Commit();
        return areaM2;
    }

    private GeoTiffLayout Describe(MapGrid grid, bool isRgb)
    {
        string[] stages = options.MatchesBrightness && captures.Count > 1 ? ["match brightness"] : [];
        CubeInfo first = captures[0] with { History = [.. captures[0].History, .. stages] };
        var metadata = new GdalMetadata([first, .. captures.Skip(1)]);
        foreach ((int index, int band) in bands[0].Index())
        {
            metadata.AddBand(index, captures[0].Bands[band], isRgb ? null : captures[0].Units);
        }

        CubeInfo labelled = first with { Legend = MapContent.Legend(captures) };
        foreach ((string key, string value) in EnviLegend.Fields(labelled))
        {
            metadata.AddEnviField(key, value);
        }

        ValueEncoding encoding = isRgb ? new ValueEncoding(StoredType.UInt8, NoData: 0)
            : HoldsLabels ? MapContent.EncodingOfClasses(captures)
            : ValueEncoding.Float32;
        var shape = new CubeShape(grid.Rows, grid.Columns, bands[0].Length);
        return new GeoTiffLayout(shape, encoding, MapGrid.TileSide, MapGrid.TileSide)
        {
            Place = GeoTiffPlace.Of(grid),
            Metadata = metadata.ToString(),
            IsRgb = isRgb,
            IsCloudOptimized = shape.Bands <= MostCloudOptimizedBands,
            Legend = labelled.Legend,
        };
    }
}
