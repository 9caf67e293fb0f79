namespace Pushbroom.Kernels;

/// <summary>Drops the values that a coarser grid has no use for.</summary>
internal static class Thinning
{
    /// <summary>kept[i] = values[i × step].</summary>
    [MethodImpl(Lanes.Hot)]
    public static void KeepEvery(int step, ReadOnlySpan<ushort> values, Span<ushort> kept)
    {
        const int PerVector = Lanes.Bytes / sizeof(ushort);
        Lanes.Require(kept.Length == (values.Length + step - 1) / step);
        if (step == 1)
        {
            values.CopyTo(kept);
            return;
        }

        int i = 0;
        for (; step == 2 && 2 * (i + PerVector) <= values.Length; i += PerVector)
        {
            kept.Store(i, Vector512.Narrow(values.Load(2 * i).AsUInt32(), values.Load(2 * i + PerVector).AsUInt32()));
        }

        for (; i < kept.Length; i++)
        {
            kept[i] = values[i * step];
        }
    }
}
