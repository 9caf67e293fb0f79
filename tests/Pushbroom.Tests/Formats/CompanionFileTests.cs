using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Tests.Batch;

namespace Pushbroom.Tests.Formats;

/// <summary>The user names one output. The files that go with it are neither lost, nor left to change how it is read.</summary>
public sealed class CompanionFileTests : IDisposable
{
    private const string Scale = """<PAMDataset><PAMRasterBand band="1"><Scale>5</Scale></PAMRasterBand></PAMDataset>""";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("x.hdr", "x.img")]
    [InlineData("x.hdr", "x")]
    [InlineData("x.hdr", "x_loc.hdr")]
    [InlineData("x.hdr", "x_loc.img")]
    [InlineData("x.tif", "x.tif.aux.xml")]
    [InlineData("x.tif", "x.tif.ovr")]
    public void A_users_file_beside_the_output_is_named_and_kept(string output, string own)
    {
        using Cube cube = CubeFile.Open(lab.Capture("a.nc"));
        string path = lab.Folder.Write($"out/{own}", Scale);
        Assert.Equal(path, Assert.Throws<BadFileException>(() => CubeFile.Write(cube, lab[$"out/{output}"])).Path);
        Assert.Equal([own], lab.Outputs());
        Assert.Equal(Scale, File.ReadAllText(path));
    }

    [Theory]
    [InlineData("x.hdr")]
    [InlineData("x.tif")]
    public void An_output_replaces_an_earlier_one_with_all_its_files(string output)
    {
        lab.Capture(output, offset: 1);
        Assert.Equal(2, Lab.FirstValue(lab.Capture(output, offset: 2)));
    }

    [Fact]
    public void The_statistics_of_an_earlier_map_go_with_it()
    {
        string statistics = lab.Folder.Write(
            "x.tif.aux.xml",
            """
            <PAMDataset><PAMRasterBand band="1">
              <Histograms><HistItem><HistMin>0</HistMin></HistItem></Histograms>
              <Metadata><MDI key="STATISTICS_MAXIMUM">9</MDI></Metadata>
            </PAMRasterBand></PAMDataset>
            """);
        lab.Capture("x.tif");
        Assert.False(File.Exists(statistics));
    }

    [Fact]
    public void The_picture_of_classes_replaces_only_an_earlier_one()
    {
        string cube = Repository.TestData("analysis/shore.hdr"), model = lab["model.json"];
        CommandLine.Json("classify", "train", cube, "--labels", Repository.TestData("analysis/shore-labels.hdr"), "-o", model);
        int Apply(string output) => CommandLine.Run("classify", "apply", cube, "--model", model, "-o", lab[output]).ExitCode;

        Assert.Equal([0, 0, 0], [Apply("x.hdr"), Apply("x.hdr"), Apply("x.tif")]);
        string photo = lab.Folder.Write("site.png", "mine");
        Assert.Equal(1, Apply("site.tif"));
        Assert.Equal("mine", File.ReadAllText(photo));
    }
}
