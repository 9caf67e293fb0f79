using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Alignment;

/// <summary>
/// The edges of a picture as complex numbers of twice their angle, so that it does not matter which side is brighter.
/// Zero is no edge, or unknown.
/// </summary>
internal sealed class EdgeField(int lines, int samples)
{
    // An edge is measured against those around it, so that ground under haze counts; and against the median, so that calm
    // water counts less.
    private const float MedianShare = 0.3f;
    private const float OwnShare = 0.5f;

    private readonly GreyImage[] parts = GreyImage.Several(3, lines, samples);

    public int Lines => lines;

    public int Samples => samples;

    public GreyImage Real => parts[0];

    public GreyImage Imaginary => parts[1];

    /// <summary>The squared magnitude.</summary>
    public GreyImage Power => parts[2];

    /// <summary>
    /// Every clear edge of every colour counts alike, so a cloud's counts no more than a field's. The local mean is
    /// taken off, since cloud streets and ranges of hills match at any shift.
    /// </summary>
    public static EdgeField Of(GreyImage[] colours, EdgeScale scale)
    {
        var each = new EdgeField[colours.Length];
        Parallelism.For(each.Length, colour => each[colour] = OfColour(colours[colour], scale.ContrastReach));
        EdgeField sum = each[0];
        foreach (EdgeField other in each[1..])
        {
            sum.Real.Add(other.Real);
            sum.Imaginary.Add(other.Imaginary);
        }

        sum.SubtractLocalMean(scale.MeanReach);
        return sum;
    }

    /// <summary>From the slopes of a picture that has no noise, and whose edges are all of one height.</summary>
    [MethodImpl(Lanes.Hot)]
    public static EdgeField OfSlopes(GreyImage perLine, GreyImage perSample)
    {
        var field = new EdgeField(perLine.Lines, perLine.Samples);
        for (int cell = 0; cell < perLine.Values.Length; cell++)
        {
            (float x, float y) = (perSample.Values[cell], perLine.Values[cell]);
            float power = x * x + y * y;
            if (power > 0)
            {
                float slope = MathF.Sqrt(power);
                (field.Real.Values[cell], field.Imaginary.Values[cell]) = ((x * x - y * y) / slope, 2 * x * y / slope);
                field.Power.Values[cell] = power;
            }
        }

        return field;
    }

    /// <summary>
    /// How well a tile of this field agrees with a wider one at each shift of a window, which the wider one has as its margin;
    /// and the variance that independent cells would give that sum. Null if the wider one has no edges there.
    /// </summary>
    public (GreyImage Agreement, GreyImage Variance)? Correlate(Region tile, EdgeField wider, ShiftWindow window)
    {
        if (!wider.HasEdges(tile, window))
        {
            return null;
        }

        void Add(GreyImage own, GreyImage other, GreyImage sums) => ShiftedProducts.Accumulate(
            own.Values[(tile.FirstLine * samples + tile.FirstSample)..],
            (tile.Lines, tile.Samples, samples),
            other.Values[(tile.FirstLine * other.Samples + tile.FirstSample)..],
            other.Samples,
            sums.Values,
            sums.Samples);

        (GreyImage agreement, GreyImage variance) = (new(window.Lines, window.Samples), new(window.Lines, window.Samples));
        Add(Real, wider.Real, agreement);
        Add(Imaginary, wider.Imaginary, agreement);
        Add(Power, wider.Power, variance);
        return (agreement, variance);
    }

    private static EdgeField OfColour(GreyImage image, int contrastReach)
    {
        var field = new EdgeField(image.Lines, image.Samples);
        for (int line = 1; line < image.Lines - 1 && image.Samples > 2; line++)
        {
            ReadOnlySpan<float> rows = image.Values.Slice((line - 1) * image.Samples, 3 * image.Samples);
            SquaredGradient.Apply(rows, field.Real.Line(line)[1..^1], field.Imaginary.Line(line)[1..^1]);
        }

        field.Equalise(contrastReach);
        return field;
    }

    private bool HasEdges(Region tile, ShiftWindow window)
    {
        for (int line = tile.FirstLine; line < tile.EndLine + window.Lines - 1; line++)
        {
            if (Power.Line(line).Slice(tile.FirstSample, tile.Samples + window.Samples - 1).ContainsAnyExcept(0f))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Lanes.Hot)]
    private void Equalise(int reach)
    {
        Span<float> real = Real.Values, imaginary = Imaginary.Values, magnitudes = Power.Values;
        for (int cell = 0; cell < real.Length; cell++)
        {
            float magnitude = MathF.Sqrt(real[cell] * real[cell] + imaginary[cell] * imaginary[cell]);
            magnitudes[cell] = float.IsFinite(magnitude) ? magnitude : 0;
        }

        float floor = MedianShare * (float)Power.Quantile(0.5, above: 0);
        ReadOnlySpan<float> around = Power.BoxMean(reach).Values;
        for (int cell = 0; cell < real.Length; cell++)
        {
            float scale = 1 / (OwnShare * magnitudes[cell] + around[cell] + floor);
            bool isEdge = magnitudes[cell] > 0 && float.IsFinite(scale);
            real[cell] = isEdge ? real[cell] * scale : 0;
            imaginary[cell] = isEdge ? imaginary[cell] * scale : 0;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void SubtractLocalMean(int reach)
    {
        var means = new GreyImage[2];
        Parallelism.Invoke(() => means[0] = Real.BoxMean(reach), () => means[1] = Imaginary.BoxMean(reach));
        Span<float> real = Real.Values, imaginary = Imaginary.Values, power = Power.Values;
        ReadOnlySpan<float> meanReal = means[0].Values, meanImaginary = means[1].Values;
        for (int cell = 0; cell < real.Length; cell++)
        {
            if (real[cell] != 0 || imaginary[cell] != 0)
            {
                real[cell] -= meanReal[cell];
                imaginary[cell] -= meanImaginary[cell];
            }

            power[cell] = real[cell] * real[cell] + imaginary[cell] * imaginary[cell];
        }
    }
}
