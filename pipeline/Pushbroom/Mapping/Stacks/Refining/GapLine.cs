using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>
/// Makes a new line from the captures' own. Each pixel is estimated twice: sharply, which keeps the noise of about one capture,
/// and smoothly. The fuser then takes the smooth estimate as far as the two differ by noise alone.
/// </summary>
/// <param name="own">The reference's lines around the gap.</param>
/// <param name="windows">Each look's, or null if no plan uses it.</param>
/// <param name="looks">The other captures.</param>
/// <param name="noise">The reference's.</param>
internal sealed class GapLine(LineBlock own, LineBlock?[] windows, GapLook[] looks, NoiseModel noise)
{
    private const int TapsPerLook = Crossing.Taps * Crossing.Taps;

    // A peak of noise that passed for detail would be a speck, since the sharp estimate is the noisier one.
    private const float NoiseAllowance = 2;

    private readonly LookTerms asItIs =
        new(PaddedSpectra.Terms(own.Bands, _ => 1), PaddedSpectra.Terms(own.Bands, _ => 0), noise.Curves);

    /// <summary>Fills the line that lies a fraction of the way from one of the reference's to the next.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Fill(int line, double fraction, List<GapPlan> plans, Fuser fuser, Span<float> spectra, Span<PixelQuality> quality)
    {
        (int bands, int stride, int planIndex) = (own.Bands, noise.Curves.Stride, 0);
        Span<float> noiseFactors = stackalloc float[Fuser.MostPixels];
        foreach ((int first, int pixels) in Fuser.Pieces(0, own.Samples))
        {
            fuser.Pixels = pixels;
            Span<float> sharp = fuser.Values, smooth = fuser.Differences;
            sharp.Clear();
            smooth.Clear();
            for (int pixel = 0; pixel < pixels; pixel++)
            {
                planIndex += first + pixel == plans[planIndex].EndSample ? 1 : 0;
                Range spectrum = (pixel * stride)..((pixel + 1) * stride);
                noiseFactors[pixel] = Sum(plans[planIndex], line, fraction, first + pixel, sharp[spectrum], smooth[spectrum]);
            }

            TapSums.Compare(sharp, noiseFactors[..pixels], noise.Curves, smooth, fuser.Variances);
            fuser.Shares.Fill(1);
            fuser.Fuse();
            PaddedSpectra.Unpad(fuser.Values, bands, spectra.Slice(first * bands, pixels * bands));
        }

        FallBackOnNeighbours(line, (float)fraction, spectra, quality);
    }

    /// <summary>Returns the noise variance of smooth - sharp, over the reference's. A saturated look spoils both sums.</summary>
    [MethodImpl(Lanes.Hot)]
    private float Sum(GapPlan plan, int line, double fraction, int sample, Span<float> sharp, Span<float> smooth)
    {
        float along = (sample - plan.FirstSample) / Math.Max(1f, plan.EndSample - 1 - plan.FirstSample);
        Span<Tap> taps = stackalloc Tap[TapsPerLook];
        (float variance, PixelQuality flags) = (0, PixelQuality.Good);
        for (int index = 0; index < plan.OwnLines; index++)
        {
            int pixel = (plan.FirstOwnLine + index - own.FirstLine) * own.Samples + sample;
            Tap tap = taps[index] = Between(plan, index, along) with { Start = pixel * own.Bands };
            variance += (tap.Smooth - tap.Sharp) * (tap.Smooth - tap.Sharp);
        }

        TapSums.Add(own.Values, own.Bands, taps[..plan.OwnLines], asItIs, sharp, smooth);
        for (int used = 0; used < plan.Looks.Length; used++)
        {
            (int index, int firstLine) = plan.Looks[used];
            (GapLook look, LineBlock window) = (looks[index], windows[index]!);
            var crossing = Crossing.Of(look.Look.Overlay.Map, line, fraction, sample);
            for (int row = 0; row < Crossing.Taps; row++)
            {
                Tap weights = Between(plan, plan.OwnLines + used * Crossing.Taps + row, along);
                double position = Math.Clamp(crossing.SampleOn(firstLine + row), 0, window.Samples - 1);
                flags |= AlongSlit(window, firstLine + row, position, weights, taps.Slice(row * Crossing.Taps, Crossing.Taps));
                float step = weights.Smooth - weights.Sharp;
                variance += step * step * Look.Smoothing(position) / (float)look.Weight;
            }

            TapSums.Add(window.Values, window.Bands, taps, look.Look.Terms, sharp, smooth);
        }

        if ((flags & PixelQuality.Saturated) != 0)
        {
            sharp.Fill(float.NaN);
        }

        return NoiseAllowance * variance * noise.AlongSlit[sample];
    }

    [MethodImpl(Lanes.Inline)]
    private static Tap Between(GapPlan plan, int index, float along)
    {
        ((float sharp, float smooth), (float lastSharp, float lastSmooth)) = (plan.AtFirst[index], plan.AtLast[index]);
        return new Tap(0, sharp + (lastSharp - sharp) * along, smooth + (lastSmooth - smooth) * along);
    }

    /// <summary>Spreads a line's weights over four of its samples, and returns the flags of the nearest.</summary>
    [MethodImpl(Lanes.Inline)]
    private static PixelQuality AlongSlit(LineBlock window, int line, double position, Tap weights, Span<Tap> taps)
    {
        (int start, int left) = ((line - window.FirstLine) * window.Samples, (int)position);
        TapWeights cubic = TapWeights.Cubic((float)(position - left));
        ReadOnlySpan<float> shares = [cubic.Before, cubic.Left, cubic.Right, cubic.After];
        for (int tap = 0; tap < taps.Length; tap++)
        {
            int pixel = start + Math.Clamp(left - 1 + tap, 0, window.Samples - 1);
            taps[tap] = new Tap(pixel * window.Bands, shares[tap] * weights.Sharp, shares[tap] * weights.Smooth);
        }

        return window.Quality[start + (int)(position + 0.5)];
    }

    /// <summary>
    /// A value that a flagged pixel spoiled lies straight between the reference's two lines, whose flags it takes.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void FallBackOnNeighbours(int line, float fraction, Span<float> spectra, Span<PixelQuality> quality)
    {
        (int above, int below) = (line - own.FirstLine, Math.Min(line + 1 - own.FirstLine, own.Lines - 1));
        TapSums.FillMissing(spectra, own.Line(above), own.Line(below), fraction);
        ReadOnlySpan<PixelQuality> first = own.LineQuality(above), second = own.LineQuality(below);
        for (int sample = 0; sample < quality.Length; sample++)
        {
            quality[sample] = first[sample] | second[sample];
        }
    }
}
