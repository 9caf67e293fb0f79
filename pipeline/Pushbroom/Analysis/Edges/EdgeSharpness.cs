using Pushbroom.Cubes;

namespace Pushbroom.Analysis;

/// <summary>The blur in one direction, from one edge. Lengths in metres are null where the pixel's size is unknown.</summary>
public sealed class EdgeSharpness
{
    private readonly EdgeSpread spread;

    internal EdgeSharpness(FoundEdge edge, double scale)
    {
        spread = edge.Spread.Scaled(scale);
        (Edge, Region, PixelM, Uncertainty) = (edge, edge.Region, edge.PixelM, edge.Fit.Uncertainty());
        SlantDeg = double.RadiansToDegrees(Math.Atan(edge.Fit.Line.Slope));
        ContrastToNoise = Math.Abs(edge.Fit.Contrast) / edge.Fit.Noise;
        double Share(EdgePixel pixel) => (pixel.Value - edge.Fit.Base) / edge.Fit.Contrast;
        Points = [.. edge.Fit.Pixels.Select(pixel => (scale * edge.Fit.Distance(pixel), Share(pixel)))];
    }

    /// <summary>The region that held the edge.</summary>
    public Region Region { get; }

    /// <summary>The distance from one pixel to the next in this direction, at the edge.</summary>
    public double? PixelM { get; }

    /// <summary>The edge's angle against the pixel grid, with pixels drawn square.</summary>
    public double SlantDeg { get; }

    /// <summary>The height of the step over the noise and texture beside it.</summary>
    public double ContrastToNoise { get; }

    /// <summary>The standard error of the width from noise, as a share of it.</summary>
    public double Uncertainty { get; }

    /// <summary>The full width at half maximum of the line-spread function.</summary>
    public double WidthPixels => spread.Width();

    /// <summary>The same on the ground.</summary>
    public double? WidthM => WidthPixels * PixelM;

    /// <summary>The distance over which the edge response rises from 10% to 90%.</summary>
    public double RisePixels => spread.PlaceOf(0.9) - spread.PlaceOf(0.1);

    /// <summary>The same on the ground.</summary>
    public double? RiseM => RisePixels * PixelM;

    /// <summary>The rise of the edge response from half a pixel before the edge to half a pixel after it.</summary>
    public double RelativeEdgeResponse => spread.Response(spread.PlaceOf(0.5) + 0.5) - spread.Response(spread.PlaceOf(0.5) - 0.5);

    /// <summary>The frequency at which the MTF has fallen to a half.</summary>
    public double Mtf50CyclesPerPixel => spread.FrequencyOf(0.5);

    /// <summary>The same on the ground.</summary>
    public double? Mtf50CyclesPerKm => 1000 * Mtf50CyclesPerPixel / PixelM;

    /// <summary>The MTF at half a cycle per pixel.</summary>
    public double MtfAtNyquist => Mtf(0.5);

    internal FoundEdge Edge { get; }

    /// <summary>The pixels near the edge: their distance from it, and their value as a share of the step.</summary>
    internal IReadOnlyList<(double Pixels, double Response)> Points { get; }

    /// <summary>The modulation transfer function, 1 at frequency 0.</summary>
    public double Mtf(double cyclesPerPixel) => spread.Mtf(cyclesPerPixel);

    /// <summary>The line-spread function, of unit area, at a distance from the edge.</summary>
    public double LineSpread(double pixels) => spread.LineSpread(pixels);

    /// <summary>The edge response, from 0 to 1, at a distance from the edge.</summary>
    public double EdgeResponse(double pixels) => spread.Response(pixels);
}
