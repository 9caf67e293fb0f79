using Pushbroom.Cubes;

namespace Pushbroom.Mapping.Stacks;

/// <summary>A few strips of lines from the ground that two captures agree on, held while both are measured.</summary>
internal sealed class SharedStrips : IDisposable
{
    private const double LeastShareOfUsualStrips = 0.8;
    private const int MostDifferences = 2000;

    private readonly bool borrowsOwn;
    private readonly LineBlock[] own;
    private readonly LineBlock[] interpolated;
    private readonly LineBlock[] asCaptured;

    public SharedStrips(ReferenceStrips reference, Overlay overlay)
    {
        CubeShape shape = reference.Cube.Info.Shape;
        int samples = shape.Samples;
        int FirstUsed(int line) => overlay.IsUsed.AsSpan(line * samples, samples).IndexOf(true);
        Strip[] usual = Array.FindAll(reference.Strips, strip => FirstUsed(strip.FirstLine) >= 0);
        borrowsOwn = usual.Length >= LeastShareOfUsualStrips * reference.Strips.Length;
        Strip[] strips =
            borrowsOwn ? usual : reference.SpreadOver([.. Enumerable.Range(0, shape.Lines).Where(line => FirstUsed(line) >= 0)]);
        int count = strips.Length;
        (own, interpolated, asCaptured) = (new LineBlock[count], new LineBlock[count], new LineBlock[count]);
        Parallelism.For(count, index =>
        {
            (Strip strip, int line) = (strips[index], strips[index].FirstLine);
            own[index] = borrowsOwn ? reference.Held(strip) : strip.ReadFrom(reference.Cube);
            interpolated[index] = new LineBlock(shape, line, own[index].Lines);
            overlay.Read(line, own[index].Lines, interpolated[index].Values);
            Strip inOther = strip with { FirstLine = (int)overlay.Map[line, FirstUsed(line)].Line };
            asCaptured[index] = inOther.ReadFrom(overlay.Cube);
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

    public void Dispose() => Array.ForEach([.. borrowsOwn ? [] : own, .. interpolated, .. asCaptured], block => block.Dispose());
}
