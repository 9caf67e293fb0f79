using System.Text;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Batch;

public sealed class RecipeTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Reads_the_first_format_with_paths_from_its_own_folder()
    {
        var recipe = Recipe.Read(Repository.TestData("formats/v1/recipe.toml"));
        Assert.Equal([Repository.TestData("formats/v1/cube.hdr")], recipe.Inputs);
        Assert.Equal(new Region(0, 6, 0, 8), recipe.Options.Crop);
        Assert.Equal(
            ["select bands 0,1,2,3", "bin 2 lines x 1 samples x 1 bands", "round to 10 bits"], Describe(recipe.Options.Stages));
        Assert.False(recipe.Options.Compresses);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void Is_read_however_it_was_saved(string encodingName)
    {
        Encoding encoding = Encoding.GetEncoding(encodingName);
        string path = folder.Write(
            "r.toml", [.. encoding.GetPreamble(), .. encoding.GetBytes("Bin-Lines = 3\r\noutput = 'Frøya'\r\n")]);
        Assert.Equal(new Bin(3), Assert.Single(Recipe.Read(path).Options.Stages));
        Assert.Equal(folder["Frøya"], Recipe.Read(path).Output);
    }

    [Theory]
    [InlineData("bin_line = 3", "Did you mean 'bin_lines'?")]
    [InlineData("calibraton = 'x'", "Did you mean 'calibration'?")]
    [InlineData("[[stages]]\nname = 'bin'\nlnes = 2", "'lnes' is no key of stage 1. Did you mean 'lines'?")]
    [InlineData("[[stages]]\nname = 'restor'", "Did you mean 'restore'?")]
    [InlineData("[[stages]]\nnme = 'bin'", "Did you mean 'name'?")]
    [InlineData("[[stages]]\nname = 'bin'\ncompress = 'none'", "go above the first [[stages]]")]
    [InlineData("format_version = 2\nnew_key = 1", "format version 2")]
    [InlineData("", "is empty")]
    [InlineData("bin_lines = 0", "must be from 1")]
    [InlineData("bin_lines = 2.5", "a whole number")]
    [InlineData("height = '1,234'", "decimal point")]
    [InlineData("crop = '5'", "is not a region")]
    [InlineData("output = \"C:\\temp\"", "single ones")]
    [InlineData("solar_zenith = 40", "'solar_zenith' needs 'reflectance'")]
    [InlineData("\nheight = 1,5", "line 2")]
    public void Says_what_is_wrong(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<BadFileException>(() => Recipe.Read(folder.Write("r.toml", text))).Message);

    [Theory]
    [InlineData("psf = 350\nto = 520", "'to' is 520 m, but must be above 0 and below the 350 m of 'psf'")]
    [InlineData("[[stages]]\nname = 'restore'\npsf = 520", "stage 1 has a mistake. 'to' is missing")]
    [InlineData("[[stages]]\nname = 'bin'\n[[stages]]\nname = 'bin'\nlines = 0", "stage 2 has a mistake. 'lines' is 0")]
    [InlineData("Time-Offset = 1e6", "'Time-Offset' is 1000000, but must be from -86400 to 86400")]
    [InlineData("map_resolution = 0", "'map_resolution' is 0")]
    [InlineData("axes = 'x'", "'axes': 'x' is not an order")]
    public void Names_an_option_as_it_was_written(string text, string expected)
    {
        string message = Assert.Throws<BadFileException>(() => Recipe.Read(folder.Write("r.toml", text))).Message;
        Assert.Contains(expected, message);
        Assert.DoesNotContain("--", message);
    }

    private static string[] Describe(IEnumerable<IStage> stages) => [.. stages.Select(stage => stage.Description)];
}
