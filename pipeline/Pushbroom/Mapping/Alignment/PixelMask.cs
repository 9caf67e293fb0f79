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

    /// <summary>Those connected areas of a mask that hold a pixel of <paramref name="seeds"/>.</summary>
    public static bool[] Touching(bool[] mask, bool[] seeds, int samples)
    {
        bool[] reached = new bool[mask.Length];
        var open = new Stack<int>();
        for (int start = Array.IndexOf(mask, true); start >= 0; start = Array.IndexOf(mask, true, start + 1))
        {
            if (seeds[start])
            {
                open.Push(start);
            }

            while (open.TryPop(out int pixel))
            {
                if ((uint)pixel < mask.Length && mask[pixel] && !reached[pixel])
                {
                    reached[pixel] = true;
                    open.Push(pixel - samples);
                    open.Push(pixel + samples);
                    open.Push(pixel % samples > 0 ? pixel - 1 : pixel);
                    open.Push(pixel % samples < samples - 1 ? pixel + 1 : pixel);
                }
            }
        }

        return reached;
    }
}
