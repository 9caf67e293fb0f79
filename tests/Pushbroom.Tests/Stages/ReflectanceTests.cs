using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Stages;
using static System.FormattableString;

namespace Pushbroom.Tests.Stages;

public sealed class ReflectanceTests : IDisposable
{
    private static readonly Reflectance UnderFlatSun = new() { Spectrum = new SolarSpectrum("flat", [300, 1000], [1500, 1500]) };

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_built_in_table_holds_the_standards_solar_constant()
    {
        // ASTM E490 sums to 1366.1 W/m², of which about 0.2 lie outside the table.
        Assert.Equal(1366.1, Enumerable.Range(0, 39600).Sum(step => SolarSpectrum.E490.At(200.25 + step / 2.0)) / 2000, 1.0);
    }

    [Fact]
    public void The_built_in_table_agrees_with_tsis_in_hypsos_bands()
    {
        SolarSpectrum tsis = SolarSpectrumFile.Read(Repository.SharedData("solar/tsis_f0_0p5.txt"));
        double[] ratios = [.. Enumerable.Range(0, 115).Select(band => 400 + 3.5 * band)
            .Select(nm => SolarSpectrum.E490.BandIrradiance(nm, 5.5) / tsis.BandIrradiance(nm, 5.5))];
        Assert.All(ratios, ratio => Assert.Equal(1, ratio, 0.07));
        Assert.Equal(1, Statistics.Median(ratios), 0.015);
        Assert.Empty(tsis.Warnings);
    }

    [Fact]
    public void A_band_is_a_gaussian_of_its_width()
    {
        // The mean of (x - centre)² under a Gaussian is its variance.
        double[] wavelengthsNm = [.. Enumerable.Range(0, 2001).Select(step => 400 + step / 10.0)];
        var parabola = new SolarSpectrum("parabola", wavelengthsNm, wavelengthsNm.Select(nm => Math.Pow(nm - 500, 2)));
        Assert.Equal(Math.Pow(20 / 2.35482, 2), parabola.BandIrradiance(500, 20), 0.1);
    }

    [Fact]
    public void It_follows_the_sun_of_nrels_worked_example()
    {
        // Reda and Andreas (2004): 0.9965423 au, and a zenith angle of 50.128° before refraction.
        CubeInfo info = Radiance(1, 1) with
        {
            Geolocation = new GridGeolocation(1, 1, [39.742476], new[] { -105.1786 }),
            Acquired = Instant.Parse("2003-10-17T19:30:30Z"),
        };
        double expected = Math.PI * 100 * Math.Pow(0.9965423, 2) / (1500 * double.CosPi(50.128 / 180));
        Cube cube = TestCubes.From(info, (_, _, _) => 100).Then(UnderFlatSun);
        Assert.Equal(1, cube.ToArray()[0, 0, 1] / expected, 2e-4);
        Assert.Equal((Quantity.Reflectance, "1"), (cube.Info.Quantity, cube.Info.Units));
    }

    [Fact]
    public void Each_pixel_has_its_own_sun_and_night_is_no_data()
    {
        // At this equinox the Sun stands over the equator, at 12:07:20 UTC over Greenwich.
        CubeInfo info = Radiance(1, 3) with
        {
            Geolocation = new GridGeolocation(1, 3, [0, 0, 0], new double[] { 0, 60, 95 }),
            Acquired = Instant.Parse("2023-03-20T12:07:30Z"),
        };
        Cube cube = TestCubes.From(info, (_, _, _) => 100).Then(UnderFlatSun);
        using LineBlock block = cube.ReadLines(0, 1);
        Assert.Equal(2, block.Pixel(0, 1)[0] / block.Pixel(0, 0)[0], 0.005);
        Assert.Equal((float.NaN, PixelQuality.Invalid), (block.Pixel(0, 2)[0], block.Quality[2]));
        Assert.Contains("below the horizon", Assert.Single(cube.Info.Warnings));
    }

    [Fact]
    public void Each_bands_gain_and_offset_make_the_radiance()
    {
        CubeInfo info = Radiance(2, 3) with { Encoding = ValueEncoding.Float32.Packed([0.01, 0.02], [5]) };
        Cube stored = new StoredCube(info, new MemoryStore<float>(info.Shape, [.. Enumerable.Repeat(4000f, 12)]));
        Reflectance stage = UnderFlatSun with { SolarZenithDeg = 60 };
        float[,,] values = stored.Then(stage).ToArray();

        Assert.Equal(Math.PI * 45 / 750, values[1, 2, 0], 1e-6);
        Assert.Equal(Math.PI * 85 / 750, values[1, 2, 1], 1e-6);
        Assert.Equal(Math.PI * 85 / 750, stored.Then(SelectBands.Parse("1")).Then(stage).ToArray()[1, 2, 0], 1e-6);
        Assert.Equal((45 + 85) / 2, stored.Then(new Bin(Bands: 2)).ToArray()[1, 2, 0], 1e-4);
    }

    [Fact]
    public void Telemetry_and_stored_places_give_the_same_reflectance()
    {
        SensorModel model = new TestPass().Model(5, 600);
        GeodeticPoint[] places =
            [.. Enumerable.Range(0, 3000).Select(pixel => model.PixelToGround(pixel / 600, pixel % 600).Value)];
        var grid = new GridGeolocation(
            5, 600, Array.ConvertAll(places, place => place.LatitudeDeg), Array.ConvertAll(places, place => place.LongitudeDeg));
        IEnumerable<float> From(Geolocation geolocation) => TestCubes
            .From(Radiance(5, 600) with { Geolocation = geolocation, Clock = model.Clock }, (_, _, _) => 100)
            .Then(new Reflectance()).ToArray().Cast<float>();
        Assert.Equal(From(grid), From(model), (a, b) => Math.Abs(a / b - 1) < 1e-5);
    }

    [Theory]
    [InlineData("W/m^2/micrometer/sr", 1)]
    [InlineData("mW m-2 sr-1 nm-1", 1)]
    [InlineData("µW/(cm² nm sr)", 10)]
    [InlineData("microwatts per centimeter2 per nanometer per steradian", 10)]
    [InlineData("W/m2/nm/sr", 1000)]
    public void A_cube_without_geometry_takes_one_angle_and_any_usual_unit(string units, double factor)
    {
        Reflectance stage = UnderFlatSun with { SolarZenithDeg = 60, RadianceUnits = units };
        Cube cube = TestCubes.From(TestCubes.Info(1, 1, 2), (_, _, _) => 100 / factor).Then(stage);
        Assert.Equal(Math.PI * 100 / 750, cube.ToArray()[0, 0, 0], 1e-6);
        Assert.Contains("no date", Assert.Single(cube.Info.Warnings));
    }

    [Fact]
    public void What_is_lacking_is_refused_or_leaves_radiance()
    {
        CubeInfo night = Radiance(3, 3) with { Geolocation = new TestPass { AscendingNodeDeg = 103 }.Model(3, 3) };
        CubeInfo unnamed = night with { Bands = [new Band(), new Band()] };
        (CubeInfo, string)[] cases = [(Radiance(3, 3), "SolarZenithDeg"), (night, "horizon"), (unnamed, "wavelengths")];
        foreach ((CubeInfo info, string cause) in cases)
        {
            Cube cube = TestCubes.From(info, (_, _, _) => 7);
            Assert.Contains(cause, Assert.Throws<BadFileException>(() => cube.Then(new Reflectance())).Message);
            Cube kept = cube.Then(new Reflectance { IsOptional = true });
            Assert.Equal((Quantity.Radiance, 7), (kept.Info.Quantity, kept.ToArray()[0, 0, 0]));
            Assert.Contains(cause, Assert.Single(kept.Info.Warnings));
        }

        Cube counts = TestCubes.From(night with { Quantity = Quantity.Counts }, (_, _, _) => 7);
        Assert.Contains("CalibrationFolder", Assert.Throws<BadFileException>(() => counts.Then(new Reflectance())).Message);
    }

    [Fact]
    public void Bands_that_the_spectrum_does_not_cover_are_no_data()
    {
        var stage = new Reflectance { Spectrum = new SolarSpectrum("short", [402, 500], [1, 1]), SolarZenithDeg = 0 };
        Cube cube = TestCubes.From(Radiance(1, 1), (_, _, _) => 1).Then(stage);
        Assert.Equal([float.NaN, MathF.PI], cube.ToArray().Cast<float>());
        Assert.Equal([true, false], cube.Info.Bands.Select(band => band.IsBad));
    }

    [Theory]
    [InlineData("# The solar spectrum by wavelength\n", "{0} {1}", 1, 1)]
    [InlineData("Wavelength (um),Irradiance (W/m2/nm)\n", "{0},{1}", 1e-3, 1e-3)]
    [InlineData("row;F0;wavelength\n", "7;{1};{0}", 1, 0.1)]
    public void A_users_spectrum_is_read_in_any_usual_unit_and_order(
        string header, string row, double perNm, double perIrradiance)
    {
        IEnumerable<string> rows = new (double Nm, double Value)[] { (700, 1400), (600, 1800), (500, 1900) }.Select(each => row
            .Replace("{0}", Invariant($"{each.Nm * perNm:G6}"))
            .Replace("{1}", Invariant($"{each.Value * perIrradiance:G6}")));
        Assert.Equal(
            1600, SolarSpectrumFile.Read(folder.Write("sun.txt", header + string.Join('\n', rows))).BandIrradiance(650, 5), 1e-6);
    }

    private static CubeInfo Radiance(int lines, int samples) =>
        TestCubes.Info(lines, samples, 2) with { Quantity = Quantity.Radiance, Units = CubeInfo.RadianceUnits };
}
