using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Stages;

public class BinAndCropTests
{
    [Theory]
    [InlineData(3, 1, 1)]
    [InlineData(1, 4, 1)]
    [InlineData(1, 1, 3)]
    [InlineData(70, 2, 4)]
    public void A_bin_of_a_ramp_is_its_value_at_the_centre(int lines, int samples, int bands)
    {
        using Cube cube = TestCubes.From(TestCubes.Info(150, 11, 37), (l, s, b) => Ramp(l, s, b))
            .Then(new Bin(lines, samples, bands));
        float[,,] values = cube.ToArray();
        Assert.Equal(new CubeShape(150 / lines, 11 / samples, 37 / bands), cube.Info.Shape);
        static double Centre(int index, int size) => (index + 0.5) * size - 0.5;
        float[,,] expected =
            TestCubes.From(cube.Info, (l, s, b) => Ramp(Centre(l, lines), Centre(s, samples), Centre(b, bands))).ToArray();
        Assert.Equal(expected, values);
        Assert.Equal(400 + 10 * Centre(1, bands), cube.Info.WavelengthsNm[1], 1e-9);
    }

    [Fact]
    public void An_incomplete_bin_is_dropped_and_said_so()
    {
        using Cube cube = TestCubes.From(TestCubes.Info(11, 2, 2), (_, _, _) => 1).Then(new Bin(3));
        Assert.Contains("last 2 of 11 lines", Assert.Single(cube.Info.Warnings));
    }

    [Fact]
    public void A_pixel_is_no_longer_invalid_once_its_missing_band_is_left_out()
    {
        using Cube cube = TestCubes.From(TestCubes.Info(1, 2, 3), (_, s, b) => s == b ? double.NaN : 1)
            .Then(new SelectBands([1, 2]));
        using LineBlock block = cube.ReadLines(0, 1);
        Assert.Equal([PixelQuality.Good, PixelQuality.Invalid], block.Quality.ToArray());
    }

    [Fact]
    public void No_data_stays_out_of_a_mean_and_saturation_is_passed_on()
    {
        CubeInfo info = TestCubes.Info(2, 3, 1) with { SaturationLevel = 50 };
        using Cube cube = Cube.FromValues(info, [float.NaN, float.NaN, 50, 8, float.NaN, 10]).Then(new Bin(Lines: 2));
        using LineBlock block = cube.ReadLines(0, 1);
        Assert.Equal([8, float.NaN, 30], block.Values.ToArray());
        Assert.Equal([PixelQuality.Good, PixelQuality.Invalid, PixelQuality.Saturated], block.Quality.ToArray());
    }

    [Fact]
    public void A_bad_band_does_not_spoil_its_bin()
    {
        CubeInfo info = TestCubes.Info(1, 1, 4);
        info = info with { Bands = [info.Bands[0] with { IsBad = true }, .. info.Bands.Skip(1)] };
        using Cube cube = Cube.FromValues(info, [1e6f, 2, 3, 5]).Then(new Bin(Bands: 2));
        Assert.Equal([2f, 4f], cube.ToArray().Cast<float>());
        Assert.Equal([410.0, 425.0], cube.Info.WavelengthsNm);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Crop_and_selection_keep_values_and_places(bool cropsFirst)
    {
        CubeInfo info = TestCubes.Info(150, 20, 9) with { Geolocation = new TestPass().Model(150, 20) };
        IStage[] stages = [new Crop(Region.Parse("10:140,5:9")), SelectBands.Parse("7,2:4")];
        using Cube cube = TestCubes.From(info, (l, s, b) => Ramp(l, s, b))
            .Then(stages[cropsFirst ? 0 : 1])
            .Then(stages[cropsFirst ? 1 : 0]);
        Assert.Equal(TestCubes.From(cube.Info, (l, s, b) => Ramp(l + 10, s + 5, new[] { 7, 2, 3 }[b])).ToArray(), cube.ToArray());
        Vector3D missM = cube.Info.Geolocation.PixelToEarth(3, 2).Value - info.Geolocation.PixelToEarth(13, 7).Value;
        Assert.InRange(missM.Length, 0, 0.01);
    }

    [Fact]
    public void Options_that_do_not_fit_are_refused_before_any_block_flows()
    {
        using Cube cube = TestCubes.From(TestCubes.Info(4, 4, 4), (_, _, _) => 1);
        Assert.Throws<OptionException>(() => cube.Then(new Bin(0)));
        Assert.Throws<BadFileException>(() => cube.Then(new Bin(Samples: 5)));
        Assert.Throws<BadFileException>(() => cube.Then(new SelectBands([4])));
        Assert.Contains("0:4,0:4", Assert.Throws<BadFileException>(() => cube.Then(new Crop(new Region(0, 5, 0, 1)))).Message);
        Assert.Throws<OptionException>(() => Region.Parse("3:1,0:2"));
    }

    private static double Ramp(double line, double sample, double band) => 64 * line + 4 * sample + band;
}
