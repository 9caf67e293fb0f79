namespace Pushbroom.Kernels;

/// <summary>Between stored numbers and floats, where NaN stands for the file's no-data value.</summary>
internal static class Conversion
{
    /// <summary>value = count, or NaN where the count is <paramref name="noData"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void FromCounts(ReadOnlySpan<ushort> counts, float noData, Span<float> values)
    {
        Lanes.Require(counts.Length == values.Length);
        int i = 0;
        for (; i <= counts.Length - 2 * Lanes.Floats; i += 2 * Lanes.Floats)
        {
            Vector512<ushort> packed = counts.Load(i);
            values.Store(i, Without(Vector512.ConvertToSingle(Vector512.WidenLower(packed).AsInt32()), noData));
            values.Store(i + Lanes.Floats, Without(Vector512.ConvertToSingle(Vector512.WidenUpper(packed).AsInt32()), noData));
        }

        for (; i < counts.Length; i++)
        {
            values[i] = counts[i] == noData ? float.NaN : counts[i];
        }
    }

    /// <summary>value = number.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void FromSigned(ReadOnlySpan<short> numbers, Span<float> values)
    {
        Lanes.Require(numbers.Length == values.Length);
        int i = 0;
        for (; i <= numbers.Length - 2 * Lanes.Floats; i += 2 * Lanes.Floats)
        {
            values.Store(i, Vector512.ConvertToSingle(Vector512.WidenLower(numbers.Load(i))));
            values.Store(i + Lanes.Floats, Vector512.ConvertToSingle(Vector512.WidenUpper(numbers.Load(i))));
        }

        for (; i < numbers.Length; i++)
        {
            values[i] = numbers[i];
        }
    }

    /// <summary>The inverse of <see cref="FromCounts"/>, for values that are whole numbers from 0 to 65535, or NaN.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void ToCounts(ReadOnlySpan<float> values, float noData, Span<ushort> counts)
    {
        Lanes.Require(counts.Length == values.Length);
        int i = 0;
        for (; i <= counts.Length - 2 * Lanes.Floats; i += 2 * Lanes.Floats)
        {
            counts.Store(i, Vector512.Narrow(ToWhole(values.Load(i), noData), ToWhole(values.Load(i + Lanes.Floats), noData)));
        }

        for (; i < counts.Length; i++)
        {
            counts[i] = (ushort)(float.IsNaN(values[i]) ? noData : values[i]);
        }
    }

    /// <summary>Rounds to single precision.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Narrow(ReadOnlySpan<double> values, Span<float> rounded)
    {
        Lanes.Require(values.Length == rounded.Length);
        int i = 0;
        for (; i <= values.Length - Lanes.Floats; i += Lanes.Floats)
        {
            rounded.Store(i, Vector512.Narrow(values.Load(i), values.Load(i + Lanes.Doubles)));
        }

        for (; i < values.Length; i++)
        {
            rounded[i] = (float)values[i];
        }
    }

    /// <summary>
    /// Turns the infinities, and the values from <paramref name="lowest"/> to <paramref name="highest"/>, into NaN.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void MarkNoData(Span<float> values, float lowest, float highest)
    {
        int i = 0;
        for (; i <= values.Length - Lanes.Floats; i += Lanes.Floats)
        {
            Vector512<float> value = values.Load(i);
            Vector512<float> isFill = Vector512.GreaterThanOrEqual(value, Vector512.Create(lowest))
                & Vector512.LessThanOrEqual(value, Vector512.Create(highest));
            values.Store(i, Vector512.ConditionalSelect(Vector512.IsFinite(value) & ~isFill, value, Vector512.Create(float.NaN)));
        }

        for (; i < values.Length; i++)
        {
            values[i] = (values[i] >= lowest && values[i] <= highest) || !float.IsFinite(values[i]) ? float.NaN : values[i];
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Without(Vector512<float> value, float noData) =>
        Vector512.ConditionalSelect(Vector512.Equals(value, Vector512.Create(noData)), Vector512.Create(float.NaN), value);

    [MethodImpl(Lanes.Inline)]
    private static Vector512<uint> ToWhole(Vector512<float> value, float noData) =>
        Vector512.ConvertToInt32(Vector512.ConditionalSelect(Vector512.IsNaN(value), Vector512.Create(noData), value)).AsUInt32();
}
