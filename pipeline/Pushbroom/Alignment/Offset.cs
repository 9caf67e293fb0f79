using Pushbroom.Geometry;

namespace Pushbroom.Alignment;

/// <summary>A displacement in pixels, or any other pair of one number for lines and one for samples.</summary>
internal readonly record struct Offset(double Lines, double Samples)
{
    private const int MostOnStack = 32;

    public double LengthSquared => Lines * Lines + Samples * Samples;

    public double Length => Math.Sqrt(LengthSquared);

    public static Offset operator +(Offset a, Offset b) => new(a.Lines + b.Lines, a.Samples + b.Samples);

    public static Offset operator -(Offset a, Offset b) => new(a.Lines - b.Lines, a.Samples - b.Samples);

    public static Offset operator *(Offset a, double factor) => new(a.Lines * factor, a.Samples * factor);

    public static PixelPosition operator +(PixelPosition pixel, Offset by) =>
        new(pixel.Line + by.Lines, pixel.Sample + by.Samples);

    public static Offset Between(PixelPosition from, PixelPosition to) => new(to.Line - from.Line, to.Sample - from.Sample);

    public static Offset Lerp(Offset a, Offset b, double fraction) => a + (b - a) * fraction;

    /// <summary>The median of each axis.</summary>
    public static Offset Median(ReadOnlySpan<Offset> offsets)
    {
        int count = offsets.Length;
        Span<double> axes = count <= MostOnStack ? stackalloc double[2 * MostOnStack] : new double[2 * count];
        for (int i = 0; i < count; i++)
        {
            (axes[i], axes[count + i]) = offsets[i];
        }

        return new Offset(Statistics.Median(axes[..count]), Statistics.Median(axes.Slice(count, count)));
    }

    /// <summary>The standard deviation of each axis about <paramref name="centre"/>, unmoved by outliers.</summary>
    public static Offset Scatter(ReadOnlySpan<Offset> offsets, Offset centre)
    {
        Span<Offset> deviations = offsets.Length <= MostOnStack ? stackalloc Offset[MostOnStack] : new Offset[offsets.Length];
        for (int i = 0; i < offsets.Length; i++)
        {
            deviations[i] = new Offset(Math.Abs(offsets[i].Lines - centre.Lines), Math.Abs(offsets[i].Samples - centre.Samples));
        }

        return Median(deviations[..offsets.Length]) * Statistics.SigmaPerMedianDeviation;
    }
}

/// <summary>A symmetric 2 x 2 matrix over lines and samples: the covariance of an <see cref="Offset"/>, or its inverse.</summary>
internal readonly record struct Symmetric(double Lines, double Mixed, double Samples)
{
    public double Determinant => Lines * Samples - Mixed * Mixed;

    /// <summary>The smaller eigenvalue: the variance in the best-known direction.</summary>
    public double Least => (Lines + Samples) / 2 - double.Hypot((Lines - Samples) / 2, Mixed);

    public static Symmetric operator +(Symmetric a, Symmetric b) =>
        new(a.Lines + b.Lines, a.Mixed + b.Mixed, a.Samples + b.Samples);

    public static Symmetric operator *(Symmetric a, double factor) => new(a.Lines * factor, a.Mixed * factor, a.Samples * factor);

    public static Offset operator *(Symmetric a, Offset b) =>
        new(a.Lines * b.Lines + a.Mixed * b.Samples, a.Mixed * b.Lines + a.Samples * b.Samples);

    /// <summary>The covariance of independent errors with these standard deviations.</summary>
    public static Symmetric Independent(Offset sigma) => new(sigma.Lines * sigma.Lines, 0, sigma.Samples * sigma.Samples);

    public static Symmetric Outer(Offset a) => new(a.Lines * a.Lines, a.Lines * a.Samples, a.Samples * a.Samples);

    public Symmetric Inverse() => new Symmetric(Samples, -Mixed, Lines) * (1 / Determinant);

    /// <summary>The covariance after each axis is multiplied by its factor.</summary>
    public Symmetric Scaled(Offset by) =>
        new(Lines * by.Lines * by.Lines, Mixed * by.Lines * by.Samples, Samples * by.Samples * by.Samples);

    /// <summary>The matrix with the same eigenvectors, and each eigenvalue changed.</summary>
    public Symmetric WithAxes(Func<double, double> change)
    {
        (double sine, double cosine) = Math.SinCos(Math.Atan2(2 * Mixed, Lines - Samples) / 2);
        double most = Lines + Samples - Least;
        return Outer(new Offset(cosine, sine)) * change(most) + Outer(new Offset(-sine, cosine)) * change(Least);
    }

    /// <summary>The quadratic form a' M b.</summary>
    public double Between(Offset a, Offset b)
    {
        Offset product = this * b;
        return a.Lines * product.Lines + a.Samples * product.Samples;
    }
}
