using Pushbroom.Cubes;

namespace Pushbroom.Analysis;

/// <summary>
/// The signal and noise of a region, band by band and in the cube's units. NaN marks what could not be measured.
/// </summary>
public sealed record SnrResult
{
    internal SnrResult(Region region, double[] mean, double[] standardDeviation, double[] noise)
    {
        (Region, Mean, StandardDeviation, Noise) = (region, mean, standardDeviation, noise);
        Spatial = Ratio(mean, standardDeviation);
        Spectral = Ratio(mean, noise);
    }

    /// <summary>Where it was measured.</summary>
    public Region Region { get; }

    /// <summary>The pixels used: those of the region that are neither saturated nor missing.</summary>
    public long Pixels { get; internal init; }

    /// <summary>The signal above the dark level.</summary>
    public IReadOnlyList<double> Mean { get; }

    /// <summary>The sample standard deviation, which holds noise, scene texture and stripes.</summary>
    public IReadOnlyList<double> StandardDeviation { get; }

    /// <summary>The random noise alone.</summary>
    public IReadOnlyList<double> Noise { get; }

    /// <summary>Mean over standard deviation.</summary>
    public IReadOnlyList<double> Spatial { get; }

    /// <summary>Mean over noise.</summary>
    public IReadOnlyList<double> Spectral { get; }

    /// <summary>The band centres, if they are known.</summary>
    public IReadOnlyList<double>? WavelengthsNm { get; internal init; }

    /// <summary>The unit of the mean and the noise, if it is known.</summary>
    public string? Units { get; internal init; }

    /// <summary>Why the figures may mislead.</summary>
    public IReadOnlyList<string> Warnings => TypedWarnings.Texts();

    /// <summary>The same warnings, each with its kind.</summary>
    public IReadOnlyList<Warning> TypedWarnings { get; internal init; } = [];

    internal double MedianSpatial => Statistics.Median([.. Spatial]);

    internal double MedianSpectral => Statistics.Median([.. Spectral]);

    internal static double[] Ratio(double[] numerators, double[] denominators)
    {
        double[] ratios = new double[numerators.Length];
        for (int i = 0; i < ratios.Length; i++)
        {
            ratios[i] = denominators[i] > 0 ? numerators[i] / denominators[i] : double.NaN;
        }

        return ratios;
    }
}
