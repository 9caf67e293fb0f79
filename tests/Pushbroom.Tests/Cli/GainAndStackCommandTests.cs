using System.Text.Json.Nodes;
using PureHDF;
using Pushbroom.Cubes;
using Pushbroom.Formats;

namespace Pushbroom.Tests.Cli;

public sealed class GainAndStackCommandTests : IDisposable
{
    private static readonly SceneCapture Nadir = new() { Lines = 96, Samples = 128 };

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Stack_writes_the_cube_with_its_counts_and_residual_and_a_page()
    {
        string nadir = Save("a <b>.nc", Nadir);
        string behind = Save("b <i>.nc", Nadir with { DelayS = 25, RollDeg = 0.9, Seed = 1, Error = new(0.2, -0.3, 0.2) });
        JsonNode result = CommandLine.Json("stack", nadir, behind, "-o", folder["out"]);

        Assert.Equal(Math.Sqrt(2), (double)result["gain"]["spectral"], 0.05);
        Assert.Equal(0.2, (double)result["others"][0]["attitude_correction_deg"][0], 0.01);
        Assert.Equal(result["outputs"].AsArray().Select(path => (string)path).Order(), Directory.GetFiles(folder["out"]).Order());
        using var file = H5File.OpenRead(folder["out/a <b>-stack.nc"]);
        Assert.Equal(
            (double)result["stacked_share"], file.Dataset("stack/count").Read<byte[]>().Average(count => count - 1.0), 1e-9);
        Assert.InRange(file.Group("stack").Attribute("residual_px").Read<double[]>().Single(), 0.001, 0.1);
        string page = File.ReadAllText(folder["out/a <b>-stack.html"]);
        Assert.Contains("b &lt;i&gt;.nc", page);
        Assert.DoesNotMatch("<[bi]>", page);
    }

    [Fact]
    public void A_masked_stack_takes_nothing_from_lines_that_the_other_capture_flags_as_cloud()
    {
        using Cube again = (Nadir with { Seed = 1 }).Cube();
        Surface[] Flags(int line) => [.. Enumerable.Repeat(line is >= 20 and < 30 ? Surface.Cloud : Surface.Land, Nadir.Samples)];
        CubeFile.Write(again.With(again.Info with { Surface = new(Nadir.Lines, Nadir.Samples, Flags) }), folder["again.nc"]);
        string nadir = Save("nadir.nc", Nadir);
        int CapturesOnLine25(params string[] flags)
        {
            CommandLine.Json(["stack", nadir, folder["again.nc"], "-o", folder["out"], .. flags]);
            using var file = H5File.OpenRead(folder["out/nadir-stack.nc"]);
            return file.Dataset("stack/count").Read<byte[]>().Skip(25 * Nadir.Samples).Take(Nadir.Samples).Max();
        }

        Assert.Equal(2, CapturesOnLine25());
        Assert.Equal(1, CapturesOnLine25("--mask"));
    }

    [Fact]
    public void Gain_prints_its_figures_and_writes_a_report_only_when_asked()
    {
        string nadir = Save("nadir.nc", Nadir);
        string slew = Save("slew.nc", Nadir with { Lines = 240, PitchRateRadPerS = -0.009, Seed = 1 });
        JsonNode result = CommandLine.Json("gain", nadir, slew);

        Assert.Equal(3, (int)result["bin_lines"]);
        Assert.Equal(Math.Sqrt(3), (double)result["spectral"], 0.06);
        Assert.Equal(SceneCapture.Bands, result["bands"]["spatial_low"].AsArray().Count);
        Assert.Equal(2, Directory.GetFileSystemEntries(folder.Root).Length);
        Assert.Contains("1.41 = √2", CommandLine.Run("gain", nadir, slew, "--bin-lines", "2", "-o", folder["out"]).Output);
        Assert.Contains("Mean signal in the region", File.ReadAllText(folder["out/slew-gain.html"]));
    }

    [Theory]
    [InlineData("--psf=400")]
    [InlineData("--blur=400")]
    [InlineData("--blur=400", "--psf=500", "--to=480")]
    public void Refining_takes_the_blur_by_either_name(params string[] flags)
    {
        string[] inputs = [Save("nadir.nc", Nadir), Save("behind.nc", Nadir with { DelayS = 25, RollDeg = 0.9, Seed = 1 })];
        JsonNode result = CommandLine.Json(["stack", .. inputs, "--refine=2", "-o", folder["out"], .. flags]);

        using Cube stack = CubeFile.Open(folder["out/nadir-stack.nc"]);
        Assert.Equal(400, (double)result["refinement"]["blur_m"]);
        Assert.Equal(flags.Contains("--to=480"), stack.Info.History.Any(step => step.Contains("restore")));
    }

    [Fact]
    public void A_refused_stack_is_one_line_and_leaves_nothing()
    {
        string[] inputs = [Save("nadir.nc", Nadir), Save("aside.nc", Nadir with { RollDeg = 8 })];
        CommandLine run = CommandLine.Run(["stack", .. inputs, "-o", folder["out"]]);

        Assert.Equal(1, run.ExitCode);
        Assert.Matches(@"^error: .*aside\.nc: it does not overlap nadir\.nc\. .*\n$", run.Error);
        Assert.False(Directory.Exists(folder["out"]));
    }

    [Theory]
    [InlineData("gain", "a.nc", "b.nc", "--bin-lines", "0")]
    [InlineData("gain", "a.nc", "b.nc", "--region", "5")]
    [InlineData("stack", "a.nc", "-o", "out")]
    public void Bad_usage_is_found_before_any_file_is_opened(params string[] arguments) =>
        Assert.Equal(2, CommandLine.Run(arguments).ExitCode);

    [Fact]
    public void A_stack_of_format_version_1_opens()
    {
        string path = Repository.TestData("formats/v1/stack.nc");
        using Cube cube = CubeFile.Open(path);
        using var file = H5File.OpenRead(path);

        Assert.True(cube.Info is { IsResampled: true, Geolocation: not null, Shape: { Lines: 16, Samples: 24 } });
        Assert.Equal(2, file.Dataset("stack/count").Read<byte[]>().Max());
    }

    private string Save(string name, SceneCapture scene)
    {
        CubeFile.Write(scene.Cube(), folder[name]);
        return folder[name];
    }
}
