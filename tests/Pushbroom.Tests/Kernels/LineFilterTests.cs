using Pushbroom.Kernels;

namespace Pushbroom.Tests.Kernels;

public class LineFilterTests
{
    [Fact]
    public void It_matches_a_scalar_sum_bit_for_bit_at_every_length()
    {
        var random = new Random(0);
        for (int length = 0; length <= 256; length++)
        {
            int stride = length + random.Next(3);
            float[] weights = [.. Enumerable.Range(0, 1 + length % 7).Select(_ => random.NextSingle() - 0.5f)];
            float[] rows = [.. Enumerable.Range(0, weights.Length * stride)
                .Select(i => i % 97 == 5 ? float.NaN : random.NextSingle())];
            float[] expected = new float[length], actual = new float[length];
            for (int i = 0; i < length * weights.Length; i++)
            {
                expected[i % length] += weights[i / length] * rows[i / length * stride + i % length];
            }

            LineFilter.Apply(rows, stride, weights, actual);

            Assert.Equal(expected, actual);
        }
    }

    [Fact]
    public void Too_few_rows_are_refused() =>
        Assert.Throws<ArgumentException>(() => LineFilter.Apply(new float[199], 100, [1, 1], new float[100]));
}
