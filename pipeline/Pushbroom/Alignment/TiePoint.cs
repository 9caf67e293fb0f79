using Pushbroom.Geometry;

namespace Pushbroom.Alignment;

/// <summary>A pixel of the capture being corrected, and the ground that the reference says it shows.</summary>
/// <param name="Pixel">The middle of the tile that was matched.</param>
/// <param name="GroundEarthM">What it shows.</param>
/// <param name="CovariancePx">How well the match fixes that, in square pixels.</param>
internal sealed record TiePoint(PixelPosition Pixel, Vector3D GroundEarthM, Symmetric CovariancePx)
{
    /// <summary>From the pixel to where a geolocation puts its ground; NaN if it puts it nowhere.</summary>
    public Offset Miss(Geolocation geolocation) =>
        geolocation.EarthToPixel(GroundEarthM, Pixel) is { } found ? Offset.Between(Pixel, found) : new(double.NaN, double.NaN);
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
