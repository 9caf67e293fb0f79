namespace Pushbroom.Kernels;

/// <summary>What a sensor's readout does to a signal.</summary>
/// <param name="Dark">The counts of no light.</param>
/// <param name="ReadVariance">The variance of no light, in counts squared.</param>
/// <param name="VariancePerCount">Photon noise: one over the electrons in a count.</param>
/// <param name="Full">The most counts.</param>
internal readonly record struct Readout(float Dark, float ReadVariance, float VariancePerCount, float Full);

/// <summary>Gaussian noise that depends only on a key and on the index of each value.</summary>
internal static class SensorNoise
{
    private const int Pair = 2 * Lanes.Floats;

    /// <summary>
    /// signal = round(dark + signal + normal × √(read variance + signal × variance per count)), from 0 to full, in place.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Apply(Span<float> signal, ulong key, Readout readout)
    {
        int whole = signal.Length / Pair * Pair;
        ApplyToPairs(signal[..whole], 0, key, readout);

        Span<float> rest = stackalloc float[Pair];
        signal[whole..].CopyTo(rest);
        ApplyToPairs(rest, whole, key, readout);
        rest[..(signal.Length - whole)].CopyTo(signal[whole..]);
    }

    /// <summary>Box and Muller's transform makes two normal numbers from two uniform ones.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void ApplyToPairs(Span<float> signal, int firstIndex, ulong key, Readout readout)
    {
        for (int i = 0; i < signal.Length; i += Pair)
        {
            Vector512<float> radius = Vector512.Sqrt(-2 * Vector512.Log(Uniform(firstIndex + i, key)));
            (Vector512<float> sine, Vector512<float> cosine) = OnCircle(Uniform(firstIndex + i + Lanes.Floats, key));
            signal.Store(i, Read(signal.Load(i), radius * sine, readout));
            signal.Store(i + Lanes.Floats, Read(signal.Load(i + Lanes.Floats), radius * cosine, readout));
        }
    }

    /// <summary>Above 0 and up to 1.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Uniform(int firstIndex, ulong key)
    {
        Vector512<uint> counters = Vector512<uint>.Indices + Vector512.Create((uint)firstIndex + (uint)key);
        Vector512<uint> bits = Scramble.Bits(Scramble.Bits(counters) ^ Vector512.Create((uint)(key >> 32)));
        return (Vector512.ConvertToSingle((bits >> 8).AsInt32()) + Vector512<float>.One) * (1f / (1 << 24));
    }

    /// <summary>The sine and cosine of 2π (turns - ½) to 2e-5, from the series of half that angle.</summary>
    [MethodImpl(Lanes.Inline)]
    private static (Vector512<float> Sine, Vector512<float> Cosine) OnCircle(Vector512<float> turns)
    {
        Vector512<float> one = Vector512<float>.One;
        Vector512<float> half = (turns - Vector512.Create(0.5f)) * MathF.PI;
        Vector512<float> x = half * half;
        Vector512<float> sine = one - x * (1f / 42) * (one - x * (1f / 72));
        Vector512<float> cosine = one - x * (1f / 30) * (one - x * (1f / 56) * (one - x * (1f / 90)));
        sine = half * (one - x * (1f / 6) * (one - x * (1f / 20) * sine));
        cosine = one - x * 0.5f * (one - x * (1f / 12) * cosine);
        return (2 * sine * cosine, cosine * cosine - sine * sine);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Read(Vector512<float> signal, Vector512<float> normal, Readout readout)
    {
        Vector512<float> sigma = Vector512.Sqrt(Vector512.Create(readout.ReadVariance) + signal * readout.VariancePerCount);
        Vector512<float> counts = Vector512.Round(Vector512.Create(readout.Dark) + signal + normal * sigma);
        return Vector512.ClampNative(counts, Vector512<float>.Zero, Vector512.Create(readout.Full));
    }
}
