using Pushbroom.Kernels;

namespace Pushbroom.Tests.Kernels;

/// <summary>Each kernel against its formula in plain doubles, at every number of bands or pixels up to a few vectors.</summary>
public class FusingKernelTests
{
    private const int Width = SpectralBasis.MostDirections;

    private readonly Random random = new(1);

    [Fact]
    public void Looks_are_averaged_by_their_inverse_variances_and_compared_with_the_reference()
    {
        for (int bands = 1; bands <= 70; bands++)
        {
            (int stride, int pixels) = (PaddedSpectra.Stride(bands), bands % 4);
            LookTerms terms = Terms(bands);
            (float[] look, float[] own, float[] factors) =
                (Values(pixels * stride, 0.2), Values(pixels * stride, 0.2), Values(pixels));
            (float[] sums, float[] precisions, float[] shares) =
                (new float[own.Length], new float[own.Length], new float[own.Length]);
            float[] filled = [.. own];
            LookMean.Add(look, factors, terms, sums, precisions);
            LookMean.Add(look, factors, terms, sums, precisions);
            LookMean.Compare(filled, factors, terms.Noise, sums, precisions, shares);

            for (int i = 0; i < own.Length; i++)
            {
                (int pixel, int band) = Math.DivRem(i, stride);
                double matched = terms.Gains[band] * look[i] + terms.Offsets[band];
                double ownVariance = Variance(terms.Noise, band, own[i]) * factors[pixel];
                double variance =
                    ownVariance + Math.Pow(terms.Gains[band], 2) * Variance(terms.Noise, band, look[i]) * factors[pixel] / 2;
                bool isKnown = !double.IsNaN(matched - own[i]);
                Assert.Equal(float.IsNaN(own[i]) ? matched : own[i], filled[i], 1e-5);
                Assert.Equal(isKnown ? matched - own[i] : 0, sums[i], 1e-5);
                Assert.Equal(isKnown ? variance : 0, precisions[i], 1e-5);
                Assert.Equal(isKnown ? ownVariance / variance : 0, shares[i], 1e-5);
            }
        }
    }

    [Fact]
    public void Directions_are_projected_withheld_and_subtracted()
    {
        for (int stride = 16; stride <= 256; stride += 16)
        {
            const int Pixels = 3;
            var basis = new SpectralBasis(Values(stride * Width), Values(stride * Width), Width);
            (float[] spectra, float[] variances) = (Values(Pixels * stride), Values(Pixels * stride));
            (float[] amounts, float[] spread) = (new float[Pixels * Width], new float[Pixels * Width]);
            Directions.Project(spectra, variances, basis, amounts, spread);
            (float[] withheld, float[] rest, float[] trust, float[] totals) =
                ([.. amounts], [.. spectra], Values(amounts.Length), new float[Pixels]);
            Directions.Withhold(withheld, spread, trust, totals);
            Directions.Subtract(rest, basis, trust);

            for (int i = 0; i < amounts.Length; i++)
            {
                (int pixel, int direction) = Math.DivRem(i, Width);
                Assert.Equal(
                    Sum(stride, band => basis.Into[band * Width + direction] * spectra[pixel * stride + band]), amounts[i], 1e-3);
                Assert.Equal(Sum(stride, band =>
                    Math.Pow(basis.Into[band * Width + direction], 2) * variances[pixel * stride + band]), spread[i], 1e-3);
                Assert.Equal(amounts[i] - trust[i] * spread[i], withheld[i], 1e-3);
                Assert.Equal(Sum(Width, lane => trust[pixel * Width + lane]), totals[pixel], 1e-4);
            }

            Assert.All(Enumerable.Range(0, rest.Length), i => Assert.Equal(
                spectra[i] - Sum(Width, lane => trust[i / stride * Width + lane] * basis.Back[lane * stride + i % stride]),
                    rest[i], 1e-4));
        }
    }

    [Fact]
    public void Trust_follows_the_three_windows_in_runs_of_every_length()
    {
        const int Stride = 32;
        for (int pixels = 1; pixels <= 128; pixels++)
        {
            float[] values = Array.ConvertAll(Values(pixels * Stride), value => value * value * value * value);
            float[] variances = Values(values.Length);
            (float[] centred, float[] trust, float[] levels) =
                (new float[values.Length], new float[values.Length], new float[values.Length]);
            LocalTrust.Centre(values, Stride, centred);
            LocalTrust.Weigh(values, variances, Stride, new float[values.Length], trust, levels);

            for (int i = pixels % 7; i < values.Length; i += 7)
            {
                double Square(int at) => values[at] * values[at] / variances[at];
                double Mean(int window, Func<int, double> term) => Enumerable
                    .Range(Math.Clamp(i / Stride - window / 2, 0, Math.Max(0, pixels - window)), Math.Min(window, pixels))
                    .Average(pixel => term(pixel * Stride + i % Stride));
                double near = Math.Max(Mean(5, Square) / 2.5, Square(i) / 9);
                Assert.Equal(values[i] - Mean(33, at => values[at]), centred[i], 1e-4);
                Assert.Equal(Mean(33, Square), levels[i], 1e-4);
                Assert.Equal(1 / Math.Max(1, Math.Max(Mean(33, Square) / 1.3, near * near)), trust[i], 1e-4);
            }
        }
    }

    [Fact]
    public void Blending_takes_the_trusted_share_and_sums_what_it_took()
    {
        float[][] terms = [.. Enumerable.Range(0, 5).Select(_ => Values(2 * 48))];
        (float[] blended, terms[1][5]) = ([.. terms[0]], float.NaN);
        var totals = new (float Weight, float Added)[2];
        Blend.Apply(blended, terms[1], terms[2], terms[3], [1, 0.5f], terms[4], totals);

        Assert.All(Enumerable.Range(0, 96), i =>
            Assert.Equal(terms[0][i] + (i == 5 ? 0 : terms[1][i] * terms[2][i] * terms[3][i] / (1 + i / 48)), blended[i], 1e-5));
        Assert.Equal(Sum(48, i => terms[2][48 + i] * terms[3][48 + i] / 2), totals[1].Weight, 1e-4);
        Assert.Equal(Sum(48, i => terms[2][i] * terms[3][i] * terms[3][i] * terms[4][i]), totals[0].Added, 1e-4);
    }

    [Fact]
    public void Taps_are_summed_twice_up_to_the_windows_last_value()
    {
        for (int bands = 1; bands <= 70; bands++)
        {
            (float[] window, LookTerms terms) = (Values(4 * bands, 0.05), Terms(bands));
            Tap[] taps = [new(3 * bands, 0.5f, -1), new(0, 2, 0.25f)];
            (float[] sharp, float[] smooth, float[] variances) =
                (new float[terms.Gains.Length], new float[terms.Gains.Length], new float[terms.Gains.Length]);
            TapSums.Add(window, bands, taps, terms, sharp, smooth);
            TapSums.Compare(sharp, [3], terms.Noise, smooth, variances);
            (float[] filled, float[] above, float[] below) = (sharp[..bands], Values(bands), Values(bands));
            TapSums.FillMissing(filled, above, below, 0.25f);

            for (int band = 0; band < bands; band++)
            {
                double Matched(Tap tap) => terms.Gains[band] * window[tap.Start + band] + terms.Offsets[band];
                double first = taps.Sum(tap => tap.Sharp * Matched(tap));
                bool isKnown = !double.IsNaN(first);
                Assert.Equal(isKnown ? first : 0.75 * above[band] + 0.25 * below[band], filled[band], 1e-5);
                Assert.Equal(isKnown ? taps.Sum(tap => tap.Smooth * Matched(tap)) - first : 0, smooth[band], 1e-5);
                Assert.Equal(isKnown ? 3 * Variance(terms.Noise, band, first) : 0, variances[band], 1e-5);
            }
        }
    }

    [Fact]
    public void Spans_that_disagree_are_refused()
    {
        Assert.Throws<ArgumentException>(() => LookMean.Add(new float[32], [1], Terms(16), new float[32], new float[32]));
        Assert.Throws<ArgumentException>(() => LocalTrust.Centre(new float[32], 16, new float[16]));
        Assert.Throws<ArgumentException>(
            () => TapSums.Add(new float[20], 16, [new(5, 1, 1)], Terms(16), new float[16], new float[16]));
    }

    private static double Sum(int count, Func<int, double> term) => Enumerable.Range(0, count).Sum(term);

    private static double Variance(NoiseCurves noise, int band, double value) =>
        Math.Min(Math.Max(noise.Slopes[band] * value + noise.Intercepts[band], noise.Least[band]), noise.Most[band]);

    private LookTerms Terms(int bands)
    {
        float[] Around(double middle) => PaddedSpectra.Terms(bands, _ => middle * (0.9 + 0.2 * random.NextDouble()));
        return new LookTerms(Around(1), Around(0.1), new NoiseCurves(Around(1), Around(0.2), Around(0.9), Around(1.5)));
    }

    private float[] Values(int count, double shareOfNaN = 0) =>
        [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() < shareOfNaN ? float.NaN : 0.5f + random.NextSingle())];
}
