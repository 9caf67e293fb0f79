namespace Pushbroom.Mapping.Stacks;

/// <summary>What a stack says of each of its pixels, line by line. The gains are only computed when asked for.</summary>
internal sealed class PixelLayers(int samples, byte[] counts, Func<float[]> findGains)
{
    private readonly Lazy<float[]> gains = new(findGains);
    private double? overallGain;

    public int Samples => samples;

    /// <summary>The captures that go into it.</summary>
    public byte[] Counts => counts;

    /// <summary>
    /// The reference's error over the stack's; NaN where there is no reference to compare with, or no known noise.
    /// </summary>
    public float[] Gains => gains.Value;

    /// <summary>The share of the pixels that two or more captures go into.</summary>
    public double StackedShare => 1 - (double)(counts.AsSpan().Count((byte)0) + counts.AsSpan().Count((byte)1)) / counts.Length;

    /// <summary>The gain of those pixels together; NaN if there are none.</summary>
    public double OverallGain => overallGain ??= StackGain.Combined(Gains.Where((_, pixel) => counts[pixel] > 1));

    /// <summary>Other pixels, each of which takes its numbers from one of these.</summary>
    public PixelLayers Picked(int newLines, int newSamples, Func<int, int, (int Line, int Sample)> source)
    {
        T[] Pick<T>(T[] layer)
        {
            var picked = new T[newLines * newSamples];
            for (int pixel = 0; pixel < picked.Length; pixel++)
            {
                (int line, int sample) = source(pixel / newSamples, pixel % newSamples);
                picked[pixel] = layer[line * samples + sample];
            }

            return picked;
        }

        return new PixelLayers(newSamples, Pick(counts), () => Pick(Gains));
    }

    /// <summary>With new lines after each one. They have the lesser count of their neighbours, and no gain.</summary>
    public PixelLayers Refined(int factor)
    {
        T[] Spread<T>(T[] layer, Func<T, T, T> between)
        {
            var spread = new T[layer.Length * factor];
            for (int pixel = 0; pixel < layer.Length; pixel++)
            {
                int first = pixel / samples * factor * samples + pixel % samples;
                T next = layer[pixel + samples < layer.Length ? pixel + samples : pixel];
                spread[first] = layer[pixel];
                for (int step = 1; step < factor; step++)
                {
                    spread[first + step * samples] = between(layer[pixel], next);
                }
            }

            return spread;
        }

        return new PixelLayers(samples, Spread(counts, Math.Min), () => Spread(Gains, (_, _) => float.NaN));
    }
}
