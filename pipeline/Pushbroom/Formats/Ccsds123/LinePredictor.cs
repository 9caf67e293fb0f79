using Pushbroom.Kernels;

namespace Pushbroom.Formats.Ccsds123;

/// <summary>
/// Reconstructs a stream's lines in order. The scalar predictor begins, and hands a lossless stream over to the vector kernel
/// once the weights adapt at their final rate, which is usually after two lines.
/// </summary>
internal sealed class LinePredictor(StreamParameters parameters)
{
    // A skewed line grows with the square of the bands.
    private const int MostSkewedValues = 8 << 20;

    private readonly ScalarPredictor scalar = new(parameters);
    private readonly SkewedPrediction kernel = new(parameters.Shape.Samples, parameters.Shape.Bands)
    {
        Depth = parameters.Depth,
        EarlierBands = parameters.EarlierBands,
        UsesDirections = !parameters.IsReduced,
        Sum = parameters.HasColumnSums ? LocalSum.Column
            : parameters.HasNarrowSums ? LocalSum.NarrowNeighbour
            : LocalSum.WideNeighbour,
        RegisterBits = parameters.RegisterBits,
        WeightBits = parameters.WeightBits,
        UpdateExponent = parameters.UpdateExponentAt(long.MaxValue),
    };

    private int[] above = [], current = [], weights = [], recent = [];

    public bool IsOnVectors => weights.Length > 0;

    /// <summary>Turns the next line's mapped indices into its values. Both are interleaved by pixel.</summary>
    public void Reconstruct(int line, ReadOnlySpan<int> indices, ErrorLimits limits, Span<ushort> values)
    {
        if (!IsOnVectors && CanHandOverAt(line))
        {
            HandOver();
        }

        if (!IsOnVectors)
        {
            scalar.Reconstruct(line, indices, limits, values);
            return;
        }

        (above, current) = (current, above);
        kernel.Skew(indices[..values.Length], current);
        kernel.Reconstruct(above, current, weights, recent);
        kernel.Unskew(current, parameters.Least, values);
    }

    private bool CanHandOverAt(int line) =>
        line > 0
        && parameters is { IsLossless: true, Damping.Most: 0, ExponentOffsets: null, Shape.Samples: > 1 }
        && parameters.UpdateExponentAt((long)line * kernel.Samples) == kernel.UpdateExponent
        && kernel.SkewedLength <= MostSkewedValues;

    private void HandOver()
    {
        (above, current, recent) = (new int[kernel.SkewedLength], new int[kernel.SkewedLength], new int[kernel.RecentLength]);
        kernel.Skew(scalar.LastLine, current);
        weights = new int[parameters.Terms * kernel.Stride];
        for (int term = 0; term < parameters.Terms; term++)
        {
            for (int band = 0; band < kernel.Bands; band++)
            {
                weights[term * kernel.Stride + band] = scalar.Weight(band, term);
            }
        }
    }
}
