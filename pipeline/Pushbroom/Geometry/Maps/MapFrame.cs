namespace Pushbroom.Geometry;

/// <summary>How an image lies on a map: the outer corner of its first pixel, and the steps to the next sample and line.</summary>
internal sealed record MapFrame((double X, double Y) Corner, (double X, double Y) PerSample, (double X, double Y) PerLine)
{
    /// <summary>Whether lines run west to east, and follow each other southwards.</summary>
    public bool IsNorthUp => (PerSample, PerLine) is (( > 0, 0), (0, < 0));

    /// <summary>Whether its pixels have an area.</summary>
    public bool IsValid => double.IsFinite(Corner.X + Corner.Y + Determinant) && Determinant != 0;

    /// <summary>The six numbers in GDAL's order.</summary>
    public double[] GeoTransform => [Corner.X, PerSample.X, PerLine.X, Corner.Y, PerSample.Y, PerLine.Y];

    /// <summary>The signed area of a pixel, which is negative for an image that is not mirrored.</summary>
    public double Determinant => PerSample.X * PerLine.Y - PerLine.X * PerSample.Y;

    /// <summary>Null unless they are six numbers that make a frame.</summary>
    public static MapFrame? FromGeoTransform(double[]? numbers) =>
        numbers is [var x, var xPerSample, var xPerLine, var y, var yPerSample, var yPerLine]
        && new MapFrame((x, y), (xPerSample, yPerSample), (xPerLine, yPerLine)) is { IsValid: true } frame
            ? frame
            : null;

    /// <summary>From a pixel, whose centre has whole indices, to the map.</summary>
    public (double X, double Y) ToMap(double line, double sample) => (
        Corner.X + (sample + 0.5) * PerSample.X + (line + 0.5) * PerLine.X,
        Corner.Y + (sample + 0.5) * PerSample.Y + (line + 0.5) * PerLine.Y);

    public PixelPosition ToPixel(double x, double y)
    {
        (double east, double north) = (x - Corner.X, y - Corner.Y);
        return new PixelPosition(
            (PerSample.X * north - PerSample.Y * east) / Determinant - 0.5,
            (PerLine.Y * east - PerLine.X * north) / Determinant - 0.5);
    }

    /// <summary>Whether it differs by no more than rounding does.</summary>
    public bool Matches(MapFrame other) =>
        GeoTransform.Zip(other.GeoTransform)
            .All(pair => Math.Abs(pair.First - pair.Second) < 1e-6 * Math.Sqrt(Math.Abs(Determinant)));

    /// <summary>For a frame whose <see cref="Corner"/> was given as the centre of the first pixel.</summary>
    public MapFrame FromCentres() => this with { Corner = ToMap(-1, -1) };

    /// <summary>The frame after cropping and binning.</summary>
    public MapFrame On(PixelGrid grid) => new(
        ToMap(grid.FirstLine - 0.5, grid.FirstSample - 0.5),
        (PerSample.X * grid.SamplesPerPixel, PerSample.Y * grid.SamplesPerPixel),
        (PerLine.X * grid.LinesPerPixel, PerLine.Y * grid.LinesPerPixel));
}
