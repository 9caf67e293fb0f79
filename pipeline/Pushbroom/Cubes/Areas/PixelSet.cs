namespace Pushbroom.Cubes;

/// <summary>Some of a cube's pixels, at least one, in any shape.</summary>
internal sealed class PixelSet
{
    private readonly Region frame;
    private readonly bool[] isMember;

    private PixelSet(Region frame, bool[] isMember, Region bounds)
    {
        (this.frame, this.isMember) = (frame, isMember);
        Bounds = bounds;
    }

    /// <summary>The smallest region that holds them all.</summary>
    public Region Bounds { get; }

    /// <summary>The marked pixels of a frame, line by line; null if there are none.</summary>
    public static PixelSet? Of(Region frame, bool[] isMember)
    {
        Region? bounds = null;
        for (int line = frame.FirstLine; line < frame.EndLine; line++)
        {
            ReadOnlySpan<bool> row = isMember.AsSpan((line - frame.FirstLine) * frame.Samples, frame.Samples);
            if (row.IndexOf(true) is >= 0 and int first)
            {
                var run = new Region(line, line + 1, frame.FirstSample + first, frame.FirstSample + row.LastIndexOf(true) + 1);
                bounds = run.Joined(bounds);
            }
        }

        return bounds is null ? null : new PixelSet(frame, isMember, bounds);
    }

    public static PixelSet Filling(Region region)
    {
        bool[] all = new bool[region.Lines * region.Samples];
        Array.Fill(all, true);
        return new PixelSet(region, all, region);
    }

    /// <summary>Which samples of a line belong, from the first sample of the <see cref="Bounds"/> to their last.</summary>
    public ReadOnlySpan<bool> Line(int line) =>
        isMember.AsSpan((line - frame.FirstLine) * frame.Samples + Bounds.FirstSample - frame.FirstSample, Bounds.Samples);

    /// <summary>The region with the most pixels that holds no others.</summary>
    public Region LargestInside()
    {
        // For each line as the last, every column has a height. A column's rectangle reaches sideways to the first lower ones.
        int[] heights = new int[Bounds.Samples + 1];
        var rising = new Stack<int>();
        var best = new Region(0, 0, 0, 0);
        for (int line = Bounds.FirstLine; line < Bounds.EndLine; line++)
        {
            ReadOnlySpan<bool> row = Line(line);
            rising.Clear();
            for (int column = 0; column < heights.Length; column++)
            {
                heights[column] = column < row.Length && row[column] ? heights[column] + 1 : 0;
                while (rising.Count > 0 && heights[rising.Peek()] >= heights[column])
                {
                    int height = heights[rising.Pop()];
                    int first = rising.Count > 0 ? rising.Peek() + 1 : 0;
                    if (height * (column - first) > best.Lines * best.Samples)
                    {
                        best = new Region(line + 1 - height, line + 1, first, column).Shifted(0, Bounds.FirstSample);
                    }
                }

                rising.Push(column);
            }
        }

        return best;
    }
}
