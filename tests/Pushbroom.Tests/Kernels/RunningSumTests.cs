using Pushbroom.Kernels;

namespace Pushbroom.Tests.Kernels;

public class RunningSumTests
{
    [Fact]
    public void Each_byte_is_the_sum_of_those_up_to_it_at_every_length()
    {
        var random = new Random(1);
        for (int length = 0; length <= 200; length++)
        {
            byte[] bytes = new byte[length];
            random.NextBytes(bytes);
            byte[] expected = [.. Enumerable.Range(1, length).Select(count => (byte)bytes.Take(count).Sum(value => value))];
            RunningSum.OfBytes(bytes);
            Assert.Equal(expected, bytes);
        }
    }
}
