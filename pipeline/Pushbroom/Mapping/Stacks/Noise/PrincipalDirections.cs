using System.Numerics.Tensors;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>
/// The spectral directions in which some spectra vary most, in units of each band's noise. Only the first few are wanted, which
/// subspace iteration finds in a time that grows with the square of the bands, where all of them would take the cube.
/// </summary>
internal sealed class PrincipalDirections
{
    private const int Rounds = 12;

    private readonly double[] noise;
    private readonly int[] bands;
    private readonly double[][] vectors;

    /// <summary>A band whose noise is not above 0 takes no part.</summary>
    public PrincipalDirections(RegionStatistics statistics, double[] noise)
    {
        this.noise = noise;
        bands = [.. Enumerable.Range(0, noise.Length)
            .Where(band => noise[band] > 0 && statistics.AlongTrackDeviation[band] >= 0)];
        (int First, double[] Values)[] rows = Covariance(statistics);
        vectors = new double[Math.Min(SpectralBasis.MostDirections, bands.Length)][];
        Variances = new double[vectors.Length];
        for (int round = 0; round < Rounds; round++)
        {
            for (int index = 0; index < vectors.Length; index++)
            {
                double[] next = Grown(round == 0 ? Cosine(index) : vectors[index], rows);
                Variances[index] = Orthonormalise(next, index) - 1;
                vectors[index] = next;
            }
        }
    }

    /// <summary>Along each direction, largest first. Noise alone gives about 1.</summary>
    public double[] Variances { get; }

    /// <summary>The moments of spectra that follow one another.</summary>
    public static RegionStatistics MomentsOf(float[] spectra, IReadOnlyList<Band> bands)
    {
        var shape = new CubeShape(1, spectra.Length / bands.Count, bands.Count);
        using Cube cube = Cube.FromValues(new CubeInfo("spectra", shape) { Bands = bands }, spectra);
        return RegionStatistics.Of(cube);
    }

    /// <summary>The first directions, for spectra in their own units.</summary>
    public SpectralBasis ToBasis(int count)
    {
        int stride = PaddedSpectra.Stride(noise.Length);
        float[] into = new float[stride * SpectralBasis.MostDirections];
        float[] back = new float[into.Length];
        for (int direction = 0; direction < count; direction++)
        {
            for (int i = 0; i < bands.Length; i++)
            {
                into[bands[i] * SpectralBasis.MostDirections + direction] = (float)(vectors[direction][i] / noise[bands[i]]);
                back[direction * stride + bands[i]] = (float)(vectors[direction][i] * noise[bands[i]]);
            }
        }

        return new SpectralBasis(into, back, count);
    }

    /// <summary>(covariance + 1) × vector. The 1 keeps the vectors apart where the spectra do not vary at all.</summary>
    private static double[] Grown(double[] vector, (int First, double[] Values)[] rows)
    {
        double[] grown = new double[vector.Length];
        for (int i = 0; i < grown.Length; i++)
        {
            grown[i] = vector[i] + DotProduct.Of(rows[i].Values, vector.AsSpan(rows[i].First, rows[i].Values.Length));
        }

        return grown;
    }

    private double[] Cosine(int halfWaves) =>
        [.. Enumerable.Range(0, bands.Length).Select(i => Math.Cos(Math.PI * halfWaves * (i + 0.5) / bands.Length))];

    /// <summary>Each row spans the bands of its own group, since the statistics keep no other products.</summary>
    private (int First, double[] Values)[] Covariance(RegionStatistics statistics) => Array.ConvertAll(bands, band =>
    {
        bool IsInGroup(int other) => other / statistics.BandsPerGroup == band / statistics.BandsPerGroup;
        double scale = 1 / (noise[band] * statistics.DegreesOfFreedom);
        double[] row =
            Array.ConvertAll(Array.FindAll(bands, IsInGroup), other => statistics.Scatter(band, other) * scale / noise[other]);
        return (Array.FindIndex(bands, IsInGroup), row);
    });

    /// <summary>
    /// Takes the earlier vectors out of this one, twice to undo rounding, and returns the length that was left.
    /// </summary>
    private double Orthonormalise(double[] vector, int earlier)
    {
        for (int pass = 0; pass < 2 * earlier; pass++)
        {
            double[] other = vectors[pass % earlier];
            TensorPrimitives.MultiplyAdd<double>(other, -DotProduct.Of(other, vector), vector, vector);
        }

        double length = Math.Sqrt(DotProduct.Of(vector, vector));
        TensorPrimitives.Divide<double>(vector, length > 0 ? length : 1, vector);
        return length;
    }
}
