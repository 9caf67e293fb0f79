using System.Globalization;
using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Stages;

public sealed class MaskTests : IDisposable
{
    private const Surface W = Surface.Water, L = Surface.Land, C = Surface.Cloud;

    private static readonly Surface[] Row = [W, W, W, L, L, L, C, W];

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_layer_follows_crops_and_bins_and_a_mixed_pixel_has_every_kind()
    {
        using Cube cube = Shore().Then(new FindSurface());
        Assert.Equal(Row, cube.Info.Surface.Line(3).ToArray());

        Cube small = cube.Then(new Crop(new Region(1, 4, 2, 8))).Then(new Bin(2, 2)).Then(new BandIndex("ndvi"));
        Assert.Equal([W | L, L, C | W], small.Info.Surface.Line(0).ToArray());
    }

    [Theory]
    [InlineData(null, "#.....#.")]
    [InlineData(W, "#..####.")]
    [InlineData(L, "###...##")]
    public void Masks_flagged_pixels_and_cloud_and_what_is_not_kept(Surface? only, string expected) =>
        Assert.Equal(expected, Blanks(Shore(saturatesFirst: true).Then(new Mask(only))));

    [Theory]
    [InlineData("grouped")]
    [InlineData("flat")]
    public void A_product_keeps_the_layer_apart_from_its_flags_and_is_masked_by_it_later(string layout)
    {
        CubeFile.Write(Shore(), folder["shore.nc"]);
        CommandLine.Json("convert", folder["shore.nc"], folder["ndvi.nc"], "--surface", "--index=ndvi", $"--layout={layout}");
        using Cube product = CubeFile.Open(folder["ndvi.nc"]);
        using LineBlock block = product.ReadLines(0, 4);

        Assert.Equal((Quantity.Index, "ndvi"), (product.Info.Quantity, product.Info.Bands[0].Name));
        Assert.All(block.Quality.ToArray(), quality => Assert.Equal(PixelQuality.Good, quality));
        Assert.Equal(".####.", Blanks(product.Then(new Crop(new Region(0, 4, 2, 8))).Then(new Mask(W))));
    }

    [Fact]
    public void The_snr_is_not_measured_where_the_product_is_masked()
    {
        // The water, on the right, is the more uniform.
        var random = new Random(1);
        CubeInfo info = TestCubes.Info(60, 200, 12) with
        {
            Surface = new SurfaceLayer(60, 200, _ => [.. Enumerable.Repeat(L, 100), .. Enumerable.Repeat(W, 100)]),
        };
        CubeFile.Write(
            TestCubes.From(info, (_, sample, _) => 100 + random.NextGaussian() * (sample < 100 ? 5 : 1)), folder["a.nc"]);
        int[] Samples(params string[] options)
        {
            CommandLine.Json(["process", folder["a.nc"], "-o", folder["out"], .. options]);
            JsonNode region = JsonNode.Parse(File.ReadAllText(folder["out/a-summary.json"]))["snr"]["region"];
            return [(int)region[2], (int)region[3]];
        }

        Assert.All(Samples(), sample => Assert.InRange(sample, 100, 200));
        int[] masked = Samples("--mask", "--only=land", "--bin-samples=2", "--crop=5:60,10:200");
        Assert.All(masked, sample => Assert.InRange(sample, 10, 100));
    }

    [Fact]
    public void A_format_that_cannot_hold_the_layer_says_so()
    {
        CubeFile.Write(Shore(), folder["shore.nc"]);
        string Warnings(string output) => CommandLine.Run("convert", folder["shore.nc"], folder[output], "--surface").Error;
        Assert.Contains("water and cloud", Warnings("a.tif"));
        Assert.DoesNotContain("water and cloud", Warnings("a.nc"));
    }

    [Fact]
    public void Counts_are_masked_by_their_flags_alone_with_a_warning()
    {
        Cube shore = Shore(saturatesFirst: true);
        using Cube counts = shore.With(shore.Info with { Quantity = Quantity.Counts });
        Assert.Equal("#.......", Blanks(counts.Then(new Mask())));
        Assert.Equal("no-surface", Assert.Single(counts.Then(new Mask()).Info.TypedWarnings).Kind);
        Assert.Throws<BadFileException>(() => counts.Then(new Mask(W)));
    }

    [Fact]
    public void Clear_air_is_never_cloud_and_white_ground_always_is_by_6SV()
    {
        double[][] rows =
        [
            .. File.ReadLines(Repository.SharedData("atmosphere/6sv-rayleigh.tsv")).Skip(1)
                .Select(row => Array.ConvertAll(row.Split('\t'), cell => double.Parse(cell, CultureInfo.InvariantCulture))),
        ];
        var cases = rows.Where(row => row[6] == 0).GroupBy(row => (Sun: row[1], View: row[2], Azimuth: row[3], Ground: row[7]));
        Assert.NotEmpty(cases);
        foreach (var one in cases)
        {
            double[][] spectrum = [.. one];
            var info = new CubeInfo("6sv", new CubeShape(1, 1, spectrum.Length))
            {
                Quantity = Quantity.Reflectance,
                Bands = [.. spectrum.Select(row => new Band { WavelengthNm = row[0] })],
                Geolocation = new FixedAngles(one.Key.Sun, one.Key.View, one.Key.Azimuth),
            };
            Cube cube = TestCubes.From(info, (_, _, band) => spectrum[band][9]).Then(new FindSurface());
            Assert.Equal((one.Key, one.Key.Ground < 0.05 ? W : C), (one.Key, cube.Info.Surface.Line(0)[0]));
        }
    }

    /// <summary>Top-of-atmosphere reflectance of <see cref="Row"/>, in four lines.</summary>
    private static Cube Shore(bool saturatesFirst = false)
    {
        CubeInfo info = TestCubes.Info(4, Row.Length, 41) with { Quantity = Quantity.Reflectance, SaturationLevel = 1 };
        return TestCubes.From(info, (_, sample, band) => 0.13 * Math.Pow(1 + band / 40.0, -4) + Row[sample] switch
        {
            _ when saturatesFirst && sample == 0 && band == 0 => 1,
            W => band < 18 ? 0.02 : 0.002,
            L => band < 31 ? 0.04 : 0.35,
            _ => 0.5,
        });
    }

    private static string Blanks(Cube cube)
    {
        using LineBlock block = cube.ReadLines(2, 1);
        return string.Concat(block.Values.ToArray().Chunk(block.Bands).Select(pixel => pixel.All(float.IsNaN) ? '#' : '.'));
    }

    private sealed class FixedAngles(double sunDeg, double viewDeg, double azimuthDeg) : Geolocation(1, 1)
    {
        internal override bool HasAngles => true;

        internal override Vector3D? PixelToEarth(double line, double sample) => null;

        internal override void Locate(int line, NavigationLine result)
        {
            (result.SolarZenithDeg[0], result.SensorZenithDeg[0]) = (sunDeg, viewDeg);
            (result.SolarAzimuthDeg[0], result.SensorAzimuthDeg[0]) = (100, 100 + azimuthDeg);
        }
    }
}
