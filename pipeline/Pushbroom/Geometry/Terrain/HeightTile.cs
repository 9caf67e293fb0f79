namespace Pushbroom.Geometry;

/// <summary>One file of a height model, on its own grid. Whole rows and columns are the places of its values.</summary>
internal abstract class HeightTile(string path, int rows, int columns)
{
    /// <summary>How far a tile reaches beyond its outer values: half a cell, and a little to close the seams.</summary>
    public const float ReachCells = 0.501f;

    private const int PointsPerSide = 4;

    private GeoBox? box;

    public string Path => path;

    public int Rows => rows;

    public int Columns => columns;

    public GeoBox Box => box ??= Bounds();

    /// <summary>NaN where the grid cannot show the place.</summary>
    public abstract (double Row, double Column) CellOf(GeodeticPoint place);

    public abstract GeodeticPoint? PlaceOf(double row, double column);

    /// <summary>Fills whole rows of <paramref name="width"/> heights, as the codes of a <see cref="HeightBlock"/>.</summary>
    public abstract void Read(int firstRow, int firstColumn, int width, Span<ushort> codes);

    /// <summary>Lets go of what was kept to make further reading quick.</summary>
    public abstract void ReleaseMemory();

    public bool Holds((double Row, double Column) cell) => IsOn(cell.Row, rows) && IsOn(cell.Column, columns);

    private static bool IsOn(double cell, int count) => cell > -ReachCells && cell < count - 1.0 + ReachCells;

    private GeoBox Bounds()
    {
        double Edge(int step, int count) => (double)step * count / PointsPerSide - 0.5;
        GeodeticPoint[] places = [.. Enumerable.Range(0, (PointsPerSide + 1) * (PointsPerSide + 1))
            .Select(point => PlaceOf(Edge(point / (PointsPerSide + 1), rows), Edge(point % (PointsPerSide + 1), columns)))
            .OfType<GeodeticPoint>()];

        // The margin covers the bend of a projected grid's sides. Too few points describe a whole continent.
        double spanM = places.Length == 0 ? double.PositiveInfinity : places.Max(place => Wgs84.DistanceM(place, places[0]));
        return spanM < 2e6 ? GeoBox.Around(places, marginM: 0.02 * spanM) : GeoBox.World;
    }
}
