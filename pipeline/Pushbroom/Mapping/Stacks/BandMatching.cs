using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>One pixel of the reference, and what another capture shows there.</summary>
internal sealed record SpectrumPair(float[] Own, float[] Other);

/// <summary>
/// Matches a capture's brightness to the reference's band by band, from a few strips of the ground they agree on.
/// </summary>
internal static class BandMatching
{
    private const int Strips = 8;
    private const int LinesPerStrip = 3;
    private const int LeastPixelsPerClass = 8;
    private const int MostSpectraPerStrip = 100;

    /// <summary>The matches take values to values, dark level included. The spectra are a sample of those fitted.</summary>
    public static (BrightnessMatch[] Matches, SpectrumPair[] Spectra) Fit(Cube reference, Overlay overlay, Agreement agreement)
    {
        (int lines, int samples, int bands) = reference.Info.Shape;
        int[] shared =
            [.. Enumerable.Range(0, lines).Where(line => overlay.IsUsed.AsSpan(line * samples, samples).Contains(true))];
        var strips = new ClassSums[Math.Min(Strips, shared.Length)];
        Parallelism.For(strips.Length, strip =>
        {
            int firstLine = shared[(2 * strip + 1) * shared.Length / (2 * strips.Length)];
            strips[strip] = Sum(reference, overlay, agreement, firstLine, Math.Min(LinesPerStrip, lines - firstLine));
        });

        (double ownDark, double otherDark) = (reference.Info.DarkLevel, overlay.Cube.Info.DarkLevel);
        var matches = new BrightnessMatch[bands];
        for (int band = 0; band < bands; band++)
        {
            var match = BrightnessMatch.Fit(
                Signals(strips, strip => strip.Other, band, otherDark), Signals(strips, strip => strip.Own, band, ownDark));
            matches[band] = match with { Offset = match.Offset + ownDark - match.Gain * otherDark };
        }

        return (matches, [.. strips.SelectMany(strip => strip.Spectra)]);
    }

    private static double[] Signals(ClassSums[] strips, Func<ClassSums, double[,]> side, int band, double darkLevel)
    {
        double[] signals = new double[Agreement.Classes];
        for (int index = 0; index < signals.Length; index++)
        {
            (double sum, int pixels) = (0, 0);
            foreach (ClassSums strip in strips)
            {
                (sum, pixels) = (sum + side(strip)[index, band], pixels + strip.Pixels[index]);
            }

            signals[index] = pixels >= LeastPixelsPerClass ? sum / pixels - darkLevel : double.NaN;
        }

        return signals;
    }

    [MethodImpl(Lanes.Hot)]
    private static ClassSums Sum(Cube reference, Overlay overlay, Agreement agreement, int firstLine, int lines)
    {
        using LineBlock block = reference.ReadLines(firstLine, lines);
        using var layer = new Scratch<float>(block.Values.Length);
        overlay.Read(firstLine, lines, layer.Span);
        var sums = new ClassSums(block.Bands);
        ReadOnlySpan<float> own = block.Values;
        int step = block.Quality.Length / MostSpectraPerStrip + 1;
        for (int index = 0; index < block.Quality.Length; index++)
        {
            int pixel = firstLine * block.Samples + index;
            if (overlay.IsUsed[pixel] && block.Quality[index] == PixelQuality.Good)
            {
                int brightness = agreement.ClassOf(pixel);
                sums.Pixels[brightness]++;
                for (int band = 0; band < block.Bands; band++)
                {
                    sums.Own[brightness, band] += own[index * block.Bands + band];
                    sums.Other[brightness, band] += layer.Span[index * block.Bands + band];
                }

                if (index % step == 0)
                {
                    Range spectrum = (index * block.Bands)..((index + 1) * block.Bands);
                    sums.Spectra.Add(new SpectrumPair(own[spectrum].ToArray(), layer.Span[spectrum].ToArray()));
                }
            }
        }

        return sums;
    }

    private sealed class ClassSums(int bands)
    {
        public List<SpectrumPair> Spectra { get; } = [];

        public int[] Pixels { get; } = new int[Agreement.Classes];

        public double[,] Own { get; } = new double[Agreement.Classes, bands];

        public double[,] Other { get; } = new double[Agreement.Classes, bands];
    }
}
