using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Mapping;
using Pushbroom.Stages;

namespace Pushbroom.Batch;

/// <summary>The options that fill in <see cref="ProcessOptions"/>, from flags and recipes alike.</summary>
internal static class ProcessKeys
{
    public static readonly OptionKey Compress = new(
        "compress", "Compresses", ["deflate", "none"], "How the cube is stored; both are lossless. Default: deflate.");

    public static readonly OptionKey Layout = new(
        "layout", "Layout", ["grouped", "flat"],
        "Whether NetCDF variables lie in groups, or in the root as in NTNU's format 2.0. Default: grouped.");

    public static readonly OptionKey Rgb = new(
        "rgb", "QuicklookWavelengthsNm", "NM,NM,NM", "The wavelengths shown as red, green and blue. Default: 630,550,480.")
    {
        Unit = "nm",
    };

    /// <summary>What is done to a cube between reading and writing it, in the order in which it is done.</summary>
    public static readonly OptionKey[] Stages =
        [Crop.InputKey, Calibrate.SmileKey, Calibrate.DestripeKey, .. StageCatalog.Kinds.SelectMany(kind => kind.Flags)];

    private static readonly OptionKey SnrRegion = new(
        "region", "SnrRegion", RegionOrArea.Form, "Where to measure the SNR. Default: the most uniform unsaturated region.");

    private static readonly OptionKey Map = new(
        "map", "Map", placeholder: null, "Also write each capture as a north-up GeoTIFF.");

    /// <summary>In the order of the help.</summary>
    public static OptionKey[] All => [.. Stages, Compress, Layout, SnrRegion, Rgb, Map, .. MosaicOptions.Keys, .. InputKeys.All];

    /// <param name="values">The flags, and the top of the recipe.</param>
    /// <param name="listedStages">The recipe's <c>[[stages]]</c>.</param>
    public static ProcessOptions Read(OptionValues values, IEnumerable<TomlOptions> listedStages)
    {
        (RegionOrArea? crop, RegionOrArea? snr) = (values.RegionOrArea(Crop.InputKey), values.RegionOrArea(SnrRegion));
        return AllButRegions(values, listedStages) with
        {
            Crop = crop?.Region,
            CropArea = crop?.Area,
            SnrRegion = snr?.Region,
            SnrArea = snr?.Area,
        };
    }

    private static ProcessOptions AllButRegions(OptionValues values, IEnumerable<TomlOptions> listedStages) => new()
    {
        GivenAs = values,
        Input = InputOptions.From(values),
        Calibration = CalibrationFolder.From(values),
        CorrectsSmile = values.Switch(Calibrate.SmileKey) ?? true,
        Destripes = values.Switch(Calibrate.DestripeKey) ?? true,
        Stages = StageCatalog.Read(values, listedStages),
        QuicklookWavelengthsNm = values.Numbers(Rgb, 3),
        Compresses = values.Choice(Compress) != "none",
        Layout = values.Choice<NetCdfLayout>(Layout) ?? NetCdfLayout.Grouped,
        Map = WantsMap(values) ? MosaicOptions.From(values) : null,
    };

    /// <summary>Any of a map's options asks for one, unless the same source, or one over it, says no.</summary>
    private static bool WantsMap(OptionValues values) =>
        values.Giving([Map, .. MosaicOptions.Keys]) is [var first, ..] && (new OptionValues(first).Switch(Map) ?? true);
}
