using System.Runtime.CompilerServices;
using Pushbroom.Kernels;

namespace Pushbroom.Geometry;

/// <summary>A position in a cube. Whole numbers are the centres of pixels.</summary>
/// <param name="Line">Along the scan.</param>
/// <param name="Sample">Along the slit.</param>
public readonly record struct PixelPosition(double Line, double Sample);

/// <summary>How the pixels of a cropped and binned cube lie on those of the cube it was made from.</summary>
internal sealed record PixelGrid(
    int Lines, int Samples, int FirstLine = 0, int FirstSample = 0, int LinesPerPixel = 1, int SamplesPerPixel = 1)
{
    public double ParentLine(double line) => FirstLine + (line + 0.5) * LinesPerPixel - 0.5;

    public double ParentSample(double sample) => FirstSample + (sample + 0.5) * SamplesPerPixel - 0.5;

    public PixelPosition ToParent(PixelPosition pixel) => new(ParentLine(pixel.Line), ParentSample(pixel.Sample));

    [MethodImpl(Lanes.Inline)]
    public PixelPosition FromParent(PixelPosition parent) =>
        new((parent.Line + 0.5 - FirstLine) / LinesPerPixel - 0.5, (parent.Sample + 0.5 - FirstSample) / SamplesPerPixel - 0.5);

    /// <summary>A grid laid on this one, expressed on this one's parent.</summary>
    public PixelGrid Then(PixelGrid next) => new(
        next.Lines,
        next.Samples,
        FirstLine + next.FirstLine * LinesPerPixel,
        FirstSample + next.FirstSample * SamplesPerPixel,
        LinesPerPixel * next.LinesPerPixel,
        SamplesPerPixel * next.SamplesPerPixel);
}
