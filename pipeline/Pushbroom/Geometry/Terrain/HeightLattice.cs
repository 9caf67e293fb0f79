namespace Pushbroom.Geometry;

/// <summary>The nodes on which heights are held: rows from north to south, and columns from west to east.</summary>
internal sealed record HeightLattice(GeoBox Box, double RowsPerDeg, double ColumnsPerDeg)
{
    /// <summary>A second of arc. No pixel from orbit needs finer heights, and memory grows with the square.</summary>
    public const double FineEnoughM = 31;

    private const double FinestResampledM = 25;

    public int Rows => (int)((Box.NorthDeg - Box.SouthDeg) * RowsPerDeg) + 1;

    public int Columns => (int)((Box.EastDeg - Box.WestDeg) * ColumnsPerDeg) + 1;

    /// <summary>Over a box, and on the tile's own nodes if that is a grid of latitudes and longitudes.</summary>
    public static HeightLattice Like(HeightTile tile, GeoBox box)
    {
        (int row, int column) = (tile.Rows / 2, tile.Columns / 2);
        GeodeticPoint node = tile.PlaceOf(row, column)!.Value;
        GeodeticPoint below = tile.PlaceOf(row + 1, column) ?? node;
        GeodeticPoint beside = tile.PlaceOf(row, column + 1) ?? node;
        double rowDeg = Math.Abs(below.LatitudeDeg - node.LatitudeDeg);
        double columnDeg = Math.Abs(Math.IEEERemainder(beside.LongitudeDeg - node.LongitudeDeg, 360));
        if (!(Math.Abs(beside.LatitudeDeg - node.LatitudeDeg) < 1e-7 * rowDeg && columnDeg > 0))
        {
            // Resampling a projected grid rounds its ridges less on a finer lattice.
            double stepM = Math.Max(FinestResampledM, Wgs84.DistanceM(node, below) / 2);
            (rowDeg, columnDeg) = (stepM / GeoBox.DegreeM, stepM / GeoBox.EastDegreeM(box.Middle.LatitudeDeg));
        }

        double nodeDeg = box.Unwrapped(node.LongitudeDeg);
        box = box with
        {
            NorthDeg = node.LatitudeDeg + rowDeg * Math.Ceiling((box.NorthDeg - node.LatitudeDeg) / rowDeg),
            WestDeg = nodeDeg + columnDeg * Math.Floor((box.WestDeg - nodeDeg) / columnDeg),
        };
        return new HeightLattice(box, 1 / rowDeg, 1 / columnDeg);
    }

    public double RowOf(double latitudeDeg) => (Box.NorthDeg - latitudeDeg) * RowsPerDeg;

    public double ColumnOf(double longitudeDeg) => (Box.Unwrapped(longitudeDeg) - Box.WestDeg) * ColumnsPerDeg;

    public GeodeticPoint PlaceOf(double row, double column) =>
        new(Math.Clamp(Box.NorthDeg - row / RowsPerDeg, -90, 90), Box.WestDeg + column / ColumnsPerDeg);
}
