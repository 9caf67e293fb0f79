using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Some columns of a <see cref="PagedFile"/>, usually all, as a tile of a model.</summary>
internal sealed class PagedTile(PagedFile file, int columnsBefore, int columns, PageCache pages)
    : HeightTile(file.File.Path, file.Size.Rows, columns)
{
    private readonly MapGeolocation map = (MapGeolocation)file.File.Map.On(
        new PixelGrid(file.File.Map.Lines, columns * file.Steps.Columns, FirstSample: columnsBefore * file.Steps.Columns));

    /// <summary>A grid around the world comes as two tiles, so that neither has a jump in its columns near it.</summary>
    public static PagedTile[] Of(PagedFile file, PageCache pages)
    {
        (MapGeolocation map, int columns) = (file.File.Map, file.Size.Columns);
        bool isWorldWide = map.System.Rule is null && Math.Abs(map.Frame.PerSample.X * map.Samples) > 180;
        return isWorldWide && columns > 1
            ? [new(file, 0, columns / 2, pages), new(file, columns / 2, columns - columns / 2, pages)]
            : [new(file, 0, columns, pages)];
    }

    public override (double Row, double Column) CellOf(GeodeticPoint place) => map.PlaceToPixel(place) is { } pixel
        ? (pixel.Line / file.Steps.Rows, pixel.Sample / file.Steps.Columns)
        : (double.NaN, double.NaN);

    public override GeodeticPoint? PlaceOf(double row, double column) =>
        map.PlaceOf(row * file.Steps.Rows, column * file.Steps.Columns);

    public override void Read(int firstRow, int firstColumn, int width, Span<ushort> codes)
    {
        int left = columnsBefore + firstColumn;
        pages.Read(file, new Region(firstRow, firstRow + codes.Length / width, left, left + width), codes);
    }

    public override void ReleaseMemory() => pages.Clear();
}
