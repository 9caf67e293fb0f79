using Pushbroom.Kernels;

namespace Pushbroom.Tests.Kernels;

public class TransposeTests
{
    [Fact]
    public void Matches_a_plain_loop_at_every_length()
    {
        for (int rows = 0; rows <= 256; rows++)
        {
            (int columns, int stride) = (256 - rows, 259 - rows);
            int[] source = [.. Enumerable.Range(0, rows * stride)];
            int[] turned = new int[rows * columns];
            Transpose.Copy<int>(source, stride, rows, columns, turned);
            Assert.True(turned.SequenceEqual(Enumerable.Range(0, turned.Length).Select(i => i % rows * stride + i / rows)));
        }
    }
}
