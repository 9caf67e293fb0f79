using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Formats;

/// <summary>Heights in a GeoTIFF, or in another file of one band that lies on a map. It is open only while it is read.</summary>
internal sealed class RasterTile : HeightTile
{
    private const double FootM = 0.3048;

    private readonly MapGeolocation map;
    private readonly int columnsBefore;
    private readonly float unitM;

    private RasterTile(string path, MapGeolocation whole, int firstColumn, int columns, double unitM)
        : base(path, whole.Lines, columns)
    {
        map = (MapGeolocation)whole.On(new PixelGrid(whole.Lines, columns, FirstSample: firstColumn));
        (columnsBefore, this.unitM) = (firstColumn, (float)unitM);
    }

    /// <summary>A grid around the world comes as two tiles, so that neither has a jump in its columns near it.</summary>
    public static RasterTile[] Open(string path)
    {
        using Cube cube = CubeFile.Open(path);
        (_, int columns, int bands) = cube.Info.Shape;
        if (bands != 1 || cube.Info.Geolocation is not MapGeolocation map)
        {
            throw new BadFileException(
                path,
                bands != 1 ? Invariant($"it has {bands} bands, and a height model has one") : "it lies on no map that is known",
                "Give SRTM .hgt tiles, or GeoTIFF tiles of heights with their coordinate system.");
        }

        double unitM = TextColumn.KeyOf(cube.Info.Units ?? "") is "ft" or "foot" or "feet" or "ussurveyfoot" or "ftus" ? FootM : 1;
        bool isWorldWide = map.System.Rule is null && Math.Abs(map.Frame.ToMap(0, columns).X - map.Frame.ToMap(0, 0).X) > 180;
        return isWorldWide && columns > 1
            ? [new(path, map, 0, columns / 2, unitM), new(path, map, columns / 2, columns - columns / 2, unitM)]
            : [new(path, map, 0, columns, unitM)];
    }

    public override (double Row, double Column) CellOf(GeodeticPoint place) =>
        map.PlaceToPixel(place) is { } pixel ? (pixel.Line, pixel.Sample) : (double.NaN, double.NaN);

    public override GeodeticPoint? PlaceOf(double row, double column) => map.PlaceOf(row, column);

    public override void Read(int firstRow, int firstColumn, int width, Span<float> heightsM)
    {
        (int rows, int left) = (heightsM.Length / width, columnsBefore + firstColumn);
        using Cube whole = CubeFile.Open(Path);
        using LineBlock block = whole.Then(new Crop(new Region(firstRow, firstRow + rows, left, left + width))).ReadLines(0, rows);
        block.Values.CopyTo(heightsM);
        for (int i = 0; unitM != 1 && i < heightsM.Length; i++)
        {
            heightsM[i] *= unitM;
        }
    }
}
