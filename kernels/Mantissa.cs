namespace Pushbroom.Kernels;

/// <summary>Rounds floats to fewer bits, which then compress well.</summary>
internal static class Mantissa
{
    public const int Bits = 23;

    /// <summary>
    /// To the nearest value with <paramref name="keepBits"/> explicit bits, ties to even. NaN and infinity stay.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Round(Span<float> values, int keepBits)
    {
        Lanes.Require(keepBits is >= 1 and < Bits);
        int dropped = Bits - keepBits;
        uint almostHalf = (1u << (dropped - 1)) - 1;
        uint kept = uint.MaxValue << dropped;
        int i = 0;
        for (; i <= values.Length - Lanes.Floats; i += Lanes.Floats)
        {
            Vector512<float> value = values.Load(i);
            Vector512<uint> isOdd = (value.AsUInt32() >>> dropped) & Vector512<uint>.One;
            Vector512<uint> raised = value.AsUInt32() + Vector512.Create(almostHalf) + isOdd;
            Vector512<float> rounded = (raised & Vector512.Create(kept)).AsSingle();
            values.Store(i, Vector512.ConditionalSelect(Vector512.IsFinite(value) & Vector512.IsFinite(rounded), rounded, value));
        }

        for (; i < values.Length; i++)
        {
            uint bits = BitConverter.SingleToUInt32Bits(values[i]);
            float rounded = BitConverter.UInt32BitsToSingle((bits + almostHalf + ((bits >> dropped) & 1)) & kept);
            values[i] = float.IsFinite(values[i]) && float.IsFinite(rounded) ? rounded : values[i];
        }
    }
}
