using Pushbroom.Kernels;

namespace Pushbroom.Tests.Kernels;

public class StackKernelTests
{
    [Fact]
    public void Resampling_matches_the_kernel_of_Keys_1981_at_every_length()
    {
        const int Lines = 5, Samples = 6;
        var random = new Random(1);
        for (int bands = 0; bands <= 256; bands++)
        {
            float[] source = Values(random, Lines * Samples * bands, shareOfNaN: 0.002);
            SourcePoint[] points =
            [
                new(0, 0), new(4, 5), new(0.3f, 4.9f), new(4 * random.NextSingle(), 5 * random.NextSingle()),
                .. Enumerable.Range(bands % 2, 4).Select(step => new SourcePoint(
                    bands % 4 + random.NextSingle(), step + random.NextSingle())),
            ];
            float[] spectra = new float[points.Length * bands];
            CubicResampling.Interpolate(source, Samples, bands, points, spectra);

            for (int i = 0; i < spectra.Length; i++)
            {
                (float line, float sample) = points[i / bands];
                double expected = 0;
                for (int tap = 0; tap < 16; tap++)
                {
                    (int row, int column) = ((int)line - 1 + tap / 4, (int)sample - 1 + tap % 4);
                    int pixel = Math.Clamp(row, 0, Lines - 1) * Samples + Math.Clamp(column, 0, Samples - 1);
                    expected += Keys(line - row) * Keys(sample - column) * source[pixel * bands + i % bands];
                }

                Assert.Equal(expected, spectra[i], 1e-5);
            }
        }
    }

    [Fact]
    public void Resampling_copies_pixel_centres_and_passes_over_points_outside()
    {
        float[] source = Values(new Random(2), 3 * 3 * 20, shareOfNaN: 0);
        float[] spectra = new float[4 * 20];
        CubicResampling.Interpolate(source, 3, 20, [new(1, 2), SourcePoint.None, new(-0.1f, 1), new(1, 2.1f)], spectra);

        Assert.Equal(source[100..120], spectra[..20]);
        Assert.All(spectra[20..], value => Assert.Equal(0, value));
    }

    [Fact]
    public void Spans_that_disagree_are_refused() =>
        Assert.Throws<ArgumentException>(() => CubicResampling.Interpolate(new float[64], 2, 16, [new(0, 0)], new float[15]));

    private static double Keys(double distance) => Math.Abs(distance) switch
    {
        < 1 and var s => 1.5 * s * s * s - 2.5 * s * s + 1,
        < 2 and var s => -0.5 * s * s * s + 2.5 * s * s - 4 * s + 2,
        _ => 0,
    };

    private static float[] Values(Random random, int count, double shareOfNaN) =>
        [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() < shareOfNaN ? float.NaN : random.NextSingle())];
}
