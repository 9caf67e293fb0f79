using Pushbroom.Cubes;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>Where the values of a TIFF file lie, and how they are packed. A strip is a tile as wide as the image.</summary>
internal sealed class TiffImage
{
    private const int MostTileRowBytes = 1 << 28;
    private const int MostTiles = 1 << 24;

    private readonly double[] addresses;
    private readonly double[] byteCounts;

    /// <summary>Each of several pages must be <see cref="AreAlike"/>, and gives one band.</summary>
    public TiffImage(TiffFile file, IReadOnlyList<TiffDirectory> pages)
    {
        TiffDirectory tags = pages[0];
        Shape = CubeShape.Checked(
            file.Path, tags.Whole(Tag.Height, 0), tags.Whole(Tag.Width, 0), tags.Whole(Tag.SamplesPerPixel, 1) * pages.Count);
        Type = TypeOf(file, tags);
        Planes = pages.Count > 1 || tags.Whole(Tag.PlanarConfiguration, 1) == 2 ? Shape.Bands : 1;
        bool isTiled = tags.Has(Tag.TileWidth);
        long width = isTiled ? tags.Whole(Tag.TileWidth, 0) : Shape.Samples;
        long height = isTiled ? tags.Whole(Tag.TileHeight, 0) : Math.Min(Shape.Lines, tags.Whole(Tag.RowsPerStrip, Shape.Lines));
        if (width < 1 || height is < 1 or > CubeShape.MostLines || width > MostTileRowBytes / PixelBytes)
        {
            throw file.Damaged(Invariant($"its tiles are {width} x {height} pixels"));
        }

        (TileWidth, TileHeight) = ((int)width, (int)height);
        long tilesInPage = (long)TilesAcross * TilesDown * Planes / pages.Count;
        if (tilesInPage * pages.Count > MostTiles)
        {
            throw file.Unsupported(Invariant($"it is past the limit of {MostTiles} strips or tiles"));
        }

        double[] OfAllPages(Tag ofTiles, Tag ofStrips) => [.. pages.SelectMany(page =>
            (page.Numbers(ofTiles) ?? page.Numbers(ofStrips)) is { } list && list.Length >= tilesInPage
                ? list[..(int)tilesInPage]
                : throw file.Damaged("its list of strips or tiles is incomplete"))];
        addresses = OfAllPages(Tag.TileOffsets, Tag.StripOffsets);
        byteCounts = OfAllPages(Tag.TileByteCounts, Tag.StripByteCounts);
        for (int tile = 0; tile < addresses.Length; tile++)
        {
            file.ThrowIfOutside(AddressOf(tile), BytesOf(tile));
        }
    }

    public CubeShape Shape { get; }

    public StoredType Type { get; }

    /// <summary>1 where a tile holds every band of its pixels; else the number of bands.</summary>
    public int Planes { get; }

    public int TileWidth { get; }

    public int TileHeight { get; }

    public int TilesAcross => (Shape.Samples - 1) / TileWidth + 1;

    public int TilesDown => (Shape.Lines - 1) / TileHeight + 1;

    public int BytesPerValue => ValueEncoding.BytesOf(Type);

    /// <summary>The bytes of a pixel within one tile.</summary>
    public int PixelBytes => Shape.Bands / Planes * BytesPerValue;

    public int TileRowBytes => TileWidth * PixelBytes;

    /// <summary>
    /// Whether the pages have one band each, and are stored the same way: a stack, as cameras and ImageJ write.
    /// </summary>
    public static bool AreAlike(IReadOnlyList<TiffDirectory> pages)
    {
        Tag[] layout =
        [
            Tag.Width, Tag.Height, Tag.BitsPerSample, Tag.SampleFormat, Tag.Compression, Tag.Predictor, Tag.RowsPerStrip,
            Tag.TileWidth, Tag.TileHeight,
        ];
        return pages.All(page =>
            page.Whole(Tag.SamplesPerPixel, 1) == 1 && layout.All(tag => page.Whole(tag, 0) == pages[0].Whole(tag, 0)));
    }

    public int TileAt(int plane, int row, int column) => (plane * TilesDown + row) * TilesAcross + column;

    /// <summary>The lines of a tile that lie in the image.</summary>
    public int LinesOf(int tile) => Math.Min(TileHeight, Shape.Lines - tile / TilesAcross % TilesDown * TileHeight);

    public long AddressOf(int tile) => (long)addresses[tile];

    /// <summary>0 for a tile that a sparse file leaves out.</summary>
    public long BytesOf(int tile) => (long)byteCounts[tile];

    private static StoredType TypeOf(TiffFile file, TiffDirectory tags)
    {
        const int Unsigned = 1, Signed = 2, Floating = 3, Undefined = 4;
        if (tags.Numbers(Tag.BitsPerSample)?.Distinct().Count() > 1 || tags.Numbers(Tag.SampleFormat)?.Distinct().Count() > 1)
        {
            throw file.Unsupported("its bands differ in type");
        }

        return (tags.Whole(Tag.SampleFormat, Unsigned), tags.Whole(Tag.BitsPerSample, 1)) switch
        {
            (Unsigned or Undefined, 8) => StoredType.UInt8,
            (Unsigned or Undefined, 16) => StoredType.UInt16,
            (Unsigned or Undefined, 32) => StoredType.UInt32,
            (Unsigned or Undefined, 64) => StoredType.UInt64,
            (Signed, 8) => StoredType.Int8,
            (Signed, 16) => StoredType.Int16,
            (Signed, 32) => StoredType.Int32,
            (Signed, 64) => StoredType.Int64,
            (Floating, 32) => StoredType.Float32,
            (Floating, 64) => StoredType.Float64,
            ( > Undefined, _) => throw new BadFileException(
                file.Path, "its values are complex numbers", "Save their magnitude or real part as a cube of its own."),
            (Floating, var bits) => throw file.Unsupported(Invariant($"its floats have {bits} bits, and only 32 or 64 are read")),
            (_, var bits) => throw file.Unsupported(Invariant($"its values have {bits} bits, and only 8, 16, 32 or 64 are read")),
        };
    }
}
