using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Mapping;

namespace Pushbroom.Tests.Mapping;

/// <summary>Cloud Optimized GeoTIFFs, as GDAL validates and reads them.</summary>
public sealed class OverviewsOfMapsTests : IDisposable
{
    private const string Validate = """
        import sys
        from osgeo_utils.samples.validate_cloud_optimized_geotiff import validate
        print(validate(sys.argv[1], full_check=True)[:2])
        """;

    private readonly TemporaryFolder folder = new();

    private string MapPath => folder["map.tif"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(null, 0.5)]
    [InlineData(4, 1e-5)]
    public void Overviews_are_means_of_the_cells_that_have_a_value(int? bands, double tolerance)
    {
        Write(Quantity.Radiance, 4, new MosaicOptions { Bands = bands is { } count ? [.. Enumerable.Range(0, count)] : null });
        float noData = bands is null ? 0 : float.NaN;
        CheckLevels(noData, (under, cell) => Math.Abs(under.Average() - cell) <= tolerance);
    }

    [Fact]
    public void Overviews_of_classes_take_the_commonest()
    {
        Write(Quantity.Classes, 1, new MosaicOptions());
        float noData = (float)Gdal.Info(MapPath)["bands"][0]["noDataValue"];
        CheckLevels(noData, (under, cell) => under.Count(label => label == cell) == under.CountBy(x => x).Max(x => x.Value));
    }

    [Fact]
    public void A_map_of_more_bands_has_none_and_keeps_their_order()
    {
        Write(Quantity.Radiance, 45, new MosaicOptions { Bands = [.. Enumerable.Range(0, 45)], ResolutionM = 100 });
        Assert.Null(Gdal.Info(MapPath)["bands"][0]["overviews"]);

        // The scene repeats every twenty bands, and the last five are painted by a job of their own.
        float[][] spectra = [.. Gdal.Values(MapPath).Chunk(45)];
        Assert.Equal(spectra.Select(spectrum => spectrum[3]), spectra.Select(spectrum => spectrum[43]));
        Assert.NotEqual(spectra.Select(spectrum => spectrum[3]), spectra.Select(spectrum => spectrum[44]));
    }

    [Fact]
    public void Colours_that_an_index_cannot_show_get_a_warning()
    {
        MosaicResult map = Write(Quantity.Index, 1, new MosaicOptions { RgbWavelengthsNm = [600, 550, 450], ResolutionM = 500 });
        Assert.Contains("rgb-unused", map.TypedWarnings.Select(warning => warning.Kind));
    }

    private MosaicResult Write(Quantity quantity, int bands, MosaicOptions options)
    {
        CubeInfo info = TestCubes.Info(90, 300, bands) with { Geolocation = new TestPass().Model(90, 300), Quantity = quantity };
        Cube cube = TestCubes.From(
            info, (line, sample, band) => (line + band) % 20 == 7 ? double.NaN : 5 * ((line * line + sample + band) % 4));
        return MosaicFile.Write([cube], MapPath, options with { ResolutionM = options.ResolutionM ?? 50 });
    }

    private void CheckLevels(float noData, Func<List<float>, float, bool> isRight)
    {
        Repository.Require(File.Exists("/usr/bin/python3"), "Python is not installed");
        Assert.Equal("([], [])", Gdal.Run("/usr/bin/python3", "", "-c", Validate, MapPath).Trim());
        JsonNode info = Gdal.Info(MapPath);
        Assert.Equal("COG", (string)info["metadata"]["IMAGE_STRUCTURE"]["LAYOUT"]);
        (int bands, int width, int height) = (info["bands"].AsArray().Count, (int)info["size"][0], (int)info["size"][1]);
        JsonArray overviews = info["bands"][0]["overviews"].AsArray();
        Assert.InRange(overviews.Count, 2, 3);
        float[] finer = Gdal.Values(MapPath);
        foreach ((int level, JsonNode overview) in overviews.Index())
        {
            byte[] bytes = Gdal.Bytes(MapPath, "-ot", "Float32", "-oo", $"OVERVIEW_LEVEL={level}");
            float[] coarser = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, float>(bytes).ToArray();
            int coarseWidth = (int)overview["size"][0];
            List<float>[] under = [.. coarser.Select(_ => new List<float>())];
            for (int index = 0; index < width * height * bands; index++)
            {
                (int row, int column) = Math.DivRem(index / bands, width);
                if (!finer[index].Equals(noData))
                {
                    under[(row / 2 * coarseWidth + column / 2) * bands + index % bands].Add(finer[index]);
                }
            }

            Assert.Contains(under, cells => cells.Count is > 0 and < 4);
            Assert.DoesNotContain(
                false, under.Zip(coarser, (all, cell) => all.Count > 0 ? isRight(all, cell) : cell.Equals(noData)));
            (finer, width, height) = (coarser, coarseWidth, (int)overview["size"][1]);
        }
    }
}
