namespace Pushbroom.Kernels;

/// <summary>The weights of four pixels in a row, for a point a fraction of the way from the second to the third.</summary>
internal readonly record struct TapWeights(float Before, float Left, float Right, float After)
{
    /// <summary>Keys's cubic convolution (a = -1/2), which passes through the pixels and is exact for parabolas.</summary>
    [MethodImpl(Lanes.Inline)]
    public static TapWeights Cubic(float fraction)
    {
        float rest = 1 - fraction;
        return new TapWeights(
            -0.5f * fraction * rest * rest,
            1 + fraction * fraction * (1.5f * fraction - 2.5f),
            1 + rest * rest * (1.5f * rest - 2.5f),
            -0.5f * rest * fraction * fraction);
    }

    [MethodImpl(Lanes.Inline)]
    public float Apply(float before, float left, float right, float after) =>
        float.FusedMultiplyAdd(left, Left, before * Before) + float.FusedMultiplyAdd(right, Right, after * After);

    /// <summary>The same operations in the same order, so both give the same bits.</summary>
    [MethodImpl(Lanes.Inline)]
    public Vector512<float> Apply(
        Vector512<float> before, Vector512<float> left, Vector512<float> right, Vector512<float> after) =>
        Vector512.FusedMultiplyAdd(left, Vector512.Create(Left), before * Before)
        + Vector512.FusedMultiplyAdd(right, Vector512.Create(Right), after * After);
}
