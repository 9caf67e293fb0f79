using PureHDF;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Stages;
using Pushbroom.Tests.Batch;

namespace Pushbroom.Tests.Cli;

public sealed class StageFlagTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("process")]
    [InlineData("quicklook")]
    [InlineData("stack")]
    [InlineData("mosaic")]
    [InlineData("convert")]
    public void Every_command_that_makes_a_product_offers_every_stage(string command)
    {
        string help = CommandLine.Run(command, "--help").Output;
        Assert.All(ProcessKeys.Stages, key => Assert.Contains($"  {key.Flag} ", help));
    }

    [Fact]
    public void Convert_crops_selects_and_bins_in_the_usual_order()
    {
        CommandLine.Json("convert", lab.Capture("a.nc"), lab["b.hdr"], "--bin-lines=2", "--bands=7,3", "--crop=4:10,5:9");
        using Cube cube = CubeFile.Open(lab["b.hdr"]);
        Assert.Equal(new CubeShape(3, 4, 2), cube.Info.Shape);
        Assert.Equal(10 * 4.5f + 5 + 7, cube.ToArray()[0, 0, 0]);
    }

    [Fact]
    public void A_flag_changes_the_listed_stage_of_its_kind_or_joins_at_its_usual_place()
    {
        string recipe = lab.Folder.Write(
            "r.toml", "[[stages]]\nname = 'restore'\npsf = 900\nto = 800\n[[stages]]\nname = 'bin'\nlines = 2\nsamples = 3");
        CommandLine.Json("process", lab.Capture("a.nc"), recipe, "--bin-lines=4", "--bands=1", "--to=700", "-o", lab.Output);
        Assert.Equal(
            ["select bands 1", "restore psf=900 to=700 max-noise-gain=2.9", "bin 4 lines x 3 samples x 1 bands"],
            lab.Summary("a")["options"]["stages"].AsArray().Select(stage => (string)stage));
    }

    [Theory]
    [InlineData("", "--psf=350 --to=520", 2, "--to is 520 m, but must be above 0 and below the 350 m of --psf")]
    [InlineData("", "--psf=350", 2, "--to is missing")]
    [InlineData("", "--solar-zenith=30", 2, "--solar-zenith needs --reflectance or --rayleigh")]
    [InlineData("psf = 350", "--to=520", 2, "--to is 520 m, but must be above 0 and below the 350 m of 'psf'")]
    [InlineData("to = 520", "--psf=350", 1, "'to' is 520 m, but must be above 0 and below the 350 m of --psf")]
    [InlineData("psf = 520\nto = 350", "", 1, "Give 'telemetry', or 'line_spacing' in metres")]
    [InlineData("", "--psf=520 --to=350", 1, "Give --telemetry, or --line-spacing in metres")]
    public void A_message_names_each_option_as_it_was_given(string recipe, string flags, int exitCode, string expected)
    {
        string[] words = [.. flags.Split(' '), recipe.Length > 0 ? lab.Folder.Write("r.toml", recipe) : ""];
        CommandLine run = CommandLine.Run(
            ["process", lab.Capture("a.nc", isLocated: false), "-o", lab.Output, .. words.Where(word => word.Length > 0)]);
        Assert.Contains(expected, run.Error);
        Assert.Equal(exitCode, run.ExitCode);
    }

    [Theory]
    [InlineData("rayleigh = true")]
    [InlineData("[[stages]]\nname = 'rayleigh'")]
    public void Removing_the_air_takes_the_options_of_reflectance(string recipe)
    {
        Recipe read = Recipe.Read(lab.Folder.Write("both.toml", $"radiance_units = 'uW/cm2/nm/sr'\n{recipe}"));
        Assert.Equal([typeof(Reflectance), typeof(Rayleigh)], read.Options.Stages.Select(stage => stage.GetType()));
        Assert.Equal("uW/cm2/nm/sr", ((Reflectance)read.Options.Stages[0]).RadianceUnits);
    }

    [Fact]
    public void Rayleigh_with_a_solar_spectrum_needs_no_other_flag_and_a_layer_that_is_lost_is_named()
    {
        CubeInfo info = TestCubes.Info(6, 20, 40) with
        {
            Quantity = Quantity.Radiance,
            Units = CubeInfo.RadianceUnits,
            Geolocation = new TestPass().Model(6, 20),
        };
        CubeFile.Write(TestCubes.From(info, (_, _, _) => 90), lab["a.nc"]);
        string spectrum = $"--solar-spectrum={Repository.TestData("maps/sun.csv")}";

        CommandLine.Json("convert", lab["a.nc"], lab["b.nc"], "--rayleigh", spectrum);

        using Cube corrected = CubeFile.Open(lab["b.nc"]);
        Assert.Equal(Quantity.Rhorc, corrected.Info.Quantity);
        Assert.Contains("sun.csv", corrected.Info.History[0]);
        Assert.Contains("--surface has no effect", CommandLine.Run("mosaic", lab["a.nc"], "--surface", "-o", lab["a.tif"]).Error);
    }

    [Fact]
    public void A_recipe_classifies_as_the_command_does_and_is_redone_with_a_new_model()
    {
        string shore = Repository.TestData("analysis/shore.hdr"), labels = Repository.TestData("analysis/shore-labels.hdr");
        CommandLine.Json("classify", "train", shore, "--labels", labels, "-o", lab["model.json"]);
        CommandLine.Json("classify", "apply", shore, "--model", lab["model.json"], "-o", lab["classes.hdr"]);
        string[] job = ["process", shore, lab.Folder.Write("r.toml", "[[stages]]\nname = 'classify'\nmodel = 'model.json'")];
        CommandLine.Json([.. job, "-o", lab.Output]);

        string product = Directory.GetFiles(lab.Output, "*.nc").Single();
        using (Cube expected = CubeFile.Open(lab["classes.hdr"]), found = CubeFile.Open(product))
        {
            Assert.Equal(expected.ToArray(), found.ToArray());
        }

        File.AppendAllText(lab["model.json"], "\n");
        Assert.Equal(1, (int)CommandLine.Json([.. job, "-o", lab.Output])["processed"]);
    }

    [Fact]
    public void An_index_is_a_product_and_a_map_of_its_own_with_a_colour_scale()
    {
        CommandLine.Json("process", lab.Capture("a.nc"), "--index=(600nm - 500nm) * 2 + b0", "--map", "-o", lab.Output);
        using Cube product = CubeFile.Open(lab["out/a-l2b.nc"]), map = CubeFile.Open(lab["out/a-map.tif"]);
        Assert.Equal(20 + 10 * 3 + 4, product.ToArray()[3, 4, 0]);
        Assert.Equal((1, "(600nm - 500nm) * 2 + b0"), (map.Info.Shape.Bands, map.Info.Bands[0].Name));
        Assert.Equal(20 + 10 * 23 + 29, (double)lab.Summary("a")["quicklook"]["scale"][1], tolerance: 20);
    }

    [Fact]
    public void A_mosaic_of_an_index_is_registered_on_the_whole_spectra()
    {
        var nadir = new SceneCapture { Lines = 96, Samples = 128 };
        CubeFile.Write(nadir.Cube(), lab["a.nc"]);
        CubeFile.Write((nadir with { DelayS = 25, RollDeg = 0.9, Seed = 1, Error = new(0.2, -0.3, 0.2) }).Cube(), lab["b.nc"]);
        string[] job = ["mosaic", lab["a.nc"], lab["b.nc"], "-o", lab["map.tif"]];
        Assert.Equal(
            CommandLine.Json(job)["seams"].ToJsonString(), CommandLine.Json([.. job, "--index=b0 - b0"])["seams"].ToJsonString());
    }

    [Fact]
    public void The_counts_of_a_stack_follow_its_stages()
    {
        var nadir = new SceneCapture { Lines = 96, Samples = 128 };
        CubeFile.Write(nadir.Cube(), lab["a.nc"]);
        CubeFile.Write((nadir with { DelayS = 25, RollDeg = 0.9, Seed = 1 }).Cube(), lab["b.nc"]);
        CommandLine.Json("stack", lab["a.nc"], lab["b.nc"], "-o", lab["whole"]);
        CommandLine.Json("stack", lab["a.nc"], lab["b.nc"], "-o", lab["part"], "--crop=6:96,0:128", "--bin-lines=3");

        using var whole = H5File.OpenRead(lab["whole/a-stack.nc"]);
        using var part = H5File.OpenRead(lab["part/a-stack.nc"]);
        byte[][] middleLines =
            [.. whole.Dataset("stack/count").Read<byte[]>().Chunk(128).Skip(6).Where((_, line) => line % 3 == 1)];
        Assert.Equal(middleLines, part.Dataset("stack/count").Read<byte[]>().Chunk(128));
    }
}
