using BitMiracle.LibTiff.Classic;
using Pushbroom.Cubes;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>The tags of a GeoTIFF that is to be written: TIFF's own, GeoTIFF's and GDAL's.</summary>
internal static class GeoTiffTags
{
    /// <summary>All but where the tiles lie.</summary>
    public static TiffField[] Of(GeoTiffLayout layout, bool isOverview) =>
    [
        .. Image(layout),
        .. Colours(layout),
        .. Optional(Tag.GdalNoData, Text(layout.NoData)),
        .. isOverview ? [TiffField.Whole(Tag.SubfileType, (int)FileType.REDUCEDIMAGE)] : Description(layout),
    ];

    private static TiffField[] Image(GeoTiffLayout layout)
    {
        int bands = layout.Shape.Bands;
        SampleFormat format = layout.Encoding.Type switch
        {
            StoredType.Float32 or StoredType.Float64 => SampleFormat.IEEEFP,
            StoredType.Int8 or StoredType.Int16 or StoredType.Int32 or StoredType.Int64 => SampleFormat.INT,
            _ => SampleFormat.UINT,
        };
        return
        [
            TiffField.Whole(Tag.Width, layout.Shape.Samples),
            TiffField.Whole(Tag.Height, layout.Shape.Lines),
            TiffField.Shorts(Tag.SamplesPerPixel, bands),
            TiffField.Shorts(Tag.BitsPerSample, 8 * layout.Encoding.BytesPerValue, bands),
            TiffField.Shorts(Tag.SampleFormat, (int)format, bands),
            TiffField.Shorts(Tag.PlanarConfiguration, (int)(bands > 1 ? PlanarConfig.SEPARATE : PlanarConfig.CONTIG)),
            TiffField.Shorts(Tag.TileWidth, layout.TileWidth),
            TiffField.Shorts(Tag.TileHeight, layout.TileHeight),
            TiffField.Shorts(Tag.Compression, (int)Compression.ADOBE_DEFLATE),
            TiffField.Shorts(Tag.Predictor, (int)TilePacker.PredictorOf(layout.Encoding)),
        ];
    }

    private static TiffField[] Colours(GeoTiffLayout layout)
    {
        static TiffField Kind(Photometric kind) => TiffField.Shorts(Tag.Photometric, (int)kind);

        if (GeoTiffLegend.Palette(layout) is { } channels)
        {
            return [Kind(Photometric.PALETTE), new(Tag.ColourMap, channels.SelectMany(levels => levels).ToArray())];
        }

        return layout switch
        {
            { IsRgb: true } => [Kind(Photometric.RGB)],
            { Shape.Bands: 1 } => [Kind(Photometric.MINISBLACK)],
            _ => [Kind(Photometric.MINISBLACK), TiffField.Shorts(Tag.ExtraSamples, 0, layout.Shape.Bands - 1)],
        };
    }

    private static TiffField[] Description(GeoTiffLayout layout) =>
    [
        .. Optional(Tag.Software, Text($"Pushbroom {ProductVersion.Text}")),
        .. Optional(Tag.PixelScale, layout.Place?.PixelScale),
        .. Optional(Tag.TiePoints, layout.Place?.TiePoints),
        .. Optional(Tag.Transformation, layout.Place?.Transformation),
        .. Optional(Tag.GeoKeys, layout.Place?.Keys()),
        .. Optional(Tag.GeoKeyText, Text(layout.Place?.KeyText)),
        .. Optional(Tag.GdalMetadata, Text(layout.Metadata)),
    ];

    private static TiffField[] Optional(Tag tag, Array? values) => values is null ? [] : [new(tag, values)];

    private static byte[]? Text(string? text) => text is null ? null : System.Text.Encoding.UTF8.GetBytes(text + '\0');
}
