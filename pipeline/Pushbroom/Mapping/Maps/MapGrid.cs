namespace Pushbroom.Mapping.Maps;

/// <summary>A rectangle on a map, in its units.</summary>
internal readonly record struct MapBox(double Left, double Bottom, double Right, double Top)
{
    public static MapBox Empty =>
        new(double.PositiveInfinity, double.PositiveInfinity, double.NegativeInfinity, double.NegativeInfinity);

    public bool IsEmpty => !(Left <= Right);

    public MapBox With(MapBox other) =>
        new(Math.Min(Left, other.Left), Math.Min(Bottom, other.Bottom), Math.Max(Right, other.Right), Math.Max(Top, other.Top));

    public bool Meets(MapBox other) => Left <= other.Right && other.Left <= Right && Bottom <= other.Top && other.Bottom <= Top;
}

/// <summary>A north-up grid, or a tile of one. Its origin is the outer corner of the top left cell.</summary>
internal sealed record MapGrid(
    MapProjection Projection, double Left, double Top, double CellX, double CellY, int Columns, int Rows)
{
    public const int TileSide = 256;
    public const int TileCells = TileSide * TileSide;

    private const double MostCells = 2e9;
    private const double MostValues = 2e10;

    public int TilesAcross => (Columns + TileSide - 1) / TileSide;

    public int Tiles => TilesAcross * ((Rows + TileSide - 1) / TileSide);

    public MapBox Box => new(Left, Top - Rows * CellY, Left + Columns * CellX, Top);

    /// <summary>
    /// Its edges lie on whole multiples of the cell, so that maps of one zone and resolution share their cells.
    /// </summary>
    public static MapGrid Around(MapProjection projection, MapBox box, double resolutionM, int bands)
    {
        (double cellX, double cellY) = projection.CellOf(resolutionM);

        // Rounding keeps every cell whose middle lies in the box, and no others.
        (double left, double top) = (Math.Round(box.Left / cellX), Math.Round(box.Top / cellY));
        double columns = Math.Max(1, Math.Round(box.Right / cellX) - left);
        double rows = Math.Max(1, top - Math.Round(box.Bottom / cellY));
        double cells = Math.Max(columns, TileSide) * Math.Max(rows, TileSide);
        if (!(cells <= MostCells && cells * bands <= MostValues))
        {
            throw PushbroomException.Because(
                Invariant($"At {resolutionM} m the map would be {columns:F0} x {rows:F0} cells of {bands} bands, ")
                    + Invariant($"past the limit of {MostCells / 1e9} billion cells and {MostValues / 1e9} billion values"),
                $"Choose a coarser {MosaicOptions.ResolutionKey}, fewer bands, or captures that lie closer together.");
        }

        return new MapGrid(projection, left * cellX, top * cellY, cellX, cellY, (int)columns, (int)rows);
    }

    /// <summary>The tiles that a box reaches into.</summary>
    public IEnumerable<int> TilesUnder(MapBox box)
    {
        static int TileAt(double cell, int cells) => (int)Math.Clamp(cell, 0, cells - 1) / TileSide;

        (int left, int right) = (TileAt((box.Left - Left) / CellX, Columns), TileAt((box.Right - Left) / CellX, Columns));
        (int top, int bottom) = (TileAt((Top - box.Top) / CellY, Rows), TileAt((Top - box.Bottom) / CellY, Rows));
        return Enumerable.Range(top, bottom - top + 1)
            .SelectMany(row => Enumerable.Range(row * TilesAcross + left, right - left + 1));
    }

    /// <summary>Tiles run row by row, and all are whole: the last ones reach past the grid.</summary>
    public MapGrid Tile(int index) => this with
    {
        Left = Left + index % TilesAcross * TileSide * CellX,
        Top = Top - index / TilesAcross * TileSide * CellY,
        Columns = TileSide,
        Rows = TileSide,
    };
}
