using Pushbroom.Geometry;

namespace Pushbroom.Alignment;

/// <summary>A pixel of the capture being corrected, and the ground that the reference says it shows.</summary>
/// <param name="Pixel">The middle of the tile that was matched.</param>
/// <param name="GroundEarthM">What it shows.</param>
/// <param name="CovariancePx">How well the match fixes that, in square pixels.</param>
internal sealed record TiePoint(PixelPosition Pixel, Vector3D GroundEarthM, Symmetric CovariancePx)
{
    /// <summary>The tie that says: this cell shows what <paramref name="geolocation"/> expects some cells away.</summary>
    public static TiePoint? OfCell(
        Geolocation geolocation, PixelGrid cells, PixelPosition cell, Offset shiftCells, Symmetric covarianceCells)
    {
        PixelPosition shown = cells.ToParent(cell + shiftCells);
        return geolocation.PixelToEarth(shown.Line, shown.Sample) is { } earthM
            ? new(cells.ToParent(cell), earthM, covarianceCells.Scaled(new Offset(cells.LinesPerPixel, cells.SamplesPerPixel)))
            : null;
    }

    /// <summary>As much of a miss, on the ground, as the match can tell: on a straight edge, only the part across it.</summary>
    public double MeasurableM(Offset missPx, GroundSampling sampling)
    {
        Symmetric covarianceM2 = CovariancePx.Scaled(new Offset(sampling.AlongM, sampling.AcrossM));
        var missM = new Offset(missPx.Lines * sampling.AlongM, missPx.Samples * sampling.AcrossM);
        return (covarianceM2.WithAxes(variance => Certainty(covarianceM2, variance)) * missM).Length;
    }

    /// <summary>From the pixel to where a geolocation puts its ground; NaN if it puts it nowhere.</summary>
    public Offset Miss(Geolocation geolocation) =>
        geolocation.EarthToPixel(GroundEarthM, Pixel) is { } found ? Offset.Between(Pixel, found) : new(double.NaN, double.NaN);

    /// <summary>1 for a direction known nearly as well as the best, and falling to 0 beyond five times its deviation.</summary>
    private static double Certainty(Symmetric covariance, double variance) => Math.Min(1, 25 * covariance.Least / variance);
}

/// <summary>The outcome of matching a lattice of tiles.</summary>
/// <param name="Lattice">The tiles' middles, on the pixels of the capture being corrected.</param>
/// <param name="Ties">One per tile, row by row; null where there was no match.</param>
/// <param name="TexturedTiles">The tiles that had something to match.</param>
internal sealed record TieGrid(PixelGrid Lattice, TiePoint?[] Ties, int TexturedTiles)
{
    public TiePoint[] Found { get; } = [.. Ties.OfType<TiePoint>()];

    /// <summary>Whether too many tiles match for it to be chance.</summary>
    public bool IsConvincing => Found.Length >= Math.Max(6, TexturedTiles / 4);
}
