using Pushbroom.Cubes;

namespace Pushbroom.Mapping.Stacks;

/// <summary>A few strips of lines from the ground that two captures agree on, held while both are measured.</summary>
internal sealed class SharedStrips : IDisposable
{
    private const int MostStrips = 12;
    private const int WantedPixelsPerStrip = 640;
    private const int MostDifferences = 2000;

    private readonly LineBlock[] own;
    private readonly LineBlock[] interpolated;
    private readonly LineBlock[] asCaptured;

    public SharedStrips(Cube reference, Overlay overlay)
    {
        (int lines, int samples, _) = reference.Info.Shape;
        int FirstUsed(int line) => overlay.IsUsed.AsSpan(line * samples, samples).IndexOf(true);
        int[] shared = [.. Enumerable.Range(0, lines).Where(line => FirstUsed(line) >= 0)];
        int count = Math.Min(MostStrips, shared.Length);
        int linesPerStrip = Math.Clamp(WantedPixelsPerStrip / samples, 1, Math.Max(1, shared.Length / MostStrips));
        (own, interpolated, asCaptured) = (new LineBlock[count], new LineBlock[count], new LineBlock[count]);

        // From the last line to the first: the files were just read to their end, and are next read from their start.
        Parallelism.For(count, strip =>
        {
            int line = shared[(2 * (count - strip) - 1) * shared.Length / (2 * count)];
            own[strip] = reference.ReadLines(line, Math.Min(linesPerStrip, lines - line));
            interpolated[strip] = new LineBlock(reference.Info.Shape, line, own[strip].Lines);
            overlay.Read(line, own[strip].Lines, interpolated[strip].Values);
            int otherLine = (int)overlay.Map[line, FirstUsed(line)].Line;
            asCaptured[strip] =
                overlay.Cube.ReadLines(otherLine, Math.Min(linesPerStrip, overlay.Cube.Info.Shape.Lines - otherLine));
        });

        for (int strip = 0; strip < count; strip++)
        {
            for (int index = 0, pixel = own[strip].FirstLine * samples; index < own[strip].Quality.Length; index++, pixel++)
            {
                if (overlay.IsUsed[pixel] && own[strip].Quality[index] == PixelQuality.Good)
                {
                    Pixels.Add((strip, index, pixel));
                }
            }
        }
    }

    /// <summary>Those that both show: where each is in its strip, and in the reference.</summary>
    public List<(int Strip, int Index, int Pixel)> Pixels { get; } = [];

    public IReadOnlyList<LineBlock> OfReference => own;

    /// <summary>The other capture's own lines there, which no interpolation has touched.</summary>
    public IReadOnlyList<LineBlock> OfOther => asCaptured;

    public ReadOnlySpan<float> Own(int strip, int index) => own[strip].Values.Slice(index * own[strip].Bands, own[strip].Bands);

    public ReadOnlySpan<float> Other(int strip, int index) =>
        interpolated[strip].Values.Slice(index * own[strip].Bands, own[strip].Bands);

    /// <summary>The matched capture less the reference, at evenly spread pixels.</summary>
    public float[][] Differences(BrightnessMatch[] matches)
    {
        float[][] differences = new float[Math.Min(MostDifferences, Pixels.Count)][];
        for (int row = 0; row < differences.Length; row++)
        {
            (int strip, int index, _) = Pixels[(int)((long)row * Pixels.Count / differences.Length)];
            float[] difference = differences[row] = Other(strip, index).ToArray();
            ReadOnlySpan<float> spectrum = Own(strip, index);
            for (int band = 0; band < difference.Length; band++)
            {
                difference[band] = (float)(matches[band].Apply(difference[band]) - spectrum[band]);
            }
        }

        return differences;
    }

    public void Dispose() => Array.ForEach([.. own, .. interpolated, .. asCaptured], block => block.Dispose());
}
