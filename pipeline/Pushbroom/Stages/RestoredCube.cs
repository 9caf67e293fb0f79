using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Stages;

/// <summary>
/// The cube that <see cref="Restore"/> makes. No pixel is ever made from lines beyond a faulty one in its column.
/// </summary>
internal sealed class RestoredCube : Cube
{
    // A strip of this many values from each line of the halo stays in the processor's cache.
    private const int StripValues = 1000;

    private readonly Cube input;
    private readonly RestoreFilter filter;
    private readonly HaloCache cache;
    private readonly int haloLines;

    public RestoredCube(Cube input, CubeInfo info, RestoreFilter filter, int haloLines)
        : base(info)
    {
        (this.input, this.filter, this.haloLines) = (input, filter, haloLines);
        int haloBlocks = haloLines / info.Shape.LinesPerBlock + 1;
        cache = new HaloCache(input, idleBlocks: 2 * haloBlocks + 2);
    }

    public override void Read(LineBlock block)
    {
        int first = Math.Max(0, block.FirstLine - haloLines);
        int end = Math.Min(Info.Shape.Lines, block.FirstLine + block.Lines + haloLines);
        using HaloCache.Lease lines = cache.Borrow(first, end);
        using var stretches = new Scratch<Stretch>(block.Lines * block.Samples);
        FindStretches(lines, new Stretch(first, end), block, stretches.Span);

        var makers = new LineMaker[block.Lines];
        for (int line = 0; line < block.Lines; line++)
        {
            makers[line] = new LineMaker(filter, block.FirstLine + line, first, block.Bands);
            lines.Quality(block.FirstLine + line).CopyTo(block.Quality[(line * block.Samples)..]);
        }

        int stripSamples = Math.Max(1, StripValues / block.Bands);
        using var strip = new Scratch<float>((end - first) * stripSamples * block.Bands);
        for (int sample = 0; sample < block.Samples; sample += stripSamples)
        {
            int samples = Math.Min(stripSamples, block.Samples - sample);
            (int start, int width) = (sample * block.Bands, samples * block.Bands);
            for (int line = first; line < end; line++)
            {
                lines.Values(line).Slice(start, width).CopyTo(strip.Span[((line - first) * width)..]);
            }

            for (int line = 0; line < block.Lines; line++)
            {
                ReadOnlySpan<Stretch> allowed = stretches.Span.Slice(line * block.Samples + sample, samples);
                makers[line].Make(strip.Span, allowed, block.Line(line).Slice(start, width));
            }
        }
    }

    protected override void Dispose(bool disposing)
    {
        cache.Dispose();
        input.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>For each pixel of the block, the unbroken stretch of its column that it lies in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FindStretches(HaloCache.Lease lines, Stretch all, LineBlock block, Span<Stretch> stretches)
    {
        stretches.Fill(all);
        for (int line = all.First + 1; line < all.End; line++)
        {
            ReadOnlySpan<PixelQuality> above = lines.Quality(line - 1), below = lines.Quality(line);
            for (int sample = 0; sample < block.Samples; sample++)
            {
                PixelQuality faults = above[sample] | below[sample];
                if (faults == PixelQuality.Good
                    || (faults == PixelQuality.Invalid && LackTheSameBands(lines, line, sample, block.Bands)))
                {
                    continue;
                }

                for (int row = 0; row < block.Lines; row++)
                {
                    ref Stretch stretch = ref stretches[row * block.Samples + sample];
                    stretch = block.FirstLine + row >= line
                        ? stretch with { First = line }
                        : stretch with { End = Math.Min(stretch.End, line) };
                }
            }
        }
    }

    // A dead detector element, or a band that is empty but not marked bad, must not stop the other bands from being restored.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool LackTheSameBands(HaloCache.Lease lines, int line, int sample, int bands)
    {
        ReadOnlySpan<float> above = lines.Values(line - 1).Slice(sample * bands, bands);
        ReadOnlySpan<float> below = lines.Values(line).Slice(sample * bands, bands);
        for (int band = 0; band < bands; band++)
        {
            if (float.IsNaN(above[band]) != float.IsNaN(below[band]))
            {
                return false;
            }
        }

        return lines.Quality(line - 1)[sample] == lines.Quality(line)[sample];
    }

    private readonly record struct Stretch(int First, int End);

    /// <summary>Makes one line, strip by strip, and remembers the weights of each stretch it meets.</summary>
    private sealed class LineMaker(RestoreFilter filter, int line, int firstStripLine, int bands)
    {
        private readonly (int First, int End) neighbours = filter.Neighbours(line);
        private readonly float[]?[] weightsByReach =
            new float[]?[(RestoreFilter.MostHaloLines + 1) * (RestoreFilter.MostHaloLines + 1)];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Make(ReadOnlySpan<float> strip, ReadOnlySpan<Stretch> allowed, Span<float> result)
        {
            for (int sample = 0, next = 1; sample < allowed.Length; sample = next++)
            {
                while (next < allowed.Length && allowed[next] == allowed[sample])
                {
                    next++;
                }

                int first = Math.Max(neighbours.First, allowed[sample].First);
                float[] weights = Weights(first, Math.Min(neighbours.End, allowed[sample].End));
                ReadOnlySpan<float> rows = strip[((first - firstStripLine) * result.Length + sample * bands)..];
                LineFilter.Apply(rows, result.Length, weights, result[(sample * bands)..(next * bands)]);
            }
        }

        private float[] Weights(int first, int end) =>
            weightsByReach[(line - first) * (RestoreFilter.MostHaloLines + 1) + end - line - 1] ??=
                Array.ConvertAll(filter.Weights(line, first, end), weight => (float)weight);
    }
}
