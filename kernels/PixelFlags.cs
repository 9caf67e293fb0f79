namespace Pushbroom.Kernels;

/// <summary>Finds saturated and missing values in spectra.</summary>
internal static class PixelFlags
{
    public const byte Saturated = 1;
    public const byte Invalid = 2;

    /// <summary>Adds to each pixel's flags whether any band of a run is at least <paramref name="saturation"/>, or NaN.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Mark(ReadOnlySpan<float> pixels, int firstBand, int bandCount, float saturation, Span<byte> flags)
    {
        for (int pixel = 0, bands = pixels.Length / Math.Max(1, flags.Length); pixel < flags.Length; pixel++)
        {
            ReadOnlySpan<float> run = pixels.Slice(pixel * bands + firstBand, bandCount);
            if (run.Length < Lanes.Floats || !AllBelow(run, saturation))
            {
                flags[pixel] |= Inspect(run, saturation);
            }
        }
    }

    // NaN is below nothing, so one comparison clears a pixel of both faults.
    [MethodImpl(Lanes.Inline)]
    private static bool AllBelow(ReadOnlySpan<float> run, float limit)
    {
        var limits = Vector512.Create(limit);
        Vector512<float> below = Vector512.LessThan(run.Load(run.Length - Lanes.Floats), limits);
        for (int i = 0; i < run.Length - Lanes.Floats; i += Lanes.Floats)
        {
            below &= Vector512.LessThan(run.Load(i), limits);
        }

        return below.ExtractMostSignificantBits() == ushort.MaxValue;
    }

    [MethodImpl(Lanes.Hot)]
    private static byte Inspect(ReadOnlySpan<float> run, float saturation)
    {
        bool isSaturated = false;
        bool isInvalid = false;
        int i = 0;
        for (; i <= run.Length - Lanes.Floats; i += Lanes.Floats)
        {
            Vector512<float> values = run.Load(i);
            isSaturated |= Vector512.GreaterThanOrEqualAny(values, Vector512.Create(saturation));
            isInvalid |= !Vector512.EqualsAll(values, values);
        }

        for (; i < run.Length; i++)
        {
            isSaturated |= run[i] >= saturation;
            isInvalid |= float.IsNaN(run[i]);
        }

        return (byte)((isSaturated ? Saturated : 0) | (isInvalid ? Invalid : 0));
    }
}
