using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Alignment;

/// <summary>Operations on one yes or no per pixel, line by line.</summary>
internal static class PixelMask
{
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
    [MethodImpl(Lanes.Hot)]
    public static bool[] Grown(bool[] mask, int samples, int reachLines, int reachSamples)
    {
        bool[] grown = new bool[mask.Length];
        int lines = mask.Length / samples;
        for (int pixel = Array.IndexOf(mask, true); pixel >= 0; pixel = Array.IndexOf(mask, true, pixel + 1))
        {
            (int line, int sample) = Math.DivRem(pixel, samples);
            (int first, int end) = (Math.Max(0, sample - reachSamples), Math.Min(samples, sample + reachSamples + 1));
            for (int near = Math.Max(0, line - reachLines); near <= Math.Min(lines - 1, line + reachLines); near++)
            {
                grown.AsSpan(near * samples + first, end - first).Fill(true);
            }
        }

        return grown;
    }

    /// <summary>Those connected areas of a mask whose edge lies mostly in <paramref name="ring"/>.</summary>
    public static bool[] RingedBy(bool[] mask, bool[] ring, int samples)
    {
        (bool[] ringed, bool[] unseen) = (new bool[mask.Length], [.. mask]);
        var area = new List<int>();
        for (int start = Array.IndexOf(unseen, true); start >= 0; start = Array.IndexOf(unseen, true, start))
        {
            area.Clear();
            area.Add(start);
            unseen[start] = false;
            int lead = 0;
            for (int next = 0; next < area.Count; next++)
            {
                (int pixel, int sample) = (area[next], area[next] % samples);
                Visit(pixel - samples);
                Visit(pixel + samples);
                Visit(sample > 0 ? pixel - 1 : -1);
                Visit(sample < samples - 1 ? pixel + 1 : -1);
            }

            area.ForEach(pixel => ringed[pixel] = lead > 0);

            void Visit(int pixel)
            {
                if ((uint)pixel < mask.Length && !mask[pixel])
                {
                    lead += ring[pixel] ? 1 : -1;
                }
                else if ((uint)pixel < mask.Length && unseen[pixel])
                {
                    unseen[pixel] = false;
                    area.Add(pixel);
                }
            }
        }

        return ringed;
    }
}
