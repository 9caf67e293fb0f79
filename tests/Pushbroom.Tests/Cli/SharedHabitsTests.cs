using System.Globalization;
using System.Text.Json.Nodes;
using Pushbroom.Cli;
using Pushbroom.Tests.Batch;

namespace Pushbroom.Tests.Cli;

public sealed class SharedHabitsTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("st.nc", "stack", "a.nc", "b.nc")]
    [InlineData("out.NC", "process", "a.nc")]
    [InlineData("sharp.hdr", "restore", "a.nc", "--psf=5", "--to=4")]
    [InlineData("gain.html", "gain", "a.nc", "b.nc")]
    [InlineData("gains.csv", "gains", "a.nc")]
    [InlineData("look.jpg", "quicklook", "a.nc")]
    [InlineData("plan.json", "plan", "baseline", "--target=63,8", "--near=2024-06-14")]
    public void The_name_of_a_file_never_becomes_a_folder(string output, params string[] words)
    {
        CommandLine run = CommandLine.Run([.. words, "-o", lab[output]]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(output, run.Error);
        Assert.False(Path.Exists(lab[output]));
    }

    [Theory]
    [InlineData("run.2024")]
    [InlineData("meant.nc/")]
    public void A_folder_may_have_a_dot_in_its_name(string output)
    {
        CommandLine.Json("quicklook", lab.Capture("a.nc"), "-o", lab[output]);
        Assert.True(File.Exists(Path.Combine(lab[output], "a-quicklook.png")));
    }

    [Fact]
    public void A_folder_gives_a_list_that_goes_on_past_a_bad_file_and_one_capture_gives_its_own_object()
    {
        lab.Capture("in/a.nc");
        lab.Folder.Write("in/b.nc", "torn");
        lab.Capture("in/c.nc");
        CommandLine run = CommandLine.Run("info", lab["in"], "--json");
        JsonNode json = JsonNode.Parse(run.Output);
        Assert.Equal(1, run.ExitCode);
        Assert.Equal(["a 24", "c 24"], json["captures"].AsArray().Select(found => $"{found["name"]} {found["lines"]}"));
        Assert.Equal(lab["in/b.nc"], (string)json["failures"].AsArray().Single()["input"]);
        Assert.Equal(24, (int)CommandLine.Json("info", lab["in/a.nc"])["lines"]);
    }

    [Fact]
    public void Namesakes_get_a_quicklook_each_and_one_file_is_refused_for_both()
    {
        string[] inputs = [lab.Capture("monday/a.nc"), lab.Capture("tuesday/a.nc")];
        CommandLine.Json(["quicklook", .. inputs, "-o", lab.Output]);
        Assert.Equal(2, lab.Outputs("a-*-quicklook.png").Length);
        Assert.Equal(2, CommandLine.Run(["quicklook", .. inputs, "-o", lab["both.png"]]).ExitCode);
    }

    [Fact]
    public void The_CSV_of_snr_has_a_row_for_each_capture_and_band()
    {
        string csv = CommandLine.Run("snr", lab.Capture("=a.nc"), lab.Capture("b.nc", 100), "--region=0:5,0:7", "--csv").Output;
        string[][] rows = [.. csv.TrimEnd().Split('\n').Select(line => line.Split(','))];
        string Cells(int row, params string[] columns) =>
            string.Join(' ', columns.Select(column => rows[row][Array.IndexOf(rows[0], column)]));

        Assert.Equal(1 + 2 * 28, rows.Length);
        Assert.Equal("'=a 0 23 7", Cells(1, "name", "band", "mean", "region_3"));
        Assert.Equal("b 27 150", Cells(56, "name", "band", "mean"));
        Assert.Equal(2, CommandLine.Run("snr", lab["b.nc"], "--csv", "--json").ExitCode);
    }

    [Fact]
    public void The_CSV_of_passes_has_a_row_for_each_and_until_ends_the_search()
    {
        string[] search = ["passes", "--tle", ExamplePass.TlePath, "--target=63.8,8.7", "--from=2024-06-14"];
        JsonArray passes = CommandLine.Json([.. search, "--days=1"])["passes"].AsArray();
        string[] rows = CommandLine.Run([.. search, "--until=2024-06-15", "--csv"]).Output.TrimEnd().Split('\n');
        Assert.NotEmpty(passes);
        Assert.Equal(["rise", .. passes.Select(pass => (string)pass["rise"])], rows.Select(row => row.Split(',')[0]));
    }

    [Fact]
    public void Every_other_table_of_a_result_is_named_and_can_be_had_as_CSV()
    {
        string[] plan = ["plan", "low-latency", "--tle", ExamplePass.TlePath, "--near=2024-06-14T10:30:00Z", "--target=63.8,8.7"];
        JsonArray timeline = CommandLine.Json(plan)["timeline"].AsArray();
        Assert.Contains("timeline", CommandLine.Run([.. plan, "--csv"]).Error);
        Assert.Equal(1 + timeline.Count, Lines([.. plan, "--table=timeline"]).Length);
        Assert.Contains("figures_labels_latency_s", Lines([.. plan, "--table=summary"])[0]);
        Assert.Equal(2, CommandLine.Run([.. plan, "--table=timelime"]).ExitCode);

        string[] curves = Lines("sharpness", Repository.TestData("analysis/corner.hdr"), "--table=along");
        Assert.Equal("row,distance_px,edge_response,line_spread,frequency_cycles_per_px,mtf", curves[0]);
        Assert.Equal(1, double.Parse(curves[1].Split(',')[^1], CultureInfo.InvariantCulture), 1e-6);

        string[] confusion = Lines(
            "classify", "train", Repository.TestData("analysis/shore.hdr"), "-o", lab["model.json"],
            "--labels", Repository.TestData("analysis/shore-labels.hdr"), "--table=confusion_matrix");
        Assert.StartsWith("row,column_0,column_1", confusion[0]);
        Assert.Equal(confusion.Length, confusion[0].Split(',').Length);
    }

    [Fact]
    public void No_name_takes_a_file_in_one_command_and_words_or_numbers_in_another()
    {
        static bool IsPath(string placeholder) => placeholder.Contains("FILE") || placeholder.Contains("DIR")
            || placeholder.Contains("MODEL");
        var byName = CommandTree.Whole().Commands.SelectMany(command => command.Options).GroupBy(option => option.Name);
        Assert.All(byName, options => Assert.Single(options.Select(option => IsPath(option.HelpName ?? "")).Distinct()));
    }

    [Fact]
    public void Released_names_and_shared_names_do_the_same()
    {
        string input = lab.Capture("a.nc");
        CommandLine.Json("mosaic", input, "-o", lab["old.tif"], "--grid=latlon", "--resolution=200", "--bands=3");
        CommandLine.Json("mosaic", input, "-o", lab["new.tif"], "--map-grid=latlon", "--map-resolution=200", "--map-bands=3");
        Assert.Equal(File.ReadAllBytes(lab["old.tif"]), File.ReadAllBytes(lab["new.tif"]));

        CommandLine.Json("convert", lab.Capture("b.nc", offset: 5), "-o", lab["b.hdr"]);
        Assert.Equal(5, Lab.FirstValue(lab["b.hdr"]));
    }

    private static string[] Lines(params string[] words) => CommandLine.Run(words).Output.TrimEnd().Split('\n');
}
