namespace Pushbroom.Kernels;

/// <summary>The fusing kernels work on spectra that each fill a whole number of vectors, so that no loop has a tail.</summary>
internal static class PaddedSpectra
{
    public static int Stride(int bands) => (bands + Lanes.Floats - 1) / Lanes.Floats * Lanes.Floats;

    /// <summary>One number per band, and NaN in the padding.</summary>
    public static float[] Terms(int bands, Func<int, double> term)
    {
        float[] terms = new float[Stride(bands)];
        for (int band = 0; band < terms.Length; band++)
        {
            terms[band] = band < bands ? (float)term(band) : float.NaN;
        }

        return terms;
    }

    /// <summary>The padding is left as it is.</summary>
    public static void Pad(ReadOnlySpan<float> spectra, int bands, Span<float> padded) =>
        Copy(spectra, bands, padded, Stride(bands), bands, spectra.Length / bands);

    public static void Unpad(ReadOnlySpan<float> padded, int bands, Span<float> spectra) =>
        Copy(padded, Stride(bands), spectra, bands, bands, spectra.Length / bands);

    /// <summary>The sum of a vector's lanes, added in the same order on all hardware.</summary>
    [MethodImpl(Lanes.Inline)]
    public static float Total(Vector512<float> lanes)
    {
        Vector256<float> half = lanes.GetLower() + lanes.GetUpper();
        Vector128<float> quarter = half.GetLower() + half.GetUpper();
        return (quarter[0] + quarter[1]) + (quarter[2] + quarter[3]);
    }

    /// <summary>All bits set in the lanes that are neither NaN nor infinite.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<float> IsFinite(Vector512<float> lanes) =>
        Vector512.LessThan(Vector512.Abs(lanes), Vector512.Create(float.PositiveInfinity));

    [MethodImpl(Lanes.Hot)]
    private static void Copy(ReadOnlySpan<float> source, int sourceStride, Span<float> target, int stride, int bands, int pixels)
    {
        for (int pixel = 0; pixel < pixels; pixel++)
        {
            source.Slice(pixel * sourceStride, bands).CopyTo(target[(pixel * stride)..]);
        }
    }
}
