namespace Pushbroom.Kernels;

/// <summary>
/// (x + i y)² for a row of an image, where x and y are Scharr's slopes along and across the rows. Squaring doubles the
/// slope's angle, so an edge gives the same value whichever side is brighter. NaN spreads to the 8 neighbours.
/// </summary>
internal static class SquaredGradient
{
    private const float Side = 3f / 16;
    private const float Middle = 10f / 16;

    /// <summary>
    /// <paramref name="rows"/> holds three rows, two values longer than the results, which are for the middle one.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Apply(ReadOnlySpan<float> rows, Span<float> real, Span<float> imaginary)
    {
        int width = real.Length + 2;
        Lanes.Require(imaginary.Length == real.Length && rows.Length == 3 * width);
        ReadOnlySpan<float> above = rows[..width], level = rows[width..(2 * width)], below = rows[(2 * width)..];
        int i = 0;
        for (; i <= real.Length - Lanes.Floats; i += Lanes.Floats)
        {
            Vector512<float> falling = below.Load(i + 2) - above.Load(i), rising = above.Load(i + 2) - below.Load(i);
            Vector512<float> x = (falling + rising) * Side + (level.Load(i + 2) - level.Load(i)) * Middle;
            Vector512<float> y = (falling - rising) * Side + (below.Load(i + 1) - above.Load(i + 1)) * Middle;
            real.Store(i, x * x - y * y);
            imaginary.Store(i, (x + x) * y);
        }

        for (; i < real.Length; i++)
        {
            float falling = below[i + 2] - above[i], rising = above[i + 2] - below[i];
            float x = (falling + rising) * Side + (level[i + 2] - level[i]) * Middle;
            float y = (falling - rising) * Side + (below[i + 1] - above[i + 1]) * Middle;
            real[i] = x * x - y * y;
            imaginary[i] = (x + x) * y;
        }
    }
}
