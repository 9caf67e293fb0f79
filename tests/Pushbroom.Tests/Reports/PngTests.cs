using Pushbroom.Cubes;
using Pushbroom.Reports;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Pushbroom.Tests.Reports;

public class PngTests
{
    /// <summary>The cube's two lines are 1 2 3 and 4 5 6, and each pixel is drawn twice as large.</summary>
    [Theory]
    [InlineData(false, false, "123/456")]
    [InlineData(false, true, "321/654")]
    [InlineData(true, false, "14/25/36")]
    [InlineData(true, true, "36/25/14")]
    public void Pixels_lie_as_the_layout_says_and_keep_their_colours(bool linesRunRight, bool isReversed, string expected)
    {
        string[] rows = expected.Split('/');
        var layout = new QuicklookLayout(new CubeShape(2, 3, 1), 2 * rows[0].Length, 2 * rows.Length, linesRunRight, isReversed);
        uint[] pixels = [.. "123456".Select(digit => new Rgba32((byte)digit, 0, 0).PackedValue)];

        using var image = Image.Load<Rgba32>(Png.Draw(pixels, 3, layout, longestSide: 100));

        Assert.Equal((layout.Width, layout.Height), (image.Width, image.Height));
        for (int y = 0; y < image.Height; y++)
        {
            Assert.All(Enumerable.Range(0, image.Width), x => Assert.Equal(rows[y / 2][x / 2], (char)image[x, y].R));
        }
    }

    [Fact]
    public void No_data_does_not_darken_its_neighbours()
    {
        var layout = new QuicklookLayout(new CubeShape(1, 2, 1), 16, 1, LinesRunRight: false, SamplesAreReversed: false);

        using Image<Rgba32> turned = Png.Turn([new Rgba32(200, 0, 0).PackedValue, 0], 2, layout);

        using var image = Image.Load<Rgba32>(Png.Draw(turned, layout, 100, blends: true, compresses: true));

        Rgba32[] row = [.. Enumerable.Range(0, 16).Select(x => image[x, 0])];
        Assert.Equal((255, 0), (row[0].A, row[^1].A));
        Assert.All(row.Where(pixel => pixel.A > 0), pixel => Assert.Equal(200, pixel.R));
    }
}
