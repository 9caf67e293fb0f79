using BitMiracle.LibTiff.Classic;
using Pushbroom.Cubes;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>Sets a GeoTIFF's tags: TIFF's own, GeoTIFF's and GDAL's.</summary>
internal static class GeoTiffTags
{
    public static void Set(Tiff tiff, GeoTiffLayout layout)
    {
        SetImage(tiff, layout);
        SetNumbers(tiff, Tag.PixelScale, TiffType.DOUBLE, layout.Place?.PixelScale);
        SetNumbers(tiff, Tag.TiePoints, TiffType.DOUBLE, layout.Place?.TiePoints);
        SetNumbers(tiff, Tag.Transformation, TiffType.DOUBLE, layout.Place?.Transformation);
        SetNumbers(tiff, Tag.GeoKeys, TiffType.SHORT, layout.Place?.Keys());
        SetText(tiff, Tag.GeoKeyText, layout.Place?.KeyText);
        SetText(tiff, Tag.GdalMetadata, layout.Metadata);
        SetText(tiff, Tag.GdalNoData, layout.NoData);
    }

    private static void SetImage(Tiff tiff, GeoTiffLayout layout)
    {
        tiff.SetField(TiffTag.IMAGEWIDTH, layout.Shape.Samples);
        tiff.SetField(TiffTag.IMAGELENGTH, layout.Shape.Lines);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, layout.Shape.Bands);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 8 * layout.Encoding.BytesPerValue);
        tiff.SetField(TiffTag.SAMPLEFORMAT, layout.Encoding.Type switch
        {
            StoredType.Float32 or StoredType.Float64 => SampleFormat.IEEEFP,
            StoredType.Int8 or StoredType.Int16 or StoredType.Int32 or StoredType.Int64 => SampleFormat.INT,
            _ => SampleFormat.UINT,
        });
        tiff.SetField(TiffTag.PLANARCONFIG, layout.Shape.Bands > 1 ? PlanarConfig.SEPARATE : PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.PHOTOMETRIC, layout.IsRgb ? Photometric.RGB : Photometric.MINISBLACK);
        if (GeoTiffLegend.Palette(layout) is [var red, var green, var blue])
        {
            tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.PALETTE);
            tiff.SetField(TiffTag.COLORMAP, red, green, blue);
        }

        if (!layout.IsRgb && layout.Shape.Bands > 1)
        {
            tiff.SetField(TiffTag.EXTRASAMPLES, layout.Shape.Bands - 1, new short[layout.Shape.Bands - 1]);
        }

        tiff.SetField(TiffTag.TILEWIDTH, layout.TileWidth);
        tiff.SetField(TiffTag.TILELENGTH, layout.TileHeight);
        tiff.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
        tiff.SetField(TiffTag.PREDICTOR, TilePacker.PredictorOf(layout.Encoding));
        tiff.SetField(TiffTag.SOFTWARE, $"Pushbroom {ProductVersion.Text}");
    }

    private static void SetNumbers(Tiff tiff, Tag tag, TiffType type, Array? values)
    {
        if (values is not null)
        {
            Declare(tiff, tag, type, passesCount: true);
            tiff.SetField((TiffTag)tag, values.Length, values);
        }
    }

    private static void SetText(Tiff tiff, Tag tag, string? text)
    {
        if (text is not null)
        {
            Declare(tiff, tag, TiffType.ASCII, passesCount: false);
            tiff.SetField((TiffTag)tag, text);
        }
    }

    /// <summary>On this file only: a tag extender would change the library for the whole of a user's program.</summary>
    private static void Declare(Tiff tiff, Tag tag, TiffType type, bool passesCount)
    {
        const short AnyCount = TiffFieldInfo.Variable;
        tiff.MergeFieldInfo([new((TiffTag)tag, AnyCount, AnyCount, type, FieldBit.Custom, true, passesCount, $"{tag}")], 1);
    }
}
