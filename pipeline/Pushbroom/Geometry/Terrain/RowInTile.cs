namespace Pushbroom.Geometry;

/// <summary>Where a row of a block runs in a tile's grid, from 0 at its first node to 1 at its last.</summary>
internal readonly record struct RowInTile(Parabola Row, Parabola Column)
{
    private const int Side = HeightBlock.Side;

    /// <summary>The tile's node at the row's start, if the row runs from node to node.</summary>
    public (int Row, int Column)? FirstNode =>
        Math.Abs(Row.Start - Math.Round(Row.Start)) + Math.Abs(Row.Slope) + Math.Abs(Row.Bend)
        + Math.Abs(Column.Start - Math.Round(Column.Start)) + Math.Abs(Column.Slope - Side) + Math.Abs(Column.Bend) < 0.01
            ? ((int)Math.Round(Row.Start), (int)Math.Round(Column.Start))
            : null;

    public static RowInTile Of(HeightTile tile, HeightLattice lattice, int row, int firstColumn)
    {
        (double Row, double Column) start = tile.CellOf(lattice.PlaceOf(row, firstColumn));
        (double Row, double Column) middle = tile.CellOf(lattice.PlaceOf(row, firstColumn + Side / 2));
        (double Row, double Column) end = tile.CellOf(lattice.PlaceOf(row, firstColumn + Side));
        return new(Parabola.Through(start.Row, middle.Row, end.Row), Parabola.Through(start.Column, middle.Column, end.Column));
    }

    /// <summary>All rows of a block, from three of them. Over a few kilometres, no map bends more than a parabola can.</summary>
    public static RowInTile[] Through(RowInTile top, RowInTile middle, RowInTile bottom)
    {
        var rows = new RowInTile[HeightBlock.Stride];
        for (int row = 0; row < rows.Length; row++)
        {
            double part = (double)row / Side;
            rows[row] = new RowInTile(
                Between(top.Row, middle.Row, bottom.Row, part), Between(top.Column, middle.Column, bottom.Column, part));
        }

        return rows;
    }

    private static Parabola Between(Parabola top, Parabola middle, Parabola bottom, double part) => new(
        Parabola.Through(top.Start, middle.Start, bottom.Start).At(part),
        Parabola.Through(top.Slope, middle.Slope, bottom.Slope).At(part),
        Parabola.Through(top.Bend, middle.Bend, bottom.Bend).At(part));
}
