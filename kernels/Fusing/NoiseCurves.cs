namespace Pushbroom.Kernels;

/// <summary>
/// The variance of noise in each band: slope × value + intercept, kept between least and most. The terms are
/// <see cref="PaddedSpectra"/>, with NaN where the noise is not known.
/// </summary>
internal sealed record NoiseCurves(float[] Slopes, float[] Intercepts, float[] Least, float[] Most)
{
    public int Stride { get; } = Array.TrueForAll([Intercepts, Least, Most], terms => terms.Length == Slopes.Length)
        ? Slopes.Length
        : throw new ArgumentException("The terms of the noise curves differ in length.");

    public float At(int band, float value) =>
        float.Min(float.Max(Slopes[band] * value + Intercepts[band], Least[band]), Most[band]);

    [MethodImpl(Lanes.Inline)]
    public Vector512<float> At(int firstBand, Vector512<float> values)
    {
        Vector512<float> line = Lanes.Load<float>(Slopes, firstBand) * values + Lanes.Load<float>(Intercepts, firstBand);
        return Vector512.Min(Vector512.Max(line, Lanes.Load<float>(Least, firstBand)), Lanes.Load<float>(Most, firstBand));
    }
}
