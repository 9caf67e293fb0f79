using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>Opens the full-size image of a GeoTIFF as a cube, with what GDAL would say of its bands and its place.</summary>
internal static class GeoTiffReader
{
    private const int Rgb = 2, YCbCr = 6;

    /// <summary>Reads no values, so a crop of the result touches only its own tiles.</summary>
    public static StoredCube Open(string path, long cacheBytes = Hdf5Array.CacheBytes)
    {
        var file = new TiffFile(path);
        try
        {
            var warnings = new List<Warning>();
            List<TiffDirectory> pages = ChoosePages(file, warnings);
            var image = new TiffImage(file, pages);
            var codec = new TileCodec(file, pages[0], image);
            CubeInfo info =
                GeoTiffLocations.Attach(Describe(path, pages[0], image, warnings, out GdalItems items), pages[0], items);
            return new StoredCube(info, new TiffStore(file, image, codec, info.Encoding!.NoData, cacheBytes));
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Only the shape, encoding, unit and place. For a grid of plain numbers, that is all, and far quicker.</summary>
    public static CubeInfo DescribeGrid(string path)
    {
        using var file = new TiffFile(path);
        List<TiffDirectory> pages = ChoosePages(file, []);
        var image = new TiffImage(file, pages);
        _ = new TileCodec(file, pages[0], image); // It refuses what cannot be read.
        var items = new GdalItems(pages[0].Text(Tag.GdalMetadata), ExistingSidecarOf(path), []);
        var info = new CubeInfo(path, image.Shape)
        {
            Encoding = Encoding(pages[0], items, new EnviHeader(path, [], []), image),
            Units = UnitOf(items),
        };
        return GeoTiffLocations.Attach(info, pages[0], items);
    }

    private static string? ExistingSidecarOf(string path) =>
        File.Exists(GeoTiffLegend.SidecarOf(path)) ? GeoTiffLegend.SidecarOf(path) : null;

    private static string? UnitOf(GdalItems items) => items.Text(0, GdalItems.Unit) ?? items.Text(0, "units");

    private static List<TiffDirectory> ChoosePages(TiffFile file, List<Warning> warnings)
    {
        List<TiffDirectory> all = file.ReadDirectories();
        List<TiffDirectory> pages = all.FindAll(page => page.IsImage);
        if (all.Exists(page => page.IsMask) || File.Exists(file.Path + ".msk"))
        {
            warnings.Add("mask-unused", "The file's mask is not applied. 'gdalwarp -dstnodata' turns it into a no-data value.");
        }

        if (pages.Count <= 1)
        {
            return pages.Count == 1 ? pages : all.Count > 0 ? all[..1] : throw file.Damaged("it holds no image");
        }

        bool areBands = TiffImage.AreAlike(pages);
        warnings.Add(
            "several-pages",
            Invariant(
                $"The file holds {pages.Count} images; {(areBands ? "each is read as a band" : "only the first is read")}."));
        return areBands ? pages : pages[..1];
    }

    private static CubeInfo Describe(
        string path, TiffDirectory tags, TiffImage image, List<Warning> warnings, out GdalItems items)
    {
        string? sidecar = ExistingSidecarOf(path);
        items = new GdalItems(tags.Text(Tag.GdalMetadata), sidecar, warnings);
        EnviHeader? beside = GeoTiffFormat.HeaderBeside(path);
        OrderedDictionary<string, string> fields = beside?.Fields ?? items.EnviFields;
        var header = new EnviHeader(path, fields, warnings);
        Band[] bands = GeoTiffBands.Read(items, header, image.Shape.Bands);
        ValueEncoding encoding = Encoding(tags, items, header, image);
        if (encoding.AlphaBand is { } alpha)
        {
            bands[alpha] = new Band { Name = bands[alpha].Name ?? "alpha", IsBad = true };
        }

        string? time = items.Text(null, "time_coverage_start") ?? items.Text(null, "start_time")
            ?? items.Text(null, "ACQUISITIONDATETIME", GdalItems.ImageryDomain) ?? header.Text("acquisition time");
        CubeInfo info = EnviExtras.Take(header, new CubeInfo(path, image.Shape));
        Array.ForEach([.. EnviLayout.Keys, .. CarriedFields.AboutMap, "file type"], key => fields.Remove(key));
        info = info with
        {
            Encoding = encoding,
            Bands = bands,
            Units = UnitOf(items) ?? info.Units,
            Acquired = TimeText.Parse(time ?? "") is { IsPlausible: true } acquired ? acquired : null,
            HeaderFields = fields,
            InputFiles = [.. new[] { path, sidecar, beside?.Path }.OfType<string>()],
            TypedWarnings = warnings,
        };

        // The tones of a map's picture are not the quantity that it was drawn from.
        bool isPicture = tags.Whole(Tag.Photometric, 1) is Rgb or YCbCr && image.Type == StoredType.UInt8;
        info = isPicture ? info : GeoTiffLegend.Read(GdalMetadata.Restore(items, info), tags, items);
        return isPicture ? info : Quantities.Infer(info, bands[0].Name, Path.GetFileName(path));
    }

    private static ValueEncoding Encoding(TiffDirectory tags, GdalItems items, EnviHeader header, TiffImage image)
    {
        const int AssociatedAlpha = 1, UnassociatedAlpha = 2;
        int[] bands = [.. Enumerable.Range(0, image.Shape.Bands)];
        string noDataText = items.Text(0, GdalItems.NoData) ?? tags.Text(Tag.GdalNoData)?.Trim() ?? "";
        double? noData = NumberText.TryParse(noDataText, out double number) ? number
            : noDataText.EndsWith("nan", StringComparison.OrdinalIgnoreCase) ? double.NaN
            : header.Number("data ignore value");

        // As in GDAL, only a grey or RGB picture without a no-data value is masked by its last band.
        bool hasAlpha = noData is null && bands.Length is 2 or 4
            && tags.Numbers(Tag.ExtraSamples) is [.., AssociatedAlpha or UnassociatedAlpha];
        var stored = new ValueEncoding(image.Type, noData) { AlphaBand = hasAlpha ? bands[^1] : null };
        ValueEncoding ofHeader = EnviPacking.Take(header, stored, bands.Length);
        ValueEncoding own = stored.Packed(
            Array.ConvertAll(bands, band => items.Number(band, GdalItems.Scale) ?? 1),
            Array.ConvertAll(bands, band => items.Number(band, GdalItems.Offset) ?? 0));
        return own.IsScaled ? own : ofHeader;
    }
}
