namespace Pushbroom.Kernels;

/// <summary>Up to 16 spectral directions, one to a lane. Unused directions and the padding are 0.</summary>
/// <param name="Into">For each padded band, its weight in each direction's amount.</param>
/// <param name="Back">For each direction, the padded spectrum of one unit of it.</param>
/// <param name="Count">The directions in use.</param>
internal sealed record SpectralBasis(float[] Into, float[] Back, int Count)
{
    public const int MostDirections = Lanes.Floats;

    public int Stride => Into.Length / MostDirections;
}

/// <summary>Splits padded spectra along a <see cref="SpectralBasis"/>. They must hold no NaN.</summary>
internal static class Directions
{
    private const int Width = SpectralBasis.MostDirections;

    /// <summary>amount = Σ weight × value, and its variance = Σ weight² × variance, over the bands.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Project(
        ReadOnlySpan<float> spectra,
        ReadOnlySpan<float> variances,
        SpectralBasis basis,
        Span<float> amounts,
        Span<float> amountVariances)
    {
        ReadOnlySpan<float> weights = basis.Into;
        (int stride, int pixels) = (basis.Stride, amounts.Length / Width);
        Lanes.Require(stride % Lanes.Floats == 0 && spectra.Length == pixels * stride && variances.Length == spectra.Length);
        Lanes.Require(amountVariances.Length == amounts.Length);
        for (int pixel = 0; pixel < pixels; pixel++)
        {
            ref float value = ref Unsafe.Add(ref MemoryMarshal.GetReference(spectra), pixel * stride);
            ref float variance = ref Unsafe.Add(ref MemoryMarshal.GetReference(variances), pixel * stride);

            // Four sums of each kind hide the latency of the additions.
            Sums a = default, b = default, c = default, d = default;
            for (int band = 0; band < stride; band += 4)
            {
                a.Add(weights.Load(band * Width), value, variance);
                b.Add(weights.Load((band + 1) * Width), Unsafe.Add(ref value, 1), Unsafe.Add(ref variance, 1));
                c.Add(weights.Load((band + 2) * Width), Unsafe.Add(ref value, 2), Unsafe.Add(ref variance, 2));
                d.Add(weights.Load((band + 3) * Width), Unsafe.Add(ref value, 3), Unsafe.Add(ref variance, 3));
                value = ref Unsafe.Add(ref value, 4);
                variance = ref Unsafe.Add(ref variance, 4);
            }

            amounts.Store(pixel * Width, (a.Amount + b.Amount) + (c.Amount + d.Amount));
            amountVariances.Store(pixel * Width, (a.Variance + b.Variance) + (c.Variance + d.Variance));
        }
    }

    /// <summary>amount -= trust × part, which leaves what is not trusted. Each pixel's trust is summed over the lanes.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Withhold(Span<float> amounts, ReadOnlySpan<float> parts, ReadOnlySpan<float> trust, Span<float> totalTrust)
    {
        Lanes.Require(
            amounts.Length == totalTrust.Length * Width && parts.Length == amounts.Length && trust.Length == amounts.Length);
        for (int pixel = 0, at = 0; pixel < totalTrust.Length; pixel++, at += Width)
        {
            amounts.Store(at, Lanes.Load<float>(amounts, at) - trust.Load(at) * parts.Load(at));
            totalTrust[pixel] = PaddedSpectra.Total(trust.Load(at));
        }
    }

    /// <summary>spectrum -= Σ amount × direction.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Subtract(Span<float> spectra, SpectralBasis basis, ReadOnlySpan<float> amounts)
    {
        ReadOnlySpan<float> directions = basis.Back;
        (int stride, int pixels) = (basis.Stride, amounts.Length / Width);
        Lanes.Require(stride % Lanes.Floats == 0 && spectra.Length == pixels * stride && directions.Length == Width * stride);
        for (int pixel = 0; pixel < pixels; pixel++)
        {
            ReadOnlySpan<float> own = amounts.Slice(pixel * Width, Width);
            for (int band = 0; band < stride; band += Lanes.Floats)
            {
                int at = band;
                Vector512<float> sum = FourOf(own, 0, directions, ref at, stride);
                sum += FourOf(own, 4, directions, ref at, stride);
                sum += FourOf(own, 8, directions, ref at, stride);
                sum += FourOf(own, 12, directions, ref at, stride);
                spectra.Store(pixel * stride + band, Lanes.Load<float>(spectra, pixel * stride + band) - sum);
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> FourOf(
        ReadOnlySpan<float> amounts, int first, ReadOnlySpan<float> directions, ref int at, int stride)
    {
        Vector512<float> sum = directions.Load(at) * amounts[first];
        sum = Vector512.FusedMultiplyAdd(directions.Load(at + stride), Vector512.Create(amounts[first + 1]), sum);
        sum = Vector512.FusedMultiplyAdd(directions.Load(at + 2 * stride), Vector512.Create(amounts[first + 2]), sum);
        sum = Vector512.FusedMultiplyAdd(directions.Load(at + 3 * stride), Vector512.Create(amounts[first + 3]), sum);
        at += 4 * stride;
        return sum;
    }

    private struct Sums
    {
        public Vector512<float> Amount;
        public Vector512<float> Variance;

        [MethodImpl(Lanes.Inline)]
        public void Add(Vector512<float> weights, float value, float variance)
        {
            Amount = Vector512.FusedMultiplyAdd(weights, Vector512.Create(value), Amount);
            Variance = Vector512.FusedMultiplyAdd(weights * weights, Vector512.Create(variance), Variance);
        }
    }
}
