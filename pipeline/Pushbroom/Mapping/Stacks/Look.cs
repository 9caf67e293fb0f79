using System.Runtime.CompilerServices;
using Pushbroom.Geometry;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>One of the other captures of a stack, with its brightness match and its noise.</summary>
internal sealed record Look(Overlay Overlay, BrightnessMatch[] Matches, NoiseModel Noise)
{
    public LookTerms Terms { get; } = new(
        PaddedSpectra.Terms(Matches.Length, band => Matches[band].Gain),
        PaddedSpectra.Terms(Matches.Length, band => Matches[band].Offset),
        Noise.Curves);

    /// <summary>The reference's noise variance over its own, after the match, in the median band.</summary>
    public double WeightBeside(NoiseModel reference) => Statistics.Median([.. Matches.Select((match, band) =>
    {
        float level = (float)((reference.Levels[band] - match.Offset) / match.Gain);
        return reference.TypicalVariance(band) / (match.Gain * match.Gain * Noise.Curves.At(band, level));
    })]);

    /// <summary>
    /// For a run of the reference's pixels, what its noise variance is multiplied by: for its place along the slit and, if asked,
    /// for the averaging that interpolation does. NaN where it is not used.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void NoiseFactors(int line, int firstSample, bool countsSmoothing, Span<float> factors)
    {
        ReadOnlySpan<bool> isUsed = Overlay.IsUsed.AsSpan(line * Overlay.Map.Grid.Samples + firstSample, factors.Length);
        for (int pixel = 0; pixel < factors.Length; pixel++)
        {
            if (!isUsed[pixel])
            {
                factors[pixel] = float.NaN;
                continue;
            }

            PixelPosition position = Overlay.Map[line, firstSample + pixel];
            float smoothing = countsSmoothing ? Smoothing(position.Line) * Smoothing(position.Sample) : 1;
            factors[pixel] = smoothing * Noise.AlongSlit[Math.Clamp((int)position.Sample, 0, Noise.AlongSlit.Length - 1)];
        }
    }

    /// <summary>The variance that cubic interpolation leaves of white noise, along one axis.</summary>
    [MethodImpl(Lanes.Inline)]
    public static float Smoothing(double position)
    {
        (float before, float left, float right, float after) = TapWeights.Cubic((float)(position - Math.Floor(position)));
        return before * before + left * left + right * right + after * after;
    }
}
