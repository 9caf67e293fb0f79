using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Alignment;

/// <summary>A position inside images of one size, with its weights for cubic convolution. Edge pixels are repeated.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly struct CubicSpot(PixelPosition position)
{
    private readonly int line = (int)position.Line;
    private readonly int sample = (int)position.Sample;
    private readonly TapWeights down = TapWeights.Cubic((float)(position.Line - Math.Floor(position.Line)));
    private readonly TapWeights across = TapWeights.Cubic((float)(position.Sample - Math.Floor(position.Sample)));

    [MethodImpl(Lanes.Inline)]
    public static bool IsInside(PixelPosition position, GreyImage image) =>
        position.Line >= 0 && position.Line <= image.Lines - 1 && position.Sample >= 0 && position.Sample <= image.Samples - 1;

    /// <summary>Unknown beside an unknown pixel.</summary>
    [MethodImpl(Lanes.Inline)]
    public float In(GreyImage image)
    {
        int last = image.Lines - 1;
        Vector128<float> four =
            (FourOn(image, Math.Max(line - 1, 0)) * down.Before + FourOn(image, line) * down.Left)
            + (FourOn(image, Math.Min(line + 1, last)) * down.Right + FourOn(image, Math.Min(line + 2, last)) * down.After);
        return across.Apply(four[0], four[1], four[2], four[3]);
    }

    private static Vector128<float> FourAtEdge(ReadOnlySpan<float> values, int sample) => Vector128.Create(
        values[Math.Max(sample - 1, 0)],
        values[sample],
        values[Math.Min(sample + 1, values.Length - 1)],
        values[Math.Min(sample + 2, values.Length - 1)]);

    [MethodImpl(Lanes.Inline)]
    private Vector128<float> FourOn(GreyImage image, int row) => sample >= 1 && sample + 2 < image.Samples
        ? Vector128.Create<float>(image.Values.Slice(row * image.Samples + sample - 1, 4))
        : FourAtEdge(image.Line(row), sample);
}
