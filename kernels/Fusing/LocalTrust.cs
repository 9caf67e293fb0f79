namespace Pushbroom.Kernels;

/// <summary>
/// Judges differences along a run of neighbouring pixels, each column on its own. A window keeps its length at the ends of the
/// run, where it stops sliding. The values must hold no NaN.
/// </summary>
internal static class LocalTrust
{
    public const int WideWindow = 33;
    public const int NarrowWindow = 5;

    // The mean squares, in units of the noise's variance, that noise alone seldom passes in each window and in one pixel.
    public const float WideLimit = 1.3f;
    public const float NarrowLimit = 2.5f;
    public const float PixelLimit = 9;

    /// <summary>Keeps the running sums exact enough after a large square has left them.</summary>
    public const float MostSquare = 1e4f;

    private const float LeastVariance = 1e-30f;

    /// <summary>centred = value - its mean over the wide window.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Centre(ReadOnlySpan<float> values, int stride, Span<float> centred)
    {
        Lanes.Require(stride > 0 && stride % Lanes.Floats == 0 && values.Length % stride == 0 && centred.Length == values.Length);
        for (int column = 0; column < stride; column += Lanes.Floats)
        {
            var wide = new Window(values, stride, column, WideWindow);
            for (int at = column; at < values.Length; at += stride)
            {
                centred.Store(at, values.Load(at) - wide.MeanAround(values, at));
            }
        }
    }

    /// <summary>
    /// With square = value² / variance, a level is the mean square over the wide window: 1 for pure noise. Trust is 1 while the
    /// windows and the pixel are within their limits. Past them it falls as a Wiener filter's does, by limit / level, and by the
    /// square of that for the short ones, which must not let a small feature through. The squares are left in their buffer.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Weigh(
        ReadOnlySpan<float> values,
        ReadOnlySpan<float> variances,
        int stride,
        Span<float> squares,
        Span<float> trust,
        Span<float> levels)
    {
        Lanes.Require(stride > 0 && stride % Lanes.Floats == 0 && values.Length % stride == 0);
        Lanes.Require(variances.Length == values.Length && squares.Length == values.Length);
        Lanes.Require(trust.Length == values.Length && levels.Length == values.Length);
        for (int at = 0; at < values.Length; at += Lanes.Floats)
        {
            Vector512<float> square = values.Load(at) * values.Load(at) / (variances.Load(at) + Vector512.Create(LeastVariance));
            squares.Store(at, Vector512.Min(square, Vector512.Create(MostSquare)));
        }

        for (int column = 0; column < stride; column += Lanes.Floats)
        {
            var wide = new Window(squares, stride, column, WideWindow);
            var narrow = new Window(squares, stride, column, NarrowWindow);
            for (int at = column; at < values.Length; at += stride)
            {
                Vector512<float> level = wide.MeanAround(squares, at);
                Vector512<float> near = Vector512.Max(
                    narrow.MeanAround(squares, at) * (1 / NarrowLimit), Lanes.Load<float>(squares, at) * (1 / PixelLimit));
                Vector512<float> excess =
                    Vector512.Max(Vector512.Max(level * (1 / WideLimit), near * near), Vector512<float>.One);
                trust.Store(at, Vector512<float>.One / excess);
                levels.Store(at, level);
            }
        }
    }

    private struct Window
    {
        private readonly int stride;
        private readonly int length;
        private readonly int reach;
        private readonly float scale;
        private Vector512<float> sum;
        private int end;

        [MethodImpl(Lanes.Inline)]
        public Window(ReadOnlySpan<float> values, int stride, int column, int pixels)
        {
            int count = Math.Min(pixels, values.Length / stride);
            (this.stride, length, reach, scale) = (stride, count * stride, pixels / 2 * stride, 1f / count);
            for (end = column; end < length; end += stride)
            {
                sum += values.Load(end);
            }
        }

        /// <summary>Ask for each pixel of the column in turn.</summary>
        [MethodImpl(Lanes.Inline)]
        public Vector512<float> MeanAround(ReadOnlySpan<float> values, int at)
        {
            if (end <= at + reach && end < values.Length)
            {
                sum += values.Load(end) - values.Load(end - length);
                end += stride;
            }

            return sum * scale;
        }
    }
}
