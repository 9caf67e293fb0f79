namespace Pushbroom.Formats.Hdf5;

/// <summary>A box in an array of three axes, of which the last varies fastest. Axes that an array lacks have length 1.</summary>
internal sealed record Box(int[] Start, int[] Count)
{
    public long Volume => (long)Count[0] * Count[1] * Count[2];

    public int End(int axis) => Start[axis] + Count[axis];

    public Box Intersect(Box other)
    {
        var both = new Box(new int[3], new int[3]);
        for (int axis = 0; axis < 3; axis++)
        {
            both.Start[axis] = Math.Max(Start[axis], other.Start[axis]);
            both.Count[axis] = Math.Min(End(axis), other.End(axis)) - both.Start[axis];
        }

        return both;
    }

    /// <summary>The place of an element of the whole array among this box's own.</summary>
    public long IndexOf(int i, int j, int k) => ((long)(i - Start[0]) * Count[1] + (j - Start[1])) * Count[2] + (k - Start[2]);
}
