using Pushbroom.Kernels;

namespace Pushbroom.Tests.Kernels;

public class LinearTreeTests
{
    private static readonly LinearSplit[] Splits = [new(0.5f, 1, -7), new(-0.5f, -3, 2), new(0, -200, -1)];

    [Fact]
    public void It_matches_a_scalar_walk_at_every_number_of_bands()
    {
        var random = new Random(0);
        var seen = new HashSet<float>();
        for (int bands = 0; bands <= 256; bands++)
        {
            // Small whole numbers add up exactly in any order.
            float[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => (float)random.Next(-2, 3))];
            float[][] weights = [Draw(bands), Draw(bands), Draw(bands)];
            float[][] spectra = [.. Enumerable.Range(0, 12).Select(_ => Draw(bands))];
            foreach (float[] spectrum in spectra.Take(bands == 0 ? 0 : 6))
            {
                spectrum[random.Next(bands)] = float.NaN;
            }

            int length = LinearTree.PackedLength(bands);
            float[] packed = new float[3 * length], classes = new float[spectra.Length];
            for (int node = 0; node < 3; node++)
            {
                LinearTree.Pack(weights[node], packed.AsSpan(node * length, length));
            }

            LinearTree.Classify([.. spectra.SelectMany(spectrum => spectrum)], bands, Splits, packed, classes);

            Assert.Equal(spectra.Select(spectrum => Walk(spectrum, weights, 0)), classes);
            seen.UnionWith(classes);
        }

        Assert.Equal([0, 1, 3, 7, 200], seen.Order());
    }

    private static float Walk(float[] spectrum, float[][] weights, int node)
    {
        float score = Splits[node].Bias + spectrum.Zip(weights[node], (value, weight) => weight == 0 ? 0 : value * weight).Sum();
        int child = score > 0 ? Splits[node].Above : Splits[node].Below;
        return float.IsNaN(score) ? 0 : child < 0 ? -child : Walk(spectrum, weights, child);
    }
}
