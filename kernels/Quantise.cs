namespace Pushbroom.Kernels;

/// <summary>Packs values of a known range into two bytes each.</summary>
internal static class Quantise
{
    /// <summary>code = 1 + (value - least) × codesPerUnit, rounded. NaN and values outside the range give 0.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void ToCodes(ReadOnlySpan<float> values, float least, float most, float codesPerUnit, Span<ushort> codes)
    {
        Lanes.Require(values.Length == codes.Length);
        int i = 0;
        for (; i <= values.Length - 2 * Lanes.Floats; i += 2 * Lanes.Floats)
        {
            codes.Store(i, Vector512.Narrow(
                Codes(values.Load(i), least, most, codesPerUnit),
                Codes(values.Load(i + Lanes.Floats), least, most, codesPerUnit)));
        }

        for (; i < values.Length; i++)
        {
            codes[i] = (ushort)Codes(Vector512.Create(values[i]), least, most, codesPerUnit).ToScalar();
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<uint> Codes(Vector512<float> values, float least, float most, float codesPerUnit)
    {
        Vector512<float> isInRange = Vector512.GreaterThanOrEqual(values, Vector512.Create(least))
            & Vector512.LessThanOrEqual(values, Vector512.Create(most));
        Vector512<float> codes = (values - Vector512.Create(least)) * codesPerUnit + Vector512.Create(1.5f);
        return Vector512.ConvertToInt32Native(codes & isInRange).AsUInt32();
    }
}
