namespace Pushbroom.Kernels;

/// <summary>A node of a <see cref="LinearTree"/>. A child is a later node's index, or minus a class number.</summary>
internal readonly record struct LinearSplit(float Bias, int Above, int Below);

/// <summary>
/// Walks each spectrum down a binary tree, going above where weights · spectrum + bias > 0. A band of weight 0 is never looked
/// at, so it may be NaN; a NaN in any other band on the way gives class 0.
/// </summary>
internal static class LinearTree
{
    /// <summary>The room one node's weights take.</summary>
    public static int PackedLength(int bands) => (bands + Lanes.Floats - 1) / Lanes.Floats * Lanes.Floats;

    /// <summary>
    /// Lays out one weight per band so that the last vector, which overlaps the one before, counts no band twice.
    /// </summary>
    public static void Pack(ReadOnlySpan<float> weights, Span<float> packed)
    {
        Lanes.Require(packed.Length == PackedLength(weights.Length));
        int inPlace = weights.Length < Lanes.Floats ? weights.Length : packed.Length - Lanes.Floats;
        packed.Clear();
        weights[..inPlace].CopyTo(packed);
        weights[inPlace..].CopyTo(packed[^(weights.Length - inPlace)..]);
    }

    [MethodImpl(Lanes.Hot)]
    public static void Classify(
        ReadOnlySpan<float> pixels, int bands, ReadOnlySpan<LinearSplit> splits, ReadOnlySpan<float> packed, Span<float> classes)
    {
        int packedLength = PackedLength(bands);
        Lanes.Require(pixels.Length == (long)classes.Length * bands && packed.Length == (long)splits.Length * packedLength);
        for (int pixel = 0; pixel < classes.Length; pixel++)
        {
            ReadOnlySpan<float> spectrum = pixels.Slice(pixel * bands, bands);
            int node = 0;
            do
            {
                ReadOnlySpan<float> weights = packed.Slice(node * packedLength, packedLength);
                LinearSplit split = splits[node];
                float score = split.Bias + (bands < Lanes.Floats ? ShortDot(spectrum, weights) : Dot(spectrum, weights));
                node = score > 0 ? split.Above : score <= 0 ? split.Below : 0;
            }
            while (node > 0);

            classes[pixel] = -node;
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static float Dot(ReadOnlySpan<float> spectrum, ReadOnlySpan<float> weights)
    {
        int last = weights.Length - Lanes.Floats;
        Vector512<float> sum = Product(spectrum.Load(spectrum.Length - Lanes.Floats), weights.Load(last));
        for (int i = 0; i < last; i += Lanes.Floats)
        {
            sum += Product(spectrum.Load(i), weights.Load(i));
        }

        // Spelled out, since the order in which Vector512.Sum adds depends on the hardware.
        Vector256<float> half = sum.GetLower() + sum.GetUpper();
        Vector128<float> quarter = half.GetLower() + half.GetUpper();
        quarter += Vector128.Shuffle(quarter, Vector128.Create(2, 3, 0, 1));
        return quarter[0] + quarter[1];
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Product(Vector512<float> values, Vector512<float> weights) =>
        Vector512.ConditionalSelect(Vector512.Equals(weights, Vector512<float>.Zero), Vector512<float>.Zero, values * weights);

    [MethodImpl(Lanes.Inline)]
    private static float ShortDot(ReadOnlySpan<float> spectrum, ReadOnlySpan<float> weights)
    {
        float sum = 0;
        for (int band = 0; band < spectrum.Length; band++)
        {
            sum += weights[band] == 0 ? 0 : weights[band] * spectrum[band];
        }

        return sum;
    }
}
