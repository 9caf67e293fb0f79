namespace Pushbroom.Kernels;

/// <summary>What CCSDS-123 adds up as a sample's local sum, on any line but the first.</summary>
internal enum LocalSum
{
    WideNeighbour,
    NarrowNeighbour,
    Column,
}

/// <summary>
/// CCSDS-123's lossless predictor, run backwards over one line that is not the first. A sample needs the one before it and
/// the earlier bands of its own pixel. So each band lags one pixel behind the band before it, and all advance together:
/// sample x of band z lies in row x + z + 1 of a skewed line. Values are unsigned. The result is exact on any hardware.
/// </summary>
/// <param name="Samples">N_X, at least 2.</param>
/// <param name="Bands">N_Z.</param>
internal readonly record struct SkewedPrediction(int Samples, int Bands)
{
    /// <summary>The weights of the north, west and north-west differences come before those of the earlier bands.</summary>
    public const int Directions = 3;

    private const int RecentRows = 16;

    /// <summary>D.</summary>
    public required int Depth { get; init; }

    /// <summary>P.</summary>
    public required int EarlierBands { get; init; }

    /// <summary>Full prediction, not reduced.</summary>
    public required bool UsesDirections { get; init; }

    public required LocalSum Sum { get; init; }

    /// <summary>R.</summary>
    public required int RegisterBits { get; init; }

    /// <summary>Ω.</summary>
    public required int WeightBits { get; init; }

    /// <summary>ρ, which must be the same all along the line.</summary>
    public required int UpdateExponent { get; init; }

    /// <summary>The length of a row, of a skewed line and of the weights alike.</summary>
    public int Stride => Lanes.RoundUp(Bands);

    public long SkewedLength => (Samples + Bands + 1L) * Stride;

    public int RecentLength => RecentRows * (Lanes.Floats + Stride);

    /// <summary>From a line interleaved by pixel.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Skew(ReadOnlySpan<int> line, Span<int> skewed)
    {
        Lanes.Require(line.Length == Samples * Bands && skewed.Length == SkewedLength);
        nint diagonal = Stride + 1;
        for (int sample = 0; sample < Samples; sample++)
        {
            ref int first = ref skewed[(sample + 1) * Stride];
            nint offset = 0;
            foreach (int value in line.Slice(sample * Bands, Bands))
            {
                Unsafe.Add(ref first, offset) = value;
                offset += diagonal;
            }
        }
    }

    /// <summary>To a line interleaved by pixel, adding <paramref name="least"/> to each value.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Unskew(ReadOnlySpan<int> skewed, int least, Span<ushort> line)
    {
        Lanes.Require(line.Length == Samples * Bands && skewed.Length == SkewedLength);
        nint diagonal = Stride + 1;
        for (int sample = 0; sample < Samples; sample++)
        {
            ref int first = ref Unsafe.AsRef(in skewed[(sample + 1) * Stride]);
            nint offset = 0;
            foreach (ref ushort value in line.Slice(sample * Bands, Bands))
            {
                value = (ushort)(Unsafe.Add(ref first, offset) + least);
                offset += diagonal;
            }
        }
    }

    /// <summary>Turns a skewed line of mapped indices into its samples, and adapts the weights.</summary>
    /// <param name="above">The samples of the line before, skewed.</param>
    /// <param name="line">The indices, and then the samples.</param>
    /// <param name="weights">A row for each direction and each earlier band.</param>
    /// <param name="recent">Room for the latest central differences; all zeros before the first call.</param>
    [MethodImpl(Lanes.Hot)]
    public void Reconstruct(ReadOnlySpan<int> above, Span<int> line, Span<int> weights, Span<int> recent)
    {
        int stride = Stride, firstTerm = UsesDirections ? 0 : Directions, endTerm = Directions + EarlierBands;
        Lanes.Require(above.Length == SkewedLength && line.Length == SkewedLength && recent.Length == RecentLength);
        Lanes.Require(weights.Length == endTerm * stride && EarlierBands < RecentRows);
        Span<Vector512<int>> terms = stackalloc Vector512<int>[Directions + RecentRows];
        for (int step = 0; step < Samples + Bands - 1; step++)
        {
            int firstBand = Math.Max(0, step - Samples + 1) & -Lanes.Floats, endBand = Math.Min(Bands, step + 1);
            for (int band = firstBand; band < endBand; band += Lanes.Floats)
            {
                int at = (step + 1) * stride + band;
                Vector512<int> x = Vector512.Create(step - band) - Vector512<int>.Indices;
                Vector512<int> sum = LookAround(above, line, at, stride, x, terms);
                for (int back = 1; back <= EarlierBands; back++)
                {
                    terms[Directions - 1 + back] = recent.Load(RecentAt(step - back, band - back, stride));
                }

                Vector512<int> doubled = Predict(terms[firstTerm..endTerm], weights[(firstTerm * stride)..], band, stride, sum);
                Vector512<int> value = Unmap(line.Load(at), doubled);
                line.Store(at, value);
                recent.Store(RecentAt(step, band, stride), (value << 2) - sum);

                // Lanes that have not begun the line, or have finished it, keep their weights.
                Vector512<int> isInLine = Vector512.LessThan(x.AsUInt32(), Vector512.Create((uint)Samples)).AsInt32();
                Vector512<int> sign = (((value + value - doubled) >> 31) | Vector512<int>.One) & isInLine;
                Adapt(terms[firstTerm..endTerm], weights[(firstTerm * stride)..], band, stride, sign);
            }
        }
    }

    /// <summary>Each row begins with a vector of zeros, which stand for the bands before the first.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int RecentAt(int step, int band, int stride) =>
        (step & (RecentRows - 1)) * (Lanes.Floats + stride) + Lanes.Floats + band;

    /// <summary>Gives the local sum, and puts the directional differences first among the terms.</summary>
    [MethodImpl(Lanes.Inline)]
    private Vector512<int> LookAround(
        ReadOnlySpan<int> above, ReadOnlySpan<int> line, int at, int stride, Vector512<int> x, Span<Vector512<int>> terms)
    {
        Vector512<int> isFirst = Vector512.Equals(x, Vector512<int>.Zero);
        Vector512<int> isLast = Vector512.Equals(x, Vector512.Create(Samples - 1));
        Vector512<int> north = above.Load(at), northEast = above.Load(at + stride);
        Vector512<int> northWest = Vector512.ConditionalSelect(isFirst, north, above.Load(at - stride));
        Vector512<int> west = Vector512.ConditionalSelect(isFirst, north, line.Load(at - stride));
        Vector512<int> sum = north << 2;
        if (Sum != LocalSum.Column)
        {
            sum = Sum == LocalSum.WideNeighbour
                ? west + northWest + north + Vector512.ConditionalSelect(isLast, north, northEast)
                : northWest + north + north + Vector512.ConditionalSelect(isLast, northWest, northEast);
            sum = Vector512.ConditionalSelect(isFirst, (north + northEast) << 1, sum);
        }

        terms[0] = (north << 2) - sum;
        terms[1] = (west << 2) - sum;
        terms[2] = (northWest << 2) - sum;
        return sum;
    }

    /// <summary>
    /// The double-resolution prediction. Its weighted sum takes up to 45 bits, so it is made twice in 32: floats give it roughly,
    /// and integers that overflow give its low bits, which hold the whole of the floats' error.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private Vector512<int> Predict(
        ReadOnlySpan<Vector512<int>> terms, ReadOnlySpan<int> weights, int band, int stride, Vector512<int> sum)
    {
        Vector512<int> centred = sum - Vector512.Create(2 << Depth);
        Vector512<int> lowBits = centred << WeightBits;
        Vector512<float> rough = Vector512<float>.Zero;
        for (int term = 0; term < terms.Length; term++)
        {
            Vector512<int> weight = weights.Load(term * stride + band);
            lowBits += weight * terms[term];
            rough += Vector512.ConvertToSingle(weight) * Vector512.ConvertToSingle(terms[term]);
        }

        int shift = WeightBits + 1;
        Vector512<int> scaled = Vector512.ConvertToInt32Native(rough * (1f / (1 << shift))) + (centred >> 1);
        scaled += (lowBits - (scaled << shift)) >> shift;

        // The encoder's register wraps around at R bits.
        int lostBits = Math.Max(0, 32 + shift - RegisterBits);
        scaled = (scaled << lostBits >> lostBits) + Vector512.Create((1 << Depth) + 1);
        return Vector512.Min(Vector512.Max(scaled, Vector512<int>.Zero), Vector512.Create((2 << Depth) - 1));
    }

    /// <summary>Indices alternate between the two sides of the prediction until one side has no room left.</summary>
    [MethodImpl(Lanes.Inline)]
    private Vector512<int> Unmap(Vector512<int> index, Vector512<int> doubled)
    {
        Vector512<int> most = Vector512.Create((1 << Depth) - 1), predicted = doubled >> 1;
        Vector512<int> room = Vector512.Min(predicted, most - predicted);
        Vector512<int> isBelow = (index ^ doubled) << 31 >> 31;
        Vector512<int> near = predicted + ((((index + Vector512<int>.One) >> 1) ^ isBelow) - isBelow);
        Vector512<int> far = Vector512.ConditionalSelect(Vector512.Equals(room, predicted), index, most - index);
        return Vector512.ConditionalSelect(Vector512.GreaterThan(index, room + room), far, near);
    }

    [MethodImpl(Lanes.Inline)]
    private void Adapt(ReadOnlySpan<Vector512<int>> terms, Span<int> weights, int band, int stride, Vector512<int> sign)
    {
        Vector512<int> factor = sign << Math.Max(0, -UpdateExponent);
        Vector512<int> least = Vector512.Create(-4 << WeightBits), most = ~least;
        int shift = Math.Max(0, UpdateExponent);
        for (int term = 0; term < terms.Length; term++)
        {
            Vector512<int> change = (((terms[term] * factor) >> shift) + Vector512<int>.One) >> 1;
            Vector512<int> weight = weights.Load(term * stride + band) + change;
            weights.Store(term * stride + band, Vector512.Min(Vector512.Max(weight, least), most));
        }
    }
}
