using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Batch;

/// <summary>
/// Files that release 0.1.0 wrote, which every release must open; never write them again. ramp-l1a.nc and its summary are
/// cube.hdr (100 + 10 line + sample + 500 band), placed by camera.toml and inputs/pass.csv, and processed with
/// <c>--crop 2:14,4:22 --bands 1:4 --bin-lines 3 --bin-samples 2 --height 120.5</c>.
/// </summary>
public sealed class FirstFormatTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_product_keeps_its_values_bands_and_times()
    {
        using Cube cube = CubeFile.Open(Sample("ramp-l1a.nc"));
        using Cube truth = TestCubes.From(
            TestCubes.Info(4, 9, 3), (line, sample, band) => 100 + 10 * (3 + 3 * line) + 4.5 + 2 * sample + 500 * (band + 1));
        CubeInfo info = cube.Info;
        Assert.Equal(truth.Info.Shape, info.Shape);
        Assert.Equal(truth.ToArray(), cube.ToArray());
        Assert.Equal([550.0, 630, 780], info.WavelengthsNm);
        Assert.Equal((Quantity.Counts, 72.0, 36855.0), (info.Quantity, info.DarkLevel, info.SaturationLevel.Value));
        Assert.Equal((new CubeShape(20, 24, 4), new PixelGrid(4, 9, 2, 4, 3, 2)), (info.SensorShape, info.SensorGrid));
        Assert.Equal(["crop 2:14,4:22", "select bands 1,2,3", "bin 3 lines x 2 samples x 1 bands"], info.History);
        Assert.Equal(1.2, info.Clock.TimeAt(3) - Instant.Parse("2023-08-08T10:00:00Z"), 1e-6);
        Assert.Empty(info.Warnings);
    }

    /// <summary>The places were worked out with SciPy, ERFA and PROJ.</summary>
    [Theory]
    [InlineData(0, 0, 44.7072425, 3.6068625)]
    [InlineData(3, 8, 44.6309559, 3.7423919)]
    public void A_product_keeps_its_geometry(int line, int sample, double latitudeDeg, double longitudeDeg)
    {
        using Cube cube = CubeFile.Open(Sample("ramp-l1a.nc"));
        GeodeticPoint place = Assert.IsType<SensorModel>(cube.Info.Geolocation).PixelToGround(line, sample).Value;
        Assert.Equal(latitudeDeg, place.LatitudeDeg, 1e-5);
        Assert.Equal(longitudeDeg, place.LongitudeDeg, 1e-5);
        Assert.Equal(120.5, place.HeightM, 0.01);
    }

    [Fact]
    public void A_summary_gives_its_row_its_footprint_and_its_page()
    {
        lab.Folder.Write("out/ramp-summary.json", File.ReadAllBytes(Sample("ramp-summary.json")));
        string index = File.ReadAllText(BatchProcessor.WriteReport(lab.Output));
        string[] cells = File.ReadAllLines(lab["out/captures.csv"])[1].Split(',');
        Assert.Equal(["ramp", "warning", "/data/ramp-l1a.nc", "ramp-l1a.nc", "L1A", "2023-08-08T10:00:00Z"], cells[..6]);
        Assert.Equal(["4", "9", "3"], cells[8..11]);
        Assert.Contains("44.67° N, 3.67° E", index); // Midway between the two corners above.
        Assert.Contains("data-outline=\"3.", index);
        Assert.Contains("bin 3 lines x 2 samples", File.ReadAllText(lab["out/report/ramp.html"]));
    }

    [Fact]
    public void A_recipe_makes_the_product_that_it_describes()
    {
        var recipe = Recipe.Read(Sample("recipe.toml"));
        Assert.Equal((Sample("products"), 120.5), (recipe.Output, recipe.Options.Input.GroundHeightM.Value));
        BatchProcessor.Process(recipe.Inputs, lab.Output, recipe.Options);
        using Cube product = CubeFile.Open(lab["out/cube-l1a.nc"]);
        Assert.Equal(new CubeShape(3, 8, 4), product.Info.Shape);
        Assert.Equal(100 + 10 * 4.5f + 7 + 500 * 3, product.ToArray()[2, 7, 3]);
    }

    private static string Sample(string name) => Path.GetFullPath(Repository.TestData($"formats/v1/{name}"));
}
