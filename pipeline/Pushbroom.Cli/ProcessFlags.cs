using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Mapping;
using Pushbroom.Stages;

namespace Pushbroom.Cli;

/// <summary>The flags that say what <c>process</c> makes of each capture.</summary>
internal sealed class ProcessFlags(Syntax syntax)
{
    private const string RegionForm = "L0:L1,S0:S1";

    private readonly Func<string?> crop = syntax.Text("--crop", RegionForm, "Keep only these lines and samples, ends excluded.");
    private readonly Func<bool> noSmile = syntax.Switch("--no-smile", "Calibrate without correcting the smile.");
    private readonly Func<bool> noDestripe = syntax.Switch("--no-destripe", "Calibrate without removing stripes.");
    private readonly ReflectanceFlags reflectance = new(syntax);
    private readonly Func<string?> bands = syntax.Text("--bands", "LIST", "Keep these bands, counted from 0, such as 5,20:60.");
    private readonly Func<int?> binLines = syntax.Integer("--bin-lines", "N", "Average every N lines.");
    private readonly Func<int?> binSamples = syntax.Integer("--bin-samples", "N", "Average every N samples.");
    private readonly Func<int?> binBands = syntax.Integer("--bin-bands", "N", "Average every N bands.");
    private readonly Func<int?> keepBits =
        syntax.Integer("--keep-bits", "N", "Round to N bits of mantissa, of 23, for smaller files. Default: no rounding.");
    private readonly Func<string?> compress =
        syntax.Choice("--compress", ["deflate", "none"], "How the cube is stored; both are lossless. Default: deflate.");
    private readonly Func<string?> region =
        syntax.Text("--region", RegionForm, "Where to measure the SNR. Default: the most uniform unsaturated region.");
    private readonly Func<double[]?> rgb =
        syntax.Numbers("--rgb", "NM,NM,NM", "The quicklook's red, green and blue. Default: 630,550,480.", 3);
    private readonly Func<bool> map = syntax.Switch("--map", "Also write each capture as a north-up GeoTIFF.");
    private readonly Func<string?> mapBands =
        syntax.Text("--map-bands", "LIST", "The product's bands to map as values. Default: an RGB picture.");
    private readonly Func<string?> mapGrid =
        syntax.Choice("--map-grid", ["utm", "latlon"], "The map's coordinates. Default: utm.");
    private readonly Func<double?> mapResolution =
        syntax.Number("--map-resolution", "M", "The side of the map's cells in metres. Default: the finest pixel spacing.");
    private readonly InputFlags reading = new(syntax);

    /// <summary>The flags that were given, over the options of a recipe.</summary>
    public ProcessOptions Over(ProcessOptions recipe) => recipe with
    {
        Input = reading.Options(recipe.Input),
        Calibration = reading.Calibration ?? recipe.Calibration,
        Crop = crop() is { } kept ? Region.Parse(kept) : recipe.Crop,
        CorrectsSmile = recipe.CorrectsSmile && !noSmile(),
        Destripes = recipe.Destripes && !noDestripe(),
        Stages = Choices(recipe).Over(recipe.Stages),
        SnrRegion = region() is { } measured ? Region.Parse(measured) : recipe.SnrRegion,
        QuicklookWavelengthsNm = rgb() ?? recipe.QuicklookWavelengthsNm,
        Compresses = compress() is { } method ? method != "none" : recipe.Compresses,
        Map = map() || mapBands() is not null || mapGrid() is not null || mapResolution() is not null
            ? Map(recipe.Map ?? new MosaicOptions())
            : recipe.Map,
    };

    private MosaicOptions Map(MosaicOptions recipe) => recipe with
    {
        Bands = mapBands() is { } list ? SelectBands.Parse(list).Indices : recipe.Bands,
        Coordinates = mapGrid() is { } grid ? Enum.Parse<MapCoordinates>(grid, ignoreCase: true) : recipe.Coordinates,
        ResolutionM = mapResolution() ?? recipe.ResolutionM,
    };

    private StageChoices Choices(ProcessOptions recipe) => new()
    {
        Reflectance = reflectance.Stage(recipe.Stages.OfType<Reflectance>().FirstOrDefault()),
        Bands = bands() is { } list ? SelectBands.Parse(list) : null,
        BinLines = binLines(),
        BinSamples = binSamples(),
        BinBands = binBands(),
        KeepBits = keepBits(),
    };
}
