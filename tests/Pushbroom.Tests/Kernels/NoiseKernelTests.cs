using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Pushbroom.Kernels;

namespace Pushbroom.Tests.Kernels;

public class NoiseKernelTests
{
    private const float Sigma = 1000;

    [Theory]
    [InlineData(-3)]
    [InlineData(-1)]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(2)]
    [InlineData(3.5)]
    public void Sensor_noise_follows_the_normal_distribution(double level)
    {
        double[] normals = Normals(1, 400_000);
        double expected = Normal.CDF(0, 1, level);
        double standardError = Math.Sqrt(expected * (1 - expected) / normals.Length);
        Assert.Equal(expected, normals.Count(normal => normal < level) / (double)normals.Length, 4 * standardError);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 16)]
    [InlineData(1, 120)]
    [InlineData(2, 0)]
    public void Sensor_noise_is_unrelated_to_its_neighbours_and_to_other_keys(int otherSeed, int lag)
    {
        const int Count = 100_000;
        double correlation = Correlation.Pearson(Normals(1, Count), Normals(otherSeed, Count + lag)[lag..]);
        Assert.Equal(0, correlation, 4 / Math.Sqrt(Count));
    }

    [Fact]
    public void Sensor_noise_is_the_same_at_every_length()
    {
        double[] longest = Normals(3, 256);
        Assert.All(Enumerable.Range(0, 256), length => Assert.Equal(longest[..length], Normals(3, length)));
    }

    [Fact]
    public void Counts_are_whole_and_stay_within_the_sensors_range()
    {
        float[] counts = [-50, 10.4f, 10.6f, 500];
        SensorNoise.Apply(counts, 7, new Readout(Dark: 8, ReadVariance: 0, VariancePerCount: 0, Full: 100));
        Assert.Equal([0, 18, 19, 100], counts);
    }

    [Fact]
    public void Value_noise_fills_its_range_and_has_no_steps()
    {
        // Corners differ by at most 2, and the easing's slope is at most 1.5 along each of three axes.
        const float Step = 0.01f;
        double steepest = 2 * 1.5 * Math.Sqrt(3);
        var values = new List<float>();
        for (int first = -20_000; first < 20_000; first += Lanes.Floats)
        {
            Vector512<float> x = Vector512.CreateSequence<float>(first, 1) * Step;
            Vector512<float> noise = ValueNoise.Fractal(new Points(x, default, default), 1, 1, 1, seed: 5);
            values.AddRange(Enumerable.Range(0, Lanes.Floats).Select(lane => noise[lane]));
        }

        Assert.InRange(values.Max(), 0.8, 1);
        Assert.InRange(values.Min(), -1, -0.8);
        Assert.InRange(values.Zip(values.Skip(1), (a, b) => Math.Abs(a - b)).Max(), 0, steepest * Step);
    }

    private static double[] Normals(int seed, int count)
    {
        float[] counts = new float[count];
        SensorNoise.Apply(counts, Scramble.Key(seed), new Readout(10 * Sigma, Sigma * Sigma, 0, 20 * Sigma));
        return Array.ConvertAll(counts, value => value / (double)Sigma - 10);
    }
}
