namespace Pushbroom.Kernels;

/// <summary>From values to display levels.</summary>
internal static class Stretch
{
    /// <summary>
    /// With x = (value - black) / (white - black) held to 0..1, level = 255 x / (x + knee (1 - x)), rounded. A knee of 1 is
    /// linear, and a smaller one lifts the shadows. NaN gives 0.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void ToLevels(ReadOnlySpan<float> values, float black, float white, float knee, Span<byte> levels)
    {
        Lanes.Require(values.Length == levels.Length);
        float gain = 1 / (white - black);
        int i = 0;
        for (; i <= values.Length - Lanes.Floats; i += Lanes.Floats)
        {
            Vector512<uint> level = Level(values.Load(i), black, gain, knee);
            Vector512<ushort> narrow = Vector512.Narrow(level, level);
            Vector512.Narrow(narrow, narrow).GetLower().GetLower().CopyTo(levels[i..]);
        }

        for (; i < values.Length; i++)
        {
            levels[i] = (byte)Level(Vector512.Create(values[i]), black, gain, knee)[0];
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<uint> Level(Vector512<float> value, float black, float gain, float knee)
    {
        Vector512<float> x = (value - Vector512.Create(black)) * gain;
        x = Vector512.Min(x & Vector512.GreaterThan(x, Vector512<float>.Zero), Vector512<float>.One);
        Vector512<float> level = x * 255 / (x + (Vector512<float>.One - x) * knee);
        return Vector512.ConvertToInt32(level + Vector512.Create(0.5f)).AsUInt32();
    }
}
