using Pushbroom.Cubes;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>Everything about a GeoTIFF but its values. Each band is stored apart, in tiles.</summary>
/// <param name="Shape">Its rows as lines, and its columns as samples.</param>
/// <param name="Encoding">The type of its values.</param>
/// <param name="TileWidth">A multiple of 16.</param>
/// <param name="TileHeight">A multiple of 16.</param>
internal sealed record GeoTiffLayout(CubeShape Shape, ValueEncoding Encoding, int TileWidth, int TileHeight)
{
    public GeoTiffPlace? Place { get; init; }

    /// <summary>From <see cref="GdalMetadata"/>.</summary>
    public required string Metadata { get; init; }

    public bool IsRgb { get; init; }

    /// <summary>Whether it has overviews, and lies in the order of a Cloud Optimized GeoTIFF.</summary>
    public bool IsCloudOptimized { get; init; }

    /// <summary>The classes of a file of labels.</summary>
    public IReadOnlyList<Analysis.PixelClass> Legend { get; init; } = [];

    public int TilesAcross => (Shape.Samples + TileWidth - 1) / TileWidth;

    public int TilesDown => (Shape.Lines + TileHeight - 1) / TileHeight;

    public int TilesPerBand => TilesAcross * TilesDown;

    public int TileBytes => TileWidth * TileHeight * Encoding.BytesPerValue;

    /// <summary>Whether the file could pass 4 GB, if its values did not compress.</summary>
    public bool NeedsBigTiff => Levels().Sum(level => (double)level.TilesPerBand) * Shape.Bands * (1.01 * TileBytes + 64) > 4e9;

    /// <summary>No-data as GDAL spells it; null if every value of an integer type is data.</summary>
    public string? NoData => (Encoding.NoData ?? (Encoding.IsInteger ? null : double.NaN)) switch
    {
        null => null,
        double.NaN => "nan",
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        { } value => Invariant($"{value:R}"),
    };

    /// <summary>The image, and then its overviews: each is half as wide as the one before, and the last is one tile.</summary>
    public IEnumerable<GeoTiffLayout> Levels()
    {
        GeoTiffLayout level = this;
        yield return level;
        while (IsCloudOptimized && level.TilesPerBand > 1)
        {
            (int lines, int samples, int bands) = level.Shape;
            level = level with { Shape = new CubeShape((lines + 1) / 2, (samples + 1) / 2, bands) };
            yield return level;
        }
    }
}
