using Pushbroom.Kernels;

namespace Pushbroom.Tests.Kernels;

public class BilinearBlendTests
{
    private const int Side = 9;

    [Fact]
    public void It_gives_the_bits_of_the_scalar_form_also_at_gaps_and_edges()
    {
        var random = new Random(1);
        float[] plane = [.. Enumerable.Range(0, Side * Side).Select(_ => random.Next(8) == 0 ? float.NaN : random.NextSingle())];
        var taps = new CellTaps[50];
        float[] expectedSums = new float[taps.Length * Lanes.Floats];
        float[] expectedWeights = new float[expectedSums.Length];
        for (int cell = 0; cell < expectedSums.Length; cell++)
        {
            (int group, int lane) = Math.DivRem(cell, Lanes.Floats);
            (int top, int left) = (random.Next(Side), random.Next(Side));
            float Share(int index) => index == Side - 1 || random.Next(5) == 0 ? 0 : random.NextSingle();
            (float down, float across, float weight) = (Share(top), Share(left), Share(0));
            ref CellTaps cells = ref taps[group];
            (cells.FirstCell, cells.At[lane]) = (cell - lane, top * Side + left);
            (cells.Down[lane], cells.Across[lane], cells.Weight[lane]) = (down, across, weight);
            float value = Interpolate(plane, top * Side + left, down, across);
            (expectedSums[cell], expectedWeights[cell]) = float.IsNaN(value) ? (0, 0) : (weight * value, weight);
        }

        (float[] sums, float[] weights) = (new float[expectedSums.Length], new float[expectedSums.Length]);
        BilinearBlend.Add(taps, [.. plane, .. Enumerable.Repeat(float.PositiveInfinity, Side + 1)], Side, sums, weights);
        Assert.Equal(expectedSums, sums);
        Assert.Equal(expectedWeights, weights);
    }

    private static float Interpolate(float[] plane, int at, float down, float across)
    {
        (int below, int beside) = (down > 0 ? Side : 0, across > 0 ? 1 : 0);
        float[] corners = [plane[at], plane[at + beside], plane[at + below], plane[at + below + beside]];
        if (!corners.Any(float.IsNaN))
        {
            float upper = corners[0] + across * (corners[1] - corners[0]);
            return upper + down * (corners[2] + across * (corners[3] - corners[2]) - upper);
        }

        float sum = 0, total = 0;
        foreach ((int corner, float value) in corners.Index().Where(corner => !float.IsNaN(corner.Item)))
        {
            float share = (corner < 2 ? 1 - down : down) * (corner % 2 == 0 ? 1 - across : across);
            (sum, total) = (sum + share * value, total + share);
        }

        return total >= 0.5f ? sum / total : float.NaN;
    }
}
