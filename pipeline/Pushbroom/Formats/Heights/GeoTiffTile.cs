using Pushbroom.Cubes;
using Pushbroom.Formats.GeoTiff;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Heights in a GeoTIFF, decoded in pages of whole strips or tiles. The file is open only meanwhile.</summary>
internal sealed class GeoTiffTile : HeightTile
{
    private const float FootM = 0.3048f;
    private const int UsualPageValues = 1 << 18;
    private const int MostPageValues = 1 << 22;

    private readonly MapGeolocation map;
    private readonly int columnsBefore;
    private readonly float unitM;
    private readonly PageCache pages;
    private readonly PagedFile paged;

    private GeoTiffTile(CubeInfo file, MapGeolocation whole, int firstColumn, int columns, PageCache pages)
        : base(file.Source, whole.Lines, columns)
    {
        map = (MapGeolocation)whole.On(new PixelGrid(whole.Lines, columns, FirstSample: firstColumn));
        (columnsBefore, this.pages) = (firstColumn, pages);
        unitM = TextColumn.KeyOf(file.Units ?? "") is "ft" or "foot" or "feet" or "ussurveyfoot" or "ftus" ? FootM : 1;
        (int height, int width) = GeoTiffReader.TileSizeOf(file.Source);
        int rows = height * Math.Max(1, (int)(UsualPageValues / ((long)height * width)));
        rows = Math.Clamp(MostPageValues / width, 1, rows);
        paged = new PagedFile(file.Source, (whole.Lines, whole.Samples), (rows, width), Decode);
    }

    public static bool Recognises(string path) => System.IO.Path.GetExtension(path).ToLowerInvariant() is ".tif" or ".tiff";

    /// <summary>A grid around the world comes as two tiles, so that neither has a jump in its columns near it.</summary>
    public static GeoTiffTile[] Open(string path, PageCache pages)
    {
        const string Remedy = "Give SRTM .hgt tiles, or GeoTIFF tiles of heights with their coordinate system.";
        if (!Recognises(path))
        {
            throw new BadFileException(path, "it is neither an .hgt nor a .tif file", Remedy);
        }

        using Cube cube = GeoTiffReader.Open(path);
        (_, int columns, int bands) = cube.Info.Shape;
        if (bands != 1 || cube.Info.Geolocation is not MapGeolocation map)
        {
            string cause =
                bands != 1 ? Invariant($"it has {bands} bands, and a height model has one") : "it lies on no known map";
            throw new BadFileException(path, cause, Remedy);
        }

        bool isWorldWide = map.System.Rule is null && Math.Abs(map.Frame.ToMap(0, columns).X - map.Frame.ToMap(0, 0).X) > 180;
        return isWorldWide && columns > 1
            ? [new(cube.Info, map, 0, columns / 2, pages), new(cube.Info, map, columns / 2, columns - columns / 2, pages)]
            : [new(cube.Info, map, 0, columns, pages)];
    }

    public override (double Row, double Column) CellOf(GeodeticPoint place) =>
        map.PlaceToPixel(place) is { } pixel ? (pixel.Line, pixel.Sample) : (double.NaN, double.NaN);

    public override GeodeticPoint? PlaceOf(double row, double column) => map.PlaceOf(row, column);

    public override void Read(int firstRow, int firstColumn, int width, Span<ushort> codes)
    {
        int left = columnsBefore + firstColumn;
        pages.Read(paged, new Region(firstRow, firstRow + codes.Length / width, left, left + width), codes);
    }

    private void Decode(Region part, Span<ushort> codes)
    {
        using StoredCube file = GeoTiffReader.Open(Path);
        using var stored = new Scratch<byte>(codes.Length * file.Encoding.BytesPerValue);
        using var heights = new Scratch<float>(part.Samples);
        file.ReadStored(part, stored.Span);
        for (int row = 0, rowBytes = stored.Span.Length / part.Lines; row < part.Lines; row++)
        {
            ValueCodec.Decode(file.Encoding, stored.Span.Slice(row * rowBytes, rowBytes), heights.Span);
            HeightBlock.Encode(heights.Span, unitM, codes[(row * part.Samples)..]);
        }
    }
}
