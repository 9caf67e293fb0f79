using Pushbroom.Alignment;

namespace Pushbroom.Tests.Alignment;

public sealed class GreyImageTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 16)]
    [InlineData(9, 37)]
    public void A_blur_is_a_Gaussian_mean_of_the_known_pixels_along_each_axis(int lines, int samples)
    {
        var image = new GreyImage(lines, samples);
        for (int pixel = 0; pixel < image.Values.Length; pixel++)
        {
            image.Values[pixel] = pixel % 7 == 3 ? float.NaN : pixel * pixel % 97;
        }

        double Across(int line, int sample) => Mean(near => image[line, near], sample, samples);
        double Both(int pixel) => Mean(near => Across(near, pixel % samples), pixel / samples, lines);
        double[] expected = [.. Enumerable.Range(0, image.Values.Length).Select(Both)];

        image.Blur(sigmaPx: 1);

        Assert.All(image.Values.ToArray(), (value, pixel) => Assert.Equal(expected[pixel], value, tolerance: 1e-4));
    }

    private static double Mean(Func<int, double> valueAt, int middle, int length)
    {
        int[] known = [.. Enumerable.Range(0, length).Where(at => Math.Abs(at - middle) <= 2 && !double.IsNaN(valueAt(at)))];
        double Weight(int at) => Math.Exp(-0.5 * (at - middle) * (at - middle));
        return known.Contains(middle) ? known.Sum(at => Weight(at) * valueAt(at)) / known.Sum(Weight) : double.NaN;
    }
}
