using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Alignment;

/// <summary>Operations on one yes or no per pixel, line by line.</summary>
internal static class PixelMask
{
    private const int Sides = 4;

    /// <summary>The marked pixels of a region.</summary>
    public static int Count(bool[] mask, int samples, Region region)
    {
        int count = 0;
        for (int line = region.FirstLine; line < region.EndLine; line++)
        {
            count += mask.AsSpan(line * samples + region.FirstSample, region.Samples).Count(true);
        }

        return count;
    }

    /// <summary>The mask with every marked pixel grown into a rectangle that reaches so far each way.</summary>
    public static bool[] Grown(bool[] mask, int samples, int reachLines, int reachSamples)
    {
        bool[] grown = new bool[mask.Length];
        int lines = mask.Length / samples;
        for (int pixel = Array.IndexOf(mask, true), run; pixel >= 0; pixel = Array.IndexOf(mask, true, pixel + run))
        {
            // A whole run of a line at once, since clouds are wide.
            (int line, int sample) = Math.DivRem(pixel, samples);
            int firstUnmarked = mask.AsSpan(pixel, samples - sample).IndexOf(false);
            run = firstUnmarked < 0 ? samples - sample : firstUnmarked;
            (int first, int end) = (Math.Max(0, sample - reachSamples), Math.Min(samples, sample + run + reachSamples));
            for (int near = Math.Max(0, line - reachLines); near <= Math.Min(lines - 1, line + reachLines); near++)
            {
                grown.AsSpan(near * samples + first, end - first).Fill(true);
            }
        }

        return grown;
    }

    /// <summary>The pixels of each connected area of a mask.</summary>
    public static IEnumerable<List<int>> Areas(bool[] mask, int samples)
    {
        bool[] unseen = [.. mask];
        for (int start = Array.IndexOf(unseen, true); start >= 0; start = Array.IndexOf(unseen, true, start))
        {
            yield return Flood(unseen, samples, start);
        }
    }

    /// <summary>Those connected areas of a mask whose edge lies mostly in <paramref name="ring"/>.</summary>
    public static bool[] RingedBy(bool[] mask, bool[] ring, int samples)
    {
        bool[] ringed = new bool[mask.Length];
        foreach (List<int> area in Areas(mask, samples))
        {
            int lead = 0;
            foreach (int pixel in area)
            {
                for (int side = 0; side < Sides; side++)
                {
                    int beside = Neighbour(pixel, side, samples);
                    if ((uint)beside < mask.Length && !mask[beside])
                    {
                        lead += ring[beside] ? 1 : -1;
                    }
                }
            }

            area.ForEach(pixel => ringed[pixel] = lead > 0);
        }

        return ringed;
    }

    /// <summary>Takes the area around a pixel out of <paramref name="unseen"/>.</summary>
    private static List<int> Flood(bool[] unseen, int samples, int start)
    {
        List<int> area = [start];
        unseen[start] = false;
        for (int next = 0; next < area.Count; next++)
        {
            for (int side = 0; side < Sides; side++)
            {
                int beside = Neighbour(area[next], side, samples);
                if ((uint)beside < unseen.Length && unseen[beside])
                {
                    unseen[beside] = false;
                    area.Add(beside);
                }
            }
        }

        return area;
    }

    /// <summary>Out of range past the mask's edge.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int Neighbour(int pixel, int side, int samples) => side switch
    {
        0 => pixel - samples,
        1 => pixel + samples,
        2 => pixel % samples > 0 ? pixel - 1 : -1,
        _ => pixel % samples < samples - 1 ? pixel + 1 : -1,
    };
}
