using Pushbroom.Cubes;
using Pushbroom.Formats.GeoTiff;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Heights in a GeoTIFF, decoded in pages of whole strips or tiles.</summary>
internal static class GeoTiffHeights
{
    private const float FootM = 0.3048f;
    private const int UsualPageValues = 1 << 18;
    private const int MostPageValues = 1 << 22;

    public static bool Recognises(string path) => Path.GetExtension(path).ToLowerInvariant() is ".tif" or ".tiff";

    /// <summary>The file's coarsest overview whose cells at a place are small enough, or else its full image.</summary>
    public static HeightFile Open(string path, GeodeticPoint place, double mostCellM)
    {
        const string Remedy = "Give SRTM .hgt tiles, or GeoTIFF tiles of heights with their coordinate system.";
        if (!Recognises(path))
        {
            throw new BadFileException(path, "it is neither an .hgt nor a .tif file", Remedy);
        }

        CubeInfo info = GeoTiffReader.DescribeGrid(path);
        int bands = info.Shape.Bands;
        if (bands != 1 || info.Geolocation is not MapGeolocation whole)
        {
            string cause =
                bands != 1 ? Invariant($"it has {bands} bands, and a height model has one") : "it lies on no known map";
            throw new BadFileException(path, cause, Remedy);
        }

        (double rowM, double columnM) = HeightFile.SpacingAt(whole, place);
        List<TiffLevel> levels = TiffLevel.AllOf(path);
        TiffLevel level = levels.FindLast(overview =>
            Math.Max(rowM * whole.Lines / overview.Lines, columnM * whole.Samples / overview.Samples) <= mostCellM) ?? levels[0];

        ValueEncoding encoding = info.Encoding!;
        void ReadPage(Region page, Span<byte> values) => level.Read(page, encoding.NoData, values);
        return new HeightFile(path, whole.Resampled(level.Lines, level.Samples), encoding, PageSizeOf(level), ReadPage)
        {
            UnitM = TextColumn.KeyOf(info.Units ?? "") is "ft" or "foot" or "feet" or "ussurveyfoot" or "ftus" ? FootM : 1,
        };
    }

    private static (int Rows, int Columns) PageSizeOf(TiffLevel level)
    {
        int rows = level.TileHeight * Math.Max(1, (int)(UsualPageValues / ((long)level.TileHeight * level.TileWidth)));
        return (Math.Clamp(MostPageValues / level.TileWidth, 1, rows), level.TileWidth);
    }
}
