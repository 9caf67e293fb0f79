using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Stages;

public sealed class BandIndexTests
{
    // Band b lies at 400 + 10 b nm, and has the value b + 1.
    private static Cube Ramp(Func<CubeInfo, CubeInfo>? describe = null)
    {
        CubeInfo info = TestCubes.Info(3, 21, 41) with { Quantity = Quantity.Radiance, Units = "W" };
        return TestCubes.From(describe?.Invoke(info) ?? info, (_, _, band) => band + 1);
    }

    [Theory]
    [InlineData("(780nm - 662nm) / (780nm + 662nm)", 12.0 / 66, "1")]
    [InlineData("(780 NM − 662nm)/(780nm+662nm)", 12.0 / 66, "1")]
    [InlineData("ndvi", 12.0 / 66, "1")]
    [InlineData("NDCI", 5.0 / 59, "1")]
    [InlineData("b9 - b2 - b1", 5, "W")]
    [InlineData("b11 / b2 / b1", 2, null)]
    [InlineData("b0 + 2 * b2 ^ 2", 19, null)]
    [InlineData("-b1 ** 2", -4, null)]
    [InlineData("b1 ^ 3 ^ 2", 512, null)]
    [InlineData("10 ^ -log10(b3 / b0) * 1e1", 2.5, "1")]
    [InlineData("sqrt(b1 * b7) * .5", 2, "W")]
    [InlineData("abs(b0 - b4) * ln(exp(2))", 8, "W")]
    public void Works_out_a_formula_with_its_unit(string formula, double expected, string? unit)
    {
        using Cube index = Ramp().Then(new BandIndex(formula));
        Assert.All(index.ToArray().Cast<float>(), value => Assert.Equal(expected, value, 1e-5));
        Assert.Equal((new CubeShape(3, 21, 1), Quantity.Index, unit), (index.Info.Shape, index.Info.Quantity, index.Info.Units));
    }

    [Theory]
    [InlineData("mci", 31)]
    [InlineData("flh", 28)]
    public void A_peak_height_is_that_of_the_peak_alone(string name, int peakBand)
    {
        using Cube cube = TestCubes.From(TestCubes.Info(1, 1, 41), (_, _, band) => 100 - 2 * band + (band == peakBand ? 3 : 0));
        Assert.Equal(3, cube.Then(new BandIndex(name)).ToArray()[0, 0, 0], 1e-4);
    }

    [Fact]
    public void Counts_lose_their_dark_level_first_and_are_warned_of()
    {
        using Cube index = Ramp(info => info with { Quantity = Quantity.Counts, DarkLevel = 2 }).Then(new BandIndex("b9 / b3"));
        Assert.Equal(4, index.ToArray()[0, 0, 0]);
        Assert.Equal("index-of-counts", Assert.Single(index.Info.TypedWarnings).Kind);
    }

    [Fact]
    public void A_pixel_is_invalid_only_if_the_index_has_no_value()
    {
        float[] values = [4, 2, float.NaN, 4, 0, 1, float.NaN, 2, 1];
        using LineBlock block = Cube.FromValues(TestCubes.Info(1, 3, 3), values).Then(new BandIndex("b0 / b1")).ReadLines(0, 1);
        Assert.Equal([2, float.NaN, float.NaN], block.Values.ToArray());
        Assert.Equal([PixelQuality.Good, PixelQuality.Invalid, PixelQuality.Invalid], block.Quality.ToArray());
    }

    [Theory]
    [InlineData("nvdi", "Did you mean 'ndvi'?")]
    [InlineData("(780nm - 665nm", "ends where ')' should be")]
    [InlineData("780nm 665nm", "has '665nm' where an operator should be")]
    [InlineData("0,5 * 780nm", "has ','")]
    [InlineData("nir / red", "has 'nir' where a band or a number should be")]
    [InlineData("(780 - 665) / (780 + 665)", "uses no band")]
    public void A_faulty_formula_is_refused_without_a_cube(string formula, string expected) =>
        Assert.Contains(expected, Assert.Throws<OptionException>(new BandIndex(formula).Validate).Message);

    [Theory]
    [InlineData("865nm / 665nm", "no usable band near 865 nm. The nearest is at 800.0 nm, and they run from 400.0 to 800.0 nm")]
    [InlineData("701nm / 699nm", "701 and 699 nm, which fall in the same band")]
    [InlineData("b665", "Choose bands from 0 to 40, or write 665nm")]
    public void Bands_that_a_cube_lacks_are_named(string formula, string expected) =>
        Assert.Contains(expected, Assert.Throws<BadFileException>(() => Ramp().Then(new BandIndex(formula))).Message);

    [Theory]
    [InlineData("662nm,3,700nm:720nm", "26,3,30,31,32")]
    [InlineData("695:715.5 NM", "30,31")]
    [InlineData("809nm", "40")]
    public void Bands_are_chosen_by_wavelength(string list, string expected) =>
        Assert.Equal(
            expected, string.Join(',', Ramp().Then(SelectBands.Parse(list)).Info.WavelengthsNm.Select(nm => nm / 10 - 40)));

    [Fact]
    public void A_wavelength_passes_over_a_bad_band_and_needs_a_cube_with_wavelengths()
    {
        using Cube spoilt = Ramp(info =>
            info with { Bands = [.. info.Bands.Select(band => band with { IsBad = band.WavelengthNm == 500 })] });
        Assert.Equal([510], spoilt.Then(SelectBands.Parse("502nm")).Info.WavelengthsNm);

        using Cube bare = Ramp(info => new CubeInfo("bare", info.Shape));
        Assert.Contains("no wavelengths", Assert.Throws<BadFileException>(() => bare.Then(SelectBands.Parse("502nm"))).Message);
        Assert.Throws<OptionException>(() => SelectBands.Parse("750nm:700nm"));
    }
}
