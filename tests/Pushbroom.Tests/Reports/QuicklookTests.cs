using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Reports;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Pushbroom.Tests.Reports;

/// <summary>The pictures are decoded by ImageSharp, which also proves the PNG encoder.</summary>
public class QuicklookTests
{
    // Red, green and blue radiance at the top of the atmosphere.
    private static readonly double[] Water = [11, 22, 43], Silt = [20, 44, 52], Plants = [20, 45, 45], Soil = [64, 66, 72];
    private static readonly double[] Cloud = [330, 390, 440];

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
        CubeInfo info = TestCubes.Info(lines, 160, 24) with { Geolocation = model };
        using Image<Rgba32> picture = Draw(TestCubes.From(info, (l, s, b) =>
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
    public void Water_stays_readable_where_most_of_the_scene_is_cloud()
    {
        Rgba32[] colours = DrawStrips(Water, Silt, Cloud, Cloud, Cloud, Cloud, Cloud, Cloud);
        Assert.True(colours[0].B > 50 && colours[0].B > colours[0].G);
        Assert.InRange(colours[1].G - colours[0].G, 60, 255);
    }

    [Fact]
    public void Without_cloud_soil_is_not_bleached_and_plants_stay_green()
    {
        Assert.All([DrawStrips(Soil, Plants, Water), DrawStrips(Soil, Plants)], colours =>
        {
            (Rgba32 soil, Rgba32 plants) = (colours[0], colours[1]);
            Assert.True(soil.R < 220 && soil.R > soil.B);
            Assert.True(plants.G > plants.R && plants.G > plants.B);
        });
    }

    [Fact]
    public void A_scan_whose_middle_looks_past_the_horizon_is_still_not_mirrored()
    {
        QuicklookLayout LayoutAt(double rollDeg, double yawDeg)
        {
            Rotation attitude = Rotation.FromEuler(new(rollDeg, 0, 0)) * Rotation.FromEuler(new(0, 0, yawDeg));
            SensorModel model = new TestPass { BodyToLvlh = _ => attitude }.Model(10, 684);
            return new Quicklook(TestCubes.Info(10, 684, 24) with { Geolocation = model }).Layout;
        }

        Assert.All([0, 180], yawDeg =>
            Assert.Equal(LayoutAt(0, yawDeg).SamplesAreReversed, LayoutAt(69, yawDeg).SamplesAreReversed));
    }

    [Fact]
    public void Bands_are_chosen_by_wavelength_and_the_lack_of_any_is_said()
    {
        Assert.Equal([23, 15, 8], new Quicklook(TestCubes.Info(4, 4, 40)).Bands);
        Assert.Contains("no wavelengths", Assert.Single(new Quicklook(new CubeInfo("plain", new CubeShape(4, 4, 40))).Warnings));
        Assert.Throws<BadFileException>(() => new Quicklook(TestCubes.Info(4, 4, 40), [2200, 1600, 860]));
    }

    private static Rgba32[] DrawStrips(params double[][] surfaces)
    {
        using Image<Rgba32> picture = Draw(TestCubes.From(TestCubes.Info(10, 10 * surfaces.Length, 24), (_, s, b) =>
            surfaces[s / 10][b switch { 23 => 0, 15 => 1, _ => 2 }]));
        return [.. surfaces.Select((_, strip) => picture[(int)((strip + 0.5) / surfaces.Length * picture.Width), 1])];
    }

    private static Image<Rgba32> Draw(Cube cube)
    {
        var quicklook = new Quicklook(cube.Info);
        cube.Run(quicklook);
        return Image.Load<Rgba32>(quicklook.ToPng());
    }
}
