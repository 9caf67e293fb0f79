namespace Pushbroom.Kernels;

/// <summary>A position among the source's pixels, whose centres are whole numbers.</summary>
internal readonly record struct SourcePoint(float Line, float Sample)
{
    public static SourcePoint None => new(float.NaN, float.NaN);
}

/// <summary>Spectra between pixels, by cubic convolution over 4 x 4 pixels with the edge pixels repeated.</summary>
internal static class CubicResampling
{
    private const int ValuesAhead = 512;

    /// <summary>
    /// Writes one spectrum per point, and leaves it as it was for a point outside the source. A band is NaN if it is in any of
    /// the 16 pixels. At a pixel's centre the spectrum is that pixel's, exactly.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Interpolate(
        ReadOnlySpan<float> source, int samples, int bands, ReadOnlySpan<SourcePoint> points, Span<float> spectra)
    {
        Lanes.Require(spectra.Length == points.Length * bands);
        int lines = source.Length / Math.Max(1, samples * bands);
        for (int index = 0; index < points.Length; index++)
        {
            (float line, float sample) = points[index];
            if (line >= 0 && line <= lines - 1 && sample >= 0 && sample <= samples - 1)
            {
                var down = new Taps(line, lines, samples * bands);
                var across = new Taps(sample, samples, bands);
                Interpolate(source, down, across, spectra.Slice(index * bands, bands));
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Interpolate(ReadOnlySpan<float> source, in Taps down, in Taps across, Span<float> spectrum)
    {
        if (spectrum.Length < Lanes.Floats)
        {
            InterpolateFew(source, down, across, spectrum);
            return;
        }

        for (int next = 0; next < spectrum.Length; next += Lanes.Floats)
        {
            // The last vector overlaps the one before it.
            int band = Math.Min(next, spectrum.Length - Lanes.Floats);

            // The next points mostly lie further along, and only the last of their lines is new to the cache.
            source.Prefetch(down.After + across.After + band + ValuesAhead);
            spectrum.Prefetch(band + ValuesAhead);
            spectrum.Store(band, down.Weights.Apply(
                across.OfVectors(source, down.Before + band),
                across.OfVectors(source, down.Left + band),
                across.OfVectors(source, down.Right + band),
                across.OfVectors(source, down.After + band)));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void InterpolateFew(ReadOnlySpan<float> source, Taps down, Taps across, Span<float> spectrum)
    {
        for (int band = 0; band < spectrum.Length; band++)
        {
            spectrum[band] = down.Weights.Apply(
                across.OfValues(source, down.Before + band),
                across.OfValues(source, down.Left + band),
                across.OfValues(source, down.Right + band),
                across.OfValues(source, down.After + band));
        }
    }

    /// <summary>Along one axis: where the four pixels around a position start, and their weights.</summary>
    [method: MethodImpl(Lanes.Inline)]
    private readonly struct Taps(float position, int count, int stride)
    {
        public readonly TapWeights Weights = TapWeights.Cubic(position - (int)position);
        public readonly int Before = Math.Max((int)position - 1, 0) * stride;
        public readonly int Left = (int)position * stride;
        public readonly int Right = Math.Min((int)position + 1, count - 1) * stride;
        public readonly int After = Math.Min((int)position + 2, count - 1) * stride;

        [MethodImpl(Lanes.Inline)]
        public Vector512<float> OfVectors(ReadOnlySpan<float> source, int start) =>
            Weights.Apply(
                source.Load(start + Before), source.Load(start + Left), source.Load(start + Right), source.Load(start + After));

        [MethodImpl(Lanes.Inline)]
        public float OfValues(ReadOnlySpan<float> source, int start) =>
            Weights.Apply(source[start + Before], source[start + Left], source[start + Right], source[start + After]);
    }
}
