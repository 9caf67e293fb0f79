using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>
/// A capture's noise, by band, brightness and place along the slit. Where in doubt it is too low: that costs some gain, whereas
/// too high a figure would let real differences pass for noise.
/// </summary>
/// <param name="Curves">The variance against the value.</param>
/// <param name="AlongSlit">What that is multiplied by in each sample.</param>
/// <param name="Levels">A typical value of each band.</param>
internal sealed record NoiseModel(NoiseCurves Curves, float[] AlongSlit, double[] Levels)
{
    public bool IsMeasured => Enumerable.Range(0, Levels.Length).Any(Knows);

    /// <summary>The same variance everywhere in a band; NaN where it is not known.</summary>
    public static NoiseModel Flat(CubeShape shape, Func<int, double> variance)
    {
        float[] variances = PaddedSpectra.Terms(shape.Bands, variance);
        var curves = new NoiseCurves(new float[variances.Length], variances, variances, variances);
        return new NoiseModel(curves, [.. Enumerable.Repeat(1f, shape.Samples)], new double[shape.Bands]);
    }

    public bool Knows(int band) => Curves.Least[band] > 0;

    public double TypicalVariance(int band) => Curves.At(band, (float)Levels[band]);

    /// <summary>The same, with a flat variance in each band for which one is given.</summary>
    public NoiseModel With(Func<int, double?> variance)
    {
        float[] Mixed(float[] terms, double scale) =>
            PaddedSpectra.Terms(Levels.Length, band => scale * variance(band) ?? terms[band]);
        return this with
        {
            Curves = new NoiseCurves(
                Mixed(Curves.Slopes, 0), Mixed(Curves.Intercepts, 1), Mixed(Curves.Least, 1), Mixed(Curves.Most, 1)),
        };
    }
}
