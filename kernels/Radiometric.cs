namespace Pushbroom.Kernels;

/// <summary>The linear step of calibration.</summary>
internal static class Radiometric
{
    /// <summary>value = (value - dark) × gain, in place. NaN in either gives NaN.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Apply(Span<float> values, float dark, ReadOnlySpan<float> gains)
    {
        Lanes.Require(values.Length == gains.Length);
        var darks = Vector512.Create(dark);
        int i = 0;
        for (; i <= values.Length - Lanes.Floats; i += Lanes.Floats)
        {
            values.Store(i, (values.Load(i) - darks) * gains.Load(i));
        }

        for (; i < values.Length; i++)
        {
            values[i] = (values[i] - dark) * gains[i];
        }
    }
}
