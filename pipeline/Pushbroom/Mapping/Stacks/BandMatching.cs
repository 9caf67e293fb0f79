using Pushbroom.Cubes;

namespace Pushbroom.Mapping.Stacks;

/// <summary>Matches a capture's brightness to the reference's band by band, on the ground they agree on.</summary>
internal static class BandMatching
{
    private const int LeastPixelsPerClass = 8;

    /// <summary>The matches take values to values, dark level included.</summary>
    public static BrightnessMatch[] Fit(SharedStrips strips, Agreement agreement, CubeInfo reference, CubeInfo other)
    {
        int bands = reference.Shape.Bands;
        var sums = new ClassSums(bands);
        foreach ((int strip, int index, int pixel) in strips.Pixels)
        {
            sums.Add(agreement.ClassOf(pixel), strips.Own(strip, index), strips.Other(strip, index));
        }

        var matches = new BrightnessMatch[bands];
        for (int band = 0; band < bands; band++)
        {
            var match = BrightnessMatch.Fit(
                sums.Signals(sums.Other, band, other.DarkLevel), sums.Signals(sums.Own, band, reference.DarkLevel));
            matches[band] = match with { Offset = match.Offset + reference.DarkLevel - match.Gain * other.DarkLevel };
        }

        return matches;
    }

    private sealed class ClassSums(int bands)
    {
        private readonly int[] pixels = new int[Agreement.Classes];

        public double[] Own { get; } = new double[Agreement.Classes * bands];

        public double[] Other { get; } = new double[Agreement.Classes * bands];

        public void Add(int brightness, ReadOnlySpan<float> own, ReadOnlySpan<float> other)
        {
            pixels[brightness]++;
            for (int band = 0; band < bands; band++)
            {
                Own[brightness * bands + band] += own[band];
                Other[brightness * bands + band] += other[band];
            }
        }

        public double[] Signals(double[] sums, int band, double darkLevel) => [.. pixels.Select((count, brightness) =>
            count >= LeastPixelsPerClass ? sums[brightness * bands + band] / count - darkLevel : double.NaN)];
    }
}
