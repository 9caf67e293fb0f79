using Pushbroom.Alignment;

namespace Pushbroom.Tests.Alignment;

public class PixelMaskTests
{
    [Theory]
    [InlineData(0.02, 1, 3)]
    [InlineData(0.3, 0, 1)]
    [InlineData(0.6, 1, 0)]
    public void A_grown_mask_holds_just_the_pixels_within_reach_of_a_marked_one(double share, int reachLines, int reachSamples)
    {
        const int Samples = 13;
        var random = new Random(1);
        int[] pixels = [.. Enumerable.Range(0, 20 * Samples)];
        bool[] mask = Array.ConvertAll(pixels, _ => random.NextDouble() < share);
        bool AreNear(int one, int other) =>
            Math.Abs(one / Samples - other / Samples) <= reachLines && Math.Abs(one % Samples - other % Samples) <= reachSamples;

        Assert.Equal(
            Array.ConvertAll(pixels, pixel => pixels.Any(other => mask[other] && AreNear(pixel, other))),
            PixelMask.Grown(mask, Samples, reachLines, reachSamples));
    }
}
