namespace Pushbroom.Kernels;

/// <summary>One value for each lane of a vector.</summary>
[InlineArray(Lanes.Floats)]
internal struct PerLane<T>
{
    private T first;
}

/// <summary>Neighbouring cells of a map, one to a lane, and where each lies in a plane of values.</summary>
internal struct CellTaps
{
    public int FirstCell;

    /// <summary>The value above the cell and to its left.</summary>
    public PerLane<int> At;

    /// <summary>The share of the way to the value below.</summary>
    public PerLane<float> Down;

    /// <summary>The share of the way to the value beside.</summary>
    public PerLane<float> Across;

    /// <summary>0 for a cell that the plane does not cover.</summary>
    public PerLane<float> Weight;
}

/// <summary>Interpolates a plane at the cells of a map, and adds it to their weighted sums.</summary>
internal static class BilinearBlend
{
    /// <summary>
    /// Only the neighbours that have a value count, and a cell gets nothing if they hold less than half of it. The plane needs
    /// a row and one value to spare after its last, whose contents do not matter.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Add(
        ReadOnlySpan<CellTaps> taps, ReadOnlySpan<float> plane, int stride, Span<float> sums, Span<float> weights)
    {
        int places = plane.Length - stride - 1;
        Lanes.Require(stride > 0 && places > 0 && sums.Length == weights.Length);
        ReadOnlySpan<float> planeBelow = plane[stride..];
        foreach (ref readonly CellTaps cells in taps)
        {
            int first = cells.FirstCell;
            Lanes.Require(first >= 0 && first <= sums.Length - Lanes.Floats);
            Lanes.Require(Vector512.LessThanAll(Vector512.Create<int>(cells.At).AsUInt32(), Vector512.Create((uint)places)));
            var down = Vector512.Create<float>(cells.Down);
            var across = Vector512.Create<float>(cells.Across);
            var weight = Vector512.Create<float>(cells.Weight);
            (Vector512<float> a, Vector512<float> b) = Pairs(plane, cells.At);
            (Vector512<float> c, Vector512<float> d) = Pairs(planeBelow, cells.At);

            // A neighbour with no share may be missing, or lie outside the plane.
            (b, d) = (WherePositive(across, b, a), WherePositive(across, d, c));
            (c, d) = (WherePositive(down, c, a), WherePositive(down, d, b));
            Vector512<float> upper = a + across * (b - a);
            Vector512<float> lower = c + across * (d - c);
            Vector512<float> value = upper + down * (lower - upper);
            if (!Vector512.EqualsAll(value, value))
            {
                value = Vector512.ConditionalSelect(Vector512.IsNaN(value), AroundGaps(a, b, c, d, down, across), value);
            }

            Vector512<float> counts = Vector512.GreaterThan(weight, Vector512<float>.Zero) & ~Vector512.IsNaN(value);
            sums.Store(first, Lanes.Load<float>(sums, first) + (weight * value & counts));
            weights.Store(first, Lanes.Load<float>(weights, first) + (weight & counts));
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> WherePositive(Vector512<float> share, Vector512<float> then, Vector512<float> otherwise) =>
        Vector512.ConditionalSelect(Vector512.GreaterThan(share, Vector512<float>.Zero), then, otherwise);

    /// <summary>A value and the one beside it come in one load.</summary>
    [MethodImpl(Lanes.Inline)]
    private static (Vector512<float>, Vector512<float>) Pairs(ReadOnlySpan<float> plane, in PerLane<int> at)
    {
        ref float start = ref MemoryMarshal.GetReference(plane);
        var low = Vector512.Create(
            Pair(ref start, at[0]), Pair(ref start, at[1]), Pair(ref start, at[2]), Pair(ref start, at[3]),
            Pair(ref start, at[4]), Pair(ref start, at[5]), Pair(ref start, at[6]), Pair(ref start, at[7]));
        var high = Vector512.Create(
            Pair(ref start, at[8]), Pair(ref start, at[9]), Pair(ref start, at[10]), Pair(ref start, at[11]),
            Pair(ref start, at[12]), Pair(ref start, at[13]), Pair(ref start, at[14]), Pair(ref start, at[15]));
        (Vector512<ulong> first, Vector512<ulong> second) = (low.AsUInt64(), high.AsUInt64());
        return (Vector512.Narrow(first, second).AsSingle(), Vector512.Narrow(first >>> 32, second >>> 32).AsSingle());
    }

    [MethodImpl(Lanes.Inline)]
    private static double Pair(ref float start, int at) =>
        Unsafe.ReadUnaligned<double>(ref Unsafe.As<float, byte>(ref Unsafe.Add(ref start, (uint)at)));

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> AroundGaps(
        Vector512<float> a, Vector512<float> b, Vector512<float> c, Vector512<float> d,
        Vector512<float> down, Vector512<float> across)
    {
        (Vector512<float> up, Vector512<float> back) = (Vector512<float>.One - down, Vector512<float>.One - across);
        Vector512<float> sum = default, total = default;
        AddCorner(a, up * back, ref sum, ref total);
        AddCorner(b, up * across, ref sum, ref total);
        AddCorner(c, down * back, ref sum, ref total);
        AddCorner(d, down * across, ref sum, ref total);
        return Vector512.ConditionalSelect(
            Vector512.GreaterThanOrEqual(total, Vector512.Create(0.5f)), sum / total, Vector512.Create(float.NaN));
    }

    [MethodImpl(Lanes.Inline)]
    private static void AddCorner(
        Vector512<float> value, Vector512<float> share, ref Vector512<float> sum, ref Vector512<float> total)
    {
        Vector512<float> isMissing = Vector512.IsNaN(value);
        sum += Vector512.AndNot(share * value, isMissing);
        total += Vector512.AndNot(share, isMissing);
    }
}
