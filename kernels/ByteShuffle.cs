namespace Pushbroom.Kernels;

/// <summary>HDF5's shuffle: byte k of every value goes to plane k, where like bytes compress better.</summary>
internal static class ByteShuffle
{
    [MethodImpl(Lanes.Hot)]
    public static void Split(ReadOnlySpan<byte> values, int width, Span<byte> planes)
    {
        Lanes.Require(planes.Length == values.Length && values.Length % width == 0);
        int count = values.Length / width;
        int i = 0;
        for (; width == 2 && i <= count - Lanes.Bytes; i += Lanes.Bytes)
        {
            SplitPairs(values.Load(2 * i).AsUInt16(), values.Load(2 * i + Lanes.Bytes).AsUInt16(), planes, i, count);
        }

        for (; width == 4 && i <= count - Lanes.Bytes; i += Lanes.Bytes)
        {
            Vector512<uint> a = values.Load(4 * i).AsUInt32();
            Vector512<uint> b = values.Load(4 * i + Lanes.Bytes).AsUInt32();
            Vector512<uint> c = values.Load(4 * i + 2 * Lanes.Bytes).AsUInt32();
            Vector512<uint> d = values.Load(4 * i + 3 * Lanes.Bytes).AsUInt32();
            SplitPairs(Vector512.Narrow(a, b), Vector512.Narrow(c, d), planes, i, count);
            SplitPairs(Vector512.Narrow(a >>> 16, b >>> 16), Vector512.Narrow(c >>> 16, d >>> 16), planes, 2 * count + i, count);
        }

        for (; i < count; i++)
        {
            for (int plane = 0; plane < width; plane++)
            {
                planes[plane * count + i] = values[i * width + plane];
            }
        }
    }

    /// <summary>The inverse, for as many values as fit, from planes that start <paramref name="stride"/> apart.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Join(ReadOnlySpan<byte> planes, int stride, int width, Span<byte> values)
    {
        int count = values.Length / width;
        Lanes.Require(values.Length % width == 0 && planes.Length >= (width - 1) * stride + count);
        int i = 0;
        for (; width == 2 && i <= count - Lanes.Bytes; i += Lanes.Bytes)
        {
            (Vector512<ushort> first, Vector512<ushort> second) = JoinPairs(planes, i, stride);
            values.Store(2 * i, first.AsByte());
            values.Store(2 * i + Lanes.Bytes, second.AsByte());
        }

        for (; width == 4 && i <= count - Lanes.Bytes; i += Lanes.Bytes)
        {
            (Vector512<ushort> firstLow, Vector512<ushort> secondLow) = JoinPairs(planes, i, stride);
            (Vector512<ushort> firstHigh, Vector512<ushort> secondHigh) = JoinPairs(planes, 2 * stride + i, stride);
            JoinHalves(firstLow, firstHigh, values, 4 * i);
            JoinHalves(secondLow, secondHigh, values, 4 * i + 2 * Lanes.Bytes);
        }

        for (; i < count; i++)
        {
            for (int plane = 0; plane < width; plane++)
            {
                values[i * width + plane] = planes[plane * stride + i];
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void SplitPairs(Vector512<ushort> first, Vector512<ushort> second, Span<byte> planes, int index, int stride)
    {
        planes.Store(index, Vector512.Narrow(first, second));
        planes.Store(index + stride, Vector512.Narrow(first >>> 8, second >>> 8));
    }

    [MethodImpl(Lanes.Inline)]
    private static (Vector512<ushort>, Vector512<ushort>) JoinPairs(ReadOnlySpan<byte> planes, int index, int stride)
    {
        Vector512<byte> low = planes.Load(index);
        Vector512<byte> high = planes.Load(index + stride);
        return (
            Vector512.WidenLower(low) | (Vector512.WidenLower(high) << 8),
            Vector512.WidenUpper(low) | (Vector512.WidenUpper(high) << 8));
    }

    [MethodImpl(Lanes.Inline)]
    private static void JoinHalves(Vector512<ushort> low, Vector512<ushort> high, Span<byte> values, int index)
    {
        values.Store(index, (Vector512.WidenLower(low) | (Vector512.WidenLower(high) << 16)).AsByte());
        values.Store(index + Lanes.Bytes, (Vector512.WidenUpper(low) | (Vector512.WidenUpper(high) << 16)).AsByte());
    }
}
