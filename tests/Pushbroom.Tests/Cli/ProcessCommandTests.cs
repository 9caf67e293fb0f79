using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Tests.Batch;

namespace Pushbroom.Tests.Cli;

public sealed class ProcessCommandTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Flags_and_a_recipe_give_the_same_product_and_it_records_them()
    {
        string input = lab.Capture("in/a-l1b.nc");
        CommandLine.Json("process", input, "-o", lab.Output, "--crop", "4:24,10:30", "--bands", "2:8", "--bin-lines", "2");
        Assert.Equal(
            ["a-footprint.geojson", "a-l1c.nc", "a-rgb.png", "a-summary.json", "captures.csv", "index.html"], lab.Outputs());
        Assert.Equal(45 + 10 + 2, Lab.FirstValue(lab["out/a-l1c.nc"]));
        using (Cube product = CubeFile.Open(lab["out/a-l1c.nc"]))
        {
            JsonNode recorded = JsonNode.Parse((string)product.Info.Metadata.Attributes["processing_options"]);
            Assert.Equal("4:24,10:30", (string)recorded["crop"]);
            Assert.True(JsonNode.DeepEquals(recorded, lab.Summary("a")["options"]));
        }

        string recipe = lab.Folder.Write(
            "r.toml", "inputs = 'in'\noutput = 'out'\ncrop = '4:24,10:30'\nbands = '2:8'\nbin_lines = 4");
        Assert.Equal(1, (int)CommandLine.Json("process", recipe, "--bin-lines", "2")["up_to_date"]);
        Assert.Equal(1, (int)CommandLine.Json("process", "--recipe", recipe)["processed"]);
    }

    [Fact]
    public void The_summary_holds_what_snr_prints_and_frames_its_region()
    {
        string input = lab.Capture("in/a.nc", isLocated: false);
        CommandLine.Json(
            "process", input, "-o", lab.Output, "--region", "9:14,15:25", "--crop", "4:24,10:30", "--bin-lines", "2");
        Assert.True(JsonNode.DeepEquals(CommandLine.Json("snr", input, "--region", "9:14,15:25"), lab.Summary("a")["snr"]));
        Assert.Equal([0.25, 0.25, 0.5, 0.25], lab.Summary("a")["quicklook"]["snr_frame"].AsArray().Select(edge => (double)edge));
    }

    [Fact]
    public void The_map_is_the_one_that_mosaic_writes_and_goes_when_it_is_no_longer_asked_for()
    {
        string input = lab.Capture("in/a.nc");
        string recipe = lab.Folder.Write("r.toml", "map_bands = [3, 5]\nmap_grid = 'latlon'");
        CommandLine.Json("process", input, recipe, "-o", lab.Output, "--map-resolution", "100");
        CommandLine.Json("mosaic", input, "-o", lab["a.tif"], "--bands", "3,5", "--grid", "latlon", "--resolution", "100");
        Assert.Equal(File.ReadAllBytes(lab["a.tif"]), File.ReadAllBytes(lab["out/a-map.tif"]));
        Assert.Equal("EPSG:4326", (string)lab.Summary("a")["map"]["crs"]);

        CommandLine.Json("process", input, "-o", lab.Output);
        Assert.Empty(lab.Outputs("*.tif"));
    }

    [Fact]
    public void A_bare_cube_gets_what_is_possible_and_a_line_for_the_rest()
    {
        CubeFile.Write(TestCubes.From(new CubeInfo("x", new CubeShape(1, 2, 3)), (_, _, band) => band), lab["in/a.hdr"]);
        CommandLine run = CommandLine.Run("process", lab["in"], "-o", lab.Output, "--rgb", "800,600,500", "--map");
        Assert.Equal(0, run.ExitCode);
        Assert.All(
            ["No geolocation", "The SNR was left out", "wavelengths were left out", "The map was left out"],
            line => Assert.Contains(line, run.Error));
        Assert.Equal(["a-l1a.nc", "a-rgb.png", "a-summary.json", "captures.csv", "index.html"], lab.Outputs());
    }

    [Fact]
    public void A_batch_goes_on_past_bad_inputs_and_exits_1()
    {
        lab.Folder.Write("in/a.nc", "<html>");
        lab.Capture("in/b.nc");
        Directory.CreateDirectory(lab["void"]);
        File.CreateSymbolicLink(lab["in/circle.nc"], lab["in/circle.nc"]);
        CommandLine run = CommandLine.Run("process", lab["in"], lab["missing.nc"], lab["void"], "-o", lab.Output);
        Assert.Equal(1, run.ExitCode);
        Assert.All(
            ["a.nc: it is a web page", "[2/5] b: processed", "missing.nc: there is no such file", "void: it holds no captures"],
            line => Assert.Contains(line, run.Error));
        Assert.Equal(["b-l1c.nc"], lab.Outputs("*.nc"));
        Assert.Equal(3, (int)CommandLine.Json("report", lab.Output)["failed"]);
    }

    [Theory]
    [InlineData("--shard=3/3", 2, "I from 0 to N - 1")]
    [InlineData("--bin-lines=0", 2, "must be from 1")]
    [InlineData("--keep-bits=30", 2, "from 1 to 23")]
    [InlineData("--tasks=2", 2, "go with --slurm")]
    [InlineData("--gcps=picked.points", 2, "belong to one capture")]
    [InlineData("--calibration=nowhere", 1, "no such folder")]
    [InlineData("--telemetry=nowhere.csv", 1, "no such file")]
    public void An_option_that_is_wrong_for_every_capture_stops_the_run_before_any_work(string flag, int exitCode, string message)
    {
        CommandLine run = CommandLine.Run("process", lab.Capture("in/a.nc"), lab["b.nc"], "-o", lab.Output, flag);
        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(message, run.Error);
        Assert.False(Directory.Exists(lab.Output));
    }

    [Fact]
    public void Report_leaves_the_folder_of_another_command_alone()
    {
        lab.Folder.Write("out/stack-summary.json", "{\"format_version\": 1}");
        lab.Folder.Write("out/index.html", "theirs");
        Assert.Contains("holds no results", CommandLine.Run("report", lab.Output).Error);
        Assert.Equal("theirs", File.ReadAllText(lab["out/index.html"]));
    }
}
