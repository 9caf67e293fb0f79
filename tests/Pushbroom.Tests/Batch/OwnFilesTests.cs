using Pushbroom.Batch;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Batch;

/// <summary>A batch replaces only its own files, says what it removes and passes over, and finds damage when asked.</summary>
public sealed class OwnFilesTests : IDisposable
{
    private readonly Lab lab = new();

    public OwnFilesTests() => lab.Capture("in/a.nc");

    public void Dispose() => lab.Dispose();

    [Fact]
    public void The_report_goes_beside_the_users_files_in_every_run()
    {
        lab.Folder.Write("out/index.html", "<title>Captures in my own words</title>");
        lab.Folder.Write("out/captures.csv", "name,status\n");
        lab.Process();
        BatchResult result = lab.Process();
        Assert.Equal(["file-kept", "file-kept"], result.TypedWarnings.Select(warning => warning.Kind));
        Assert.Equal("name,status\n", File.ReadAllText(lab["out/captures.csv"]));
        Assert.Equal(["index-2.html", "index.html"], lab.Outputs("*.html"));
        Assert.Contains("href=\"captures-2.csv\"", File.ReadAllText(result.Report));
        Assert.Contains("../index-2.html", File.ReadAllText(lab["out/report/a.html"]));
    }

    [Fact]
    public void A_plan_keeps_the_page_of_a_batch_and_a_users_table()
    {
        string page = File.ReadAllText(lab.Process().Report);
        string[] plan =
        [
            "plan", "baseline", "--tle", Repository.TestData("planning/example.tle"), "--target=63.8,8.7",
            "--near=2024-06-14T10:30:00Z", "-o", lab.Output,
        ];
        Assert.Contains("index-2.html", CommandLine.Run(plan).Error);
        Assert.Equal(0, CommandLine.Run(plan).ExitCode);
        Assert.Equal(page, File.ReadAllText(lab["out/index.html"]));
        Assert.Equal(["index-2.html", "index.html"], lab.Outputs("*.html"));

        lab.Folder.Write("out/plan.csv", "my,own\n");
        Assert.Equal(1, CommandLine.Run(plan).ExitCode);
        Assert.Equal("my,own\n", File.ReadAllText(lab["out/plan.csv"]));
    }

    [Fact]
    public void A_users_picture_under_a_products_name_is_kept()
    {
        lab.Folder.Write("out/a-rgb.png", "mine");
        Assert.Contains("a-rgb.png", lab.Process().Captures[0].Error);
        Assert.Equal("mine", File.ReadAllText(lab["out/a-rgb.png"]));
    }

    [Theory]
    [InlineData("attitude.csv")]
    [InlineData("attitude.html")]
    public void A_report_replaces_its_own_files_but_not_a_users(string name)
    {
        string[] attitude = ["attitude", Repository.TestData("netcdf/l1a-old.nc"), "-o", lab.Output];
        CommandLine.Json(attitude);
        CommandLine.Json(attitude);
        lab.Folder.Write($"out/{name}", "mine");
        Assert.Contains(name, CommandLine.Run(attitude).Error);
        Assert.Equal("mine", File.ReadAllText(lab[$"out/{name}"]));
    }

    [Theory]
    [InlineData("l1a-old-restored.nc")]
    [InlineData("l1a-old-restored-rgb.png")]
    public void A_cube_or_picture_with_no_report_of_ours_beside_it_is_kept(string name)
    {
        lab.Folder.Write($"out/{name}", "mine");
        CommandLine run = CommandLine.Run(
            "restore", Repository.TestData("netcdf/l1a-old.nc"), "--psf", "520", "--to", "450", "-o", lab.Output);
        Assert.Contains(name, run.Error);
        Assert.Equal("mine", File.ReadAllText(lab[$"out/{name}"]));
    }

    [Fact]
    public void Simulating_replaces_a_simulated_capture_but_no_other()
    {
        CommandLine.Json(
            "plan", "baseline", "--tle", ExamplePass.TlePath, "--near", "2024-06-14T10:30:00Z", "--target=63.8,8.7", "--lines=4",
            "-o", lab["plan"]);
        string[] simulate = ["simulate", lab["plan"], "-o", lab.Output];
        CommandLine.Json(simulate);
        string capture = CommandLine.Json(simulate)["captures"][0]["file"].GetValue<string>();

        File.WriteAllText(capture, "mine");
        Assert.Equal(1, CommandLine.Run(simulate).ExitCode);
        Assert.Equal("mine", File.ReadAllText(capture));
    }

    [Fact]
    public void What_is_removed_or_passed_over_is_named()
    {
        lab.Process(new ProcessOptions { Stages = [new Reflectance()] });
        lab.Folder.Write("in/b.nc.part", "half a download");
        CommandLine run = CommandLine.Run("process", lab["in"], "-o", lab.Output);
        Assert.Contains("a-l1d.nc is removed", run.Error);
        Assert.Contains("b.nc.part", run.Error);
    }

    [Fact]
    public void Counts_that_go_uncalibrated_are_warned_of()
    {
        BatchResult result = BatchProcessor.Process([Repository.TestData("netcdf/l1a-old.nc")], lab.Output);
        Assert.Contains(result.Captures[0].TypedWarnings, warning => warning.Kind == "uncalibrated");
    }

    [Theory]
    [InlineData("a-l1c.nc")]
    [InlineData("a-rgb.png")]
    [InlineData("a-footprint.geojson")]
    [InlineData("report/a-thumbnail.png")]
    [InlineData("report/a-explorer.js")]
    public void Verifying_redoes_a_damaged_product_and_no_sound_one(string file)
    {
        var verifying = new BatchOptions { Verifies = true, Syncs = true };
        lab.Process(batch: verifying);
        Assert.Equal(CaptureStatus.UpToDate, lab.Process(batch: verifying).Captures[0].Status);

        byte[] sound = File.ReadAllBytes(lab[$"out/{file}"]), damaged = [.. sound];
        damaged[sound.Length / 2] ^= 4;
        lab.Folder.Write($"out/{file}", damaged);
        Assert.Contains(
            lab.Process(batch: verifying).Captures[0].Warnings, warning => warning.StartsWith(file, StringComparison.Ordinal));
        Assert.Equal(sound, File.ReadAllBytes(lab[$"out/{file}"]));
    }

    [Fact]
    public void Verifying_finds_a_changed_figure_in_a_summary()
    {
        lab.Process();
        string sound = File.ReadAllText(lab["out/a-summary.json"]);
        lab.Folder.Write("out/a-summary.json", sound.Replace("\"lines\": 24", "\"lines\": 25"));
        Assert.Equal(CaptureStatus.Processed, lab.Process(batch: new BatchOptions { Verifies = true }).Captures[0].Status);
        Assert.Equal(sound, File.ReadAllText(lab["out/a-summary.json"]));
    }

    [Fact]
    public void A_folder_that_a_power_cut_left_as_zeros_is_made_again()
    {
        lab.Process();
        string[] files = lab.Outputs();
        Array.ForEach(files, file => lab.Folder.Write($"out/{file}", new byte[new FileInfo(lab[$"out/{file}"]).Length]));
        Assert.Equal(CaptureStatus.Processed, lab.Process().Captures[0].Status);
        Assert.Equal(files, lab.Outputs());
    }
}
