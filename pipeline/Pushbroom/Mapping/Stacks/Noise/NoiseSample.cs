using System.Runtime.InteropServices;
using Pushbroom.Cubes;

namespace Pushbroom.Mapping.Stacks;

/// <summary>Some nearby pixels of a capture: their mean spectrum, and the fine ripple along the slit at each.</summary>
/// <param name="Zone">Which of the equal parts of the slit they lie in.</param>
/// <param name="Signal">Per band.</param>
/// <param name="Ripples"><see cref="NoiseSample.PixelsPerSpot"/> spectra, which have the variance of the noise.</param>
internal sealed record NoiseSpot(int Zone, float[] Signal, float[] Ripples);

/// <summary>
/// Gathers what noise is measured on. A fourth difference along the slit keeps noise and stripes, and little of a scene that the
/// optics have blurred.
/// </summary>
internal static class NoiseSample
{
    public const int PixelsPerSpot = 32;
    private const int Reach = 2;
    private const int SamplesPerZone = 64;

    public static int Zones(int samples) => Math.Max(1, samples / SamplesPerZone);

    public static List<NoiseSpot> Gather(IReadOnlyList<LineBlock> strips)
    {
        var spots = new List<NoiseSpot>();
        for (int zone = 0; strips.Count > 0 && zone < Zones(strips[0].Samples); zone++)
        {
            GatherZone(strips, zone, spots);
        }

        return spots;
    }

    private static void GatherZone(IReadOnlyList<LineBlock> strips, int zone, List<NoiseSpot> spots)
    {
        (int samples, int bands) = (strips[0].Samples, strips[0].Bands);
        int first = Math.Max(Reach, zone * samples / Zones(samples));
        int end = Math.Min(samples - Reach, (zone + 1) * samples / Zones(samples));
        NoiseSpot NewSpot() => new(zone, new float[bands], new float[PixelsPerSpot * bands]);

        (NoiseSpot spot, int filled) = (NewSpot(), 0);
        foreach (LineBlock strip in strips)
        {
            for (int line = 0; line < strip.Lines; line++)
            {
                // Neighbouring differences share most of their pixels, so every second one says nearly as much.
                for (int sample = first; sample < end; sample += 2)
                {
                    if (!AreGood(strip.LineQuality(line).Slice(sample - Reach, 2 * Reach + 1)))
                    {
                        continue;
                    }

                    Add(strip.Line(line)[((sample - Reach) * bands)..], spot.Signal, spot.Ripples.AsSpan(filled * bands, bands));
                    if (++filled == PixelsPerSpot)
                    {
                        spots.Add(spot);
                        (spot, filled) = (NewSpot(), 0);
                    }
                }
            }
        }
    }

    private static bool AreGood(ReadOnlySpan<PixelQuality> flags) =>
        !MemoryMarshal.AsBytes(flags).ContainsAnyExcept((byte)PixelQuality.Good);

    private static void Add(ReadOnlySpan<float> five, Span<float> signal, Span<float> ripple)
    {
        int bands = signal.Length;
        for (int band = 0; band < bands; band++)
        {
            float middle = five[2 * bands + band];
            float inner = five[bands + band] + five[3 * bands + band] - 2 * middle;
            float outer = five[band] + five[4 * bands + band] - 2 * middle;
            ripple[band] = (outer - 4 * inner) / MathF.Sqrt(70);
            signal[band] += middle / PixelsPerSpot;
        }
    }
}
