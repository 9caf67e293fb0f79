using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;

namespace Pushbroom.Tests.Formats;

public sealed class CubeFormatsTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_format_is_in_the_list() => Assert.Equal(
        typeof(CubeFormat).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(CubeFormat))).Select(type => type.Name)
            .Order(),
        CubeFormats.All.Select(format => format.GetType().Name).Order());

    [Fact]
    public void What_is_written_is_found_in_a_folder_and_read()
    {
        using Cube sample = CubeFile.Open(EnviSample.Write(folder));
        string[] endings = [.. CubeFormats.All.SelectMany(format => format.OutputEndings)];
        Directory.CreateDirectory(folder["in"]);
        Array.ForEach(endings, ending => CubeFile.Write(sample, folder[$"in/as-{ending[1..]}{ending}"]));
        List<Capture> found = Discovery.Find([folder["in"]], folder["out"]);
        Assert.Equal(endings.Length, found.Count);
        Assert.All(found, capture =>
        {
            using Cube cube = CubeFile.Open(capture.Path);
            EnviSample.AssertValues(cube);
        });
    }

    [Fact]
    public void The_header_that_envi_saves_beside_a_tiff_belongs_to_it()
    {
        Directory.CreateDirectory(folder["in"]);
        Gdal.Run("gdal_translate", "", "-q", Path.ChangeExtension(EnviSample.Write(folder), ".img"), folder["in/a.tif"]);
        string list = string.Join(", ", Enumerable.Range(500, EnviSample.Bands));
        folder.Write("in/a.hdr", EnviSample.Header($"file type = TIFF\nwavelength = {{{list}}}\ndata gain values = {{2}}"));
        using Cube cube = CubeFile.Open(Assert.Single(Discovery.Find([folder["in"]], folder["out"])).Path);
        Assert.Equal((503.0, 2 * (float)EnviSample.Value(1, 2, 3)), (cube.Info.WavelengthsNm[3], cube.ToArray()[1, 2, 3]));
    }

    [Theory]
    [InlineData("cube.mat", "MATLAB 5.0 MAT-file", "MATLAB", "-v7.3")]
    [InlineData("cube.jp2", "\0\0\0\fjP  \r\n", "JPEG 2000", "gdal_translate")]
    [InlineData("cube.zarr/.zgroup", "{}", "Zarr", "to_netcdf")]
    [InlineData("cube.tif", "<html>", "web page", "fetch it again")]
    [InlineData("cube.tif", "anything", "not GeoTIFF", "right file")]
    [InlineData("cube.xyz", "anything", "no format that is read", "a GeoTIFF file")]
    public void What_cannot_be_read_is_named_with_the_remedy(string name, string content, string cause, string remedy)
    {
        folder.Write(name, content);
        BadFileException error = Assert.Throws<BadFileException>(() => CubeFile.Open(folder[name.Split('/')[0]]));
        Assert.Contains(cause, error.Cause);
        Assert.Contains(remedy, error.Remedy);
    }
}
