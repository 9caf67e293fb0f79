using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Reports;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Pushbroom.Tests.Reports;

/// <summary>The pictures are decoded by ImageSharp, which also proves the PNG encoder.</summary>
public class QuicklookTests
{
    [Theory]
    [InlineData(0, 200)]
    [InlineData(180, 200)]
    [InlineData(0, 12)]
    [InlineData(180, 12)]
    public void The_ground_is_drawn_in_true_proportions_and_never_mirrored(double yawDeg, int lines)
    {
        SensorModel model = new TestPass { BodyToLvlh = _ => Rotation.AboutZ(double.DegreesToRadians(yawDeg)) }.Model(lines, 160);
        var axes = LocalAxes.At(model.PixelToGround(lines / 2, 80).Value);

        // Red (630 nm) grows eastwards and green (550 nm) northwards.
        using Image<Rgba32> picture = Draw(TestCubes.From(TestCubes.Info(lines, 160, 24) with { Geolocation = model }, (l, s, b) =>
            (model.PixelToEarth(l, s).Value - model.PixelToEarth(0, 0).Value).Dot(b == 23 ? axes.East : axes.North)));

        (int x, int y, int dx, int dy) = (picture.Width / 2, picture.Height / 2, picture.Width / 4, picture.Height / 4);
        (Rgba32 left, Rgba32 right) = (picture[x - dx, y], picture[x + dx, y]);
        (Rgba32 up, Rgba32 down) = (picture[x, y - dy], picture[x, y + dy]);
        Assert.True((right.R - left.R) * (up.G - down.G) - (up.R - down.R) * (right.G - left.G) > 0);

        double lengthM = Wgs84.DistanceM(model.PixelToGround(-0.5, 80).Value, model.PixelToGround(lines - 0.5, 80).Value);
        double widthM = Wgs84.DistanceM(model.PixelToGround(5, -0.5).Value, model.PixelToGround(5, 159.5).Value);
        Assert.Equal(1, (double)picture.Width / picture.Height / Math.Max(lengthM / widthM, widthM / lengthM), 0.02);
    }

    [Fact]
    public void Water_stays_readable_beside_cloud_and_no_data_is_transparent()
    {
        using Image<Rgba32> picture = Draw(TestCubes.From(TestCubes.Info(100, 100, 30), (l, s, _) =>
            l < 5 ? double.NaN : s < 35 ? 20 : s < 70 ? 24 : 400));
        Rgba32 At(double x) => picture[(int)(x * picture.Width), picture.Height / 2];
        Assert.InRange(At(0.5).G - At(0.2).G, 40, 255); // A linear stretch would give 3.
        Assert.Equal(new Rgba32(255, 255, 255, 255), At(0.9));
        Assert.Equal(0, picture[10, 2].A);
    }

    [Fact]
    public void Bands_are_chosen_by_wavelength_and_the_lack_of_any_is_said()
    {
        Assert.Equal([23, 15, 8], new Quicklook(TestCubes.Info(4, 4, 40)).Bands);
        Assert.Contains("no wavelengths", Assert.Single(new Quicklook(new CubeInfo("plain", new CubeShape(4, 4, 40))).Warnings));
        Assert.Throws<BadFileException>(() => new Quicklook(TestCubes.Info(4, 4, 40), [2200, 1600, 860]));
    }

    private static Image<Rgba32> Draw(Cube cube)
    {
        var quicklook = new Quicklook(cube.Info);
        cube.Run(quicklook);
        return Image.Load<Rgba32>(quicklook.ToPng());
    }
}
