namespace Pushbroom.Kernels;

/// <summary>A position among the source's pixels, whose centres are whole numbers.</summary>
internal readonly record struct SourcePoint(float Line, float Sample)
{
    public static SourcePoint None => new(float.NaN, float.NaN);
}

/// <summary>Spectra between pixels, by cubic convolution over 4 x 4 pixels with the edge pixels repeated.</summary>
internal static class CubicResampling
{
    private const int ValuesAhead = 480;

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
            if (!(line >= 0 && line <= lines - 1 && sample >= 0 && sample <= samples - 1))
            {
                continue;
            }

            var down = new Taps(line, lines, samples * bands);
            var across = new Taps(sample, samples, bands);
            SourcePoint next = index + 1 < points.Length ? points[index + 1] : SourcePoint.None;
            if (bands >= Lanes.Floats && IsNextDoor(points[index], next, lines, samples))
            {
                InterpolatePair(source, down, across, next, spectra.Slice(index * bands, 2 * bands));
                index++;
            }
            else
            {
                Interpolate(source, down, across, spectra.Slice(index * bands, bands));
            }
        }
    }

    /// <summary>Whether the next point lies one sample further along the same line, and clear of the edges.</summary>
    [MethodImpl(Lanes.Inline)]
    private static bool IsNextDoor(SourcePoint point, SourcePoint next, int lines, int samples) =>
        MathF.Floor(next.Line) == MathF.Floor(point.Line) && next.Line <= lines - 1
        && MathF.Floor(next.Sample) == MathF.Floor(point.Sample) + 1 && next.Sample < samples - 2;

    /// <summary>Loading is what limits the speed, and such a pair shares 12 of its 16 pixels.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void InterpolatePair(
        ReadOnlySpan<float> source, in Taps down, in Taps across, SourcePoint second, Span<float> spectra)
    {
        int bands = spectra.Length / 2;
        TapWeights secondDown = TapWeights.Cubic(second.Line - MathF.Floor(second.Line));
        TapWeights secondAcross = TapWeights.Cubic(second.Sample - MathF.Floor(second.Sample));
        for (int next = 0; next < bands; next += Lanes.Floats)
        {
            int band = Math.Min(next, bands - Lanes.Floats);
            PrefetchTwo(spectra, 2 * next);
            PrefetchTwo(source, down.Right + across.After + 2 * next);
            PrefetchTwo(source, down.After + across.After + 2 * next);

            var before = across.OfPair(source, down.Before + band, bands, secondAcross);
            var left = across.OfPair(source, down.Left + band, bands, secondAcross);
            var right = across.OfPair(source, down.Right + band, bands, secondAcross);
            var after = across.OfPair(source, down.After + band, bands, secondAcross);
            spectra.Store(band, down.Weights.Apply(before.First, left.First, right.First, after.First));
            spectra.Store(bands + band, secondDown.Apply(before.Second, left.Second, right.Second, after.Second));
        }
    }

    /// <summary>The next points mostly lie further along the same lines, of which the later ones are new to the cache.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void PrefetchTwo(ReadOnlySpan<float> values, int index)
    {
        values.Prefetch(index + ValuesAhead);
        values.Prefetch(index + ValuesAhead + Lanes.Floats);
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
            source.Prefetch(down.After + across.After + band + ValuesAhead);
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
        public (Vector512<float> First, Vector512<float> Second) OfPair(
            ReadOnlySpan<float> source, int start, int bands, in TapWeights second)
        {
            Vector512<float> left = source.Load(start + Left);
            Vector512<float> right = source.Load(start + Right);
            Vector512<float> after = source.Load(start + After);
            return (
                Weights.Apply(source.Load(start + Before), left, right, after),
                second.Apply(left, right, after, source.Load(start + After + bands)));
        }

        [MethodImpl(Lanes.Inline)]
        public float OfValues(ReadOnlySpan<float> source, int start) =>
            Weights.Apply(source[start + Before], source[start + Left], source[start + Right], source[start + After]);
    }
}
