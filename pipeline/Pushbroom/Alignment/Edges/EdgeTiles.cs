using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Alignment;

/// <summary>Measures what is left after the search, up to five cells, in tiles that do not overlap.</summary>
internal static class EdgeTiles
{
    private const int TileCells = 24;
    private const int ReachCells = 5;

    // Unrelated edges score about 1.3, and one clear edge right across a tile about 6.
    private const double LeastScore = 4;

    // A peak as wide as this, in cells squared, is a ridge: a straight edge says nothing of the shift along itself.
    private const double RidgeSpread = 4;
    private const double UnknownVariance = 100;
    private const double VariancePerSpread = 4;

    // So narrow a peak has hardly a neighbour above half its height, and its centre would stick to whole cells.
    private const double SharpSpread = 1;

    public static TiePoint[] Match(EdgeField seen, PixelGrid cells, IEdgeReference reference, EdgeScale scale, Geolocation at)
    {
        var window = ShiftWindow.Reaching(ReachCells, ReachCells);
        EdgeField drawn = reference.Draw(at, window.Around(cells), scale);
        (int rows, int columns) = (Math.Max(1, cells.Lines / TileCells), Math.Max(1, cells.Samples / TileCells));
        (int lines, int samples) = (cells.Lines / rows, cells.Samples / columns);
        var lattice = new PixelGrid(rows, columns, cells.Lines % rows / 2, cells.Samples % columns / 2, lines, samples);
        var ties = new TiePoint?[rows * columns];
        Parallelism.For(ties.Length, index =>
        {
            (int top, int left) = (lattice.FirstLine + index / columns * lines, lattice.FirstSample + index % columns * samples);
            var tile = new Region(top, top + lines, left, left + samples);
            if (seen.Correlate(tile, drawn, window) is var (agreement, variance))
            {
                ties[index] = Locate(agreement, variance) is var (shift, covariance)
                    ? TiePoint.OfCell(at, cells, tile.Middle(), shift, covariance)
                    : null;
            }
        });
        return [.. ties.OfType<TiePoint>()];
    }

    /// <summary>The centre of all that rises above half the peak; the wider that is in a direction, the less it tells.</summary>
    private static (Offset ShiftCells, Symmetric Covariance)? Locate(GreyImage agreement, GreyImage variance)
    {
        const int Side = 2 * ReachCells + 1;
        static Offset ShiftOf(int index) => new(index / Side - ReachCells, index % Side - ReachCells);
        static float At(GreyImage sums, int index) =>
            sums[sums.Lines / 2 - ReachCells + index / Side, sums.Samples / 2 - ReachCells + index % Side];

        int peak = 0;
        for (int index = 1; index < Side * Side; index++)
        {
            peak = At(agreement, index) > At(agreement, peak) ? index : peak;
        }

        double score = At(agreement, peak) / Math.Sqrt(At(variance, peak));
        if (!(score >= LeastScore))
        {
            return null;
        }

        (double total, Offset sum, Symmetric squares) = (0, default, default);
        for (int index = 0; index < Side * Side; index++)
        {
            double weight = Math.Max(0, At(agreement, index) - At(agreement, peak) / 2);
            total += weight;
            sum += ShiftOf(index) * weight;
            squares += Symmetric.Outer(ShiftOf(index)) * weight;
        }

        Offset centre = sum * (1 / total);
        Symmetric spread = squares * (1 / total) + Symmetric.Outer(centre) * -1 + new Symmetric(1.0 / 12, 0, 1.0 / 12);
        double Variance(double width) => width < RidgeSpread
            ? Math.Min(UnknownVariance, VariancePerSpread * width / (score * score) / (1 - width / RidgeSpread))
            : UnknownVariance;
        bool isSharp = spread.Lines + spread.Samples < SharpSpread;
        centre = isSharp && ToSummit(agreement, ShiftOf(peak)) is { } rest ? ShiftOf(peak) + rest : centre;
        return spread.Least < RidgeSpread ? (centre, spread.WithAxes(Variance)) : null;
    }

    /// <summary>From the best whole shift to the top of a quadratic through its neighbours; null if none is near.</summary>
    private static Offset? ToSummit(GreyImage agreement, Offset best)
    {
        if (Math.Max(Math.Abs(best.Lines), Math.Abs(best.Samples)) >= ReachCells)
        {
            return null;
        }

        double At(int down, int across) =>
            agreement[agreement.Lines / 2 + (int)best.Lines + down, agreement.Samples / 2 + (int)best.Samples + across];
        var slope = new Offset((At(1, 0) - At(-1, 0)) / 2, (At(0, 1) - At(0, -1)) / 2);
        var fall = new Symmetric(
            2 * At(0, 0) - At(1, 0) - At(-1, 0),
            (At(1, -1) + At(-1, 1) - At(1, 1) - At(-1, -1)) / 4,
            2 * At(0, 0) - At(0, 1) - At(0, -1));
        return fall.Least > 0 && fall.Inverse() * slope is { Length: < 1 } rest ? rest : null;
    }
}
