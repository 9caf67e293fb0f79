using Pushbroom.Cubes;

namespace Pushbroom.Mapping.Stacks;

/// <summary>
/// Strips of lines spread over all of the reference. They serve every capture that shares most of its ground, and are known
/// before any is registered, so they can be read meanwhile.
/// </summary>
internal sealed class ReferenceStrips : IDisposable
{
    private const int MostStrips = 12;
    private const int WantedPixelsPerStrip = 640;

    private readonly Dictionary<Strip, Lazy<LineBlock>> blocks;

    public ReferenceStrips(Cube reference)
    {
        Cube = reference;
        Strips = SpreadOver([.. Enumerable.Range(0, reference.Info.Shape.Lines)]);
        blocks = Strips.ToDictionary(strip => strip, strip => new Lazy<LineBlock>(() => strip.ReadFrom(reference)));
    }

    public Cube Cube { get; }

    public Strip[] Strips { get; }

    /// <summary>Reading each strip, for a thread that has nothing else to do.</summary>
    public Action[] Chores => Array.ConvertAll<Strip, Action>(Strips, strip => () => Held(strip));

    /// <summary>One of the <see cref="Strips"/>, which the caller must not dispose.</summary>
    public LineBlock Held(Strip strip) => blocks[strip].Value;

    /// <summary>The last comes first: the files were just read to their end, and are next read from their start.</summary>
    public Strip[] SpreadOver(int[] lines)
    {
        int count = Math.Min(MostStrips, lines.Length);
        int height = Math.Clamp(WantedPixelsPerStrip / Cube.Info.Shape.Samples, 1, Math.Max(1, lines.Length / MostStrips));
        return [.. Enumerable.Range(0, count)
            .Select(index => new Strip(lines[(2 * (count - index) - 1) * lines.Length / (2 * count)], height))];
    }

    public void Dispose()
    {
        foreach (Lazy<LineBlock> block in blocks.Values.Where(block => block.IsValueCreated))
        {
            block.Value.Dispose();
        }
    }
}

/// <summary>Some lines, or fewer at the end of a cube.</summary>
internal sealed record Strip(int FirstLine, int Lines)
{
    public LineBlock ReadFrom(Cube cube) => cube.ReadLines(FirstLine, Math.Min(Lines, cube.Info.Shape.Lines - FirstLine));
}
