using Pushbroom.Kernels;

namespace Pushbroom.Tests.Kernels;

/// <summary>Against plain loops. Small whole numbers make every sum exact, whatever its order.</summary>
public class EdgeKernelTests
{
    [Fact]
    public void The_squared_gradient_is_that_of_scharrs_stencil_at_every_length()
    {
        for (int length = 0; length <= 256; length++)
        {
            float[] rows = WholeNumbers(3 * (length + 2), seed: length);
            (float[] real, float[] imaginary) = (new float[length], new float[length]);
            SquaredGradient.Apply(rows, real, imaginary);
            for (int i = 0; i < length; i++)
            {
                float At(int row, int column) => rows[row * (length + 2) + i + column];
                float x = (3 * (At(0, 2) - At(0, 0)) + 10 * (At(1, 2) - At(1, 0)) + 3 * (At(2, 2) - At(2, 0))) / 16;
                float y = (3 * (At(2, 0) - At(0, 0)) + 10 * (At(2, 1) - At(0, 1)) + 3 * (At(2, 2) - At(0, 2))) / 16;
                Assert.Equal((x * x - y * y, 2 * x * y), (real[i], imaginary[i]));
            }
        }
    }

    [Theory]
    [InlineData(1, 1, 4, 16)]
    [InlineData(5, 7, 8, 16)]
    [InlineData(24, 19, 12, 48)]
    public void Shifted_products_add_the_correlation_at_every_shift(int rows, int columns, int sumRows, int sumColumns)
    {
        (int tileStride, int imageStride) = (columns + 3, columns + sumColumns - 1);
        float[] tile = WholeNumbers(rows * tileStride, seed: 1);
        float[] image = WholeNumbers((rows + sumRows - 1) * imageStride, seed: 2);
        float[] sums = WholeNumbers(sumRows * sumColumns, seed: 3);
        float[] expected = [.. sums];
        for (int shift = 0; shift < expected.Length; shift++)
        {
            for (int cell = 0; cell < rows * columns; cell++)
            {
                (int y, int x) = Math.DivRem(cell, columns);
                (int v, int u) = Math.DivRem(shift, sumColumns);
                expected[shift] += tile[y * tileStride + x] * image[(y + v) * imageStride + x + u];
            }
        }

        ShiftedProducts.Accumulate(tile, (rows, columns, tileStride), image, imageStride, sums, sumColumns);
        Assert.Equal(expected, sums);
        Assert.Throws<ArgumentException>(
            () => ShiftedProducts.Accumulate(tile, (rows, columns, tileStride), image.AsSpan(1), imageStride, sums, sumColumns));
    }

    private static float[] WholeNumbers(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => (float)random.Next(-9, 10))];
    }
}
