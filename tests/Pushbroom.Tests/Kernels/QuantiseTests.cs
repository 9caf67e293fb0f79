using Pushbroom.Kernels;

namespace Pushbroom.Tests.Kernels;

public class QuantiseTests
{
    [Fact]
    public void Codes_are_the_nearest_steps_at_every_length_and_0_for_what_is_out_of_range()
    {
        var random = new Random(1);
        for (int length = 0; length <= 256; length++)
        {
            float[] values =
                [.. Enumerable.Range(0, length).Select(i => i % 7 == 3 ? float.NaN : random.Next(-9000, 99_000) / 9f)];
            ushort[] codes = new ushort[length];
            Quantise.ToCodes(values, -500, 9000, 4, codes);
            Assert.Equal(
                values.Select(value => (ushort)(value is >= -500 and <= 9000 ? 1 + Math.Round(4 * (value + 500.0)) : 0)), codes);
        }
    }
}
