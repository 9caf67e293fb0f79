using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.NetCdf;
using Pushbroom.Mapping;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Formats;

/// <summary>Labels stay labels, and each quantity keeps its name, through every format and command.</summary>
public sealed class LabelAndQuantityTests : IDisposable
{
    private const int Side = 24;
    private static readonly string[] Names = ["Unclassified", "open water", "Unused", "Unused", "Unused", "blå is"];

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Names_colours_and_place_last_through_every_format()
    {
        string path = Labels("a", 500000, (line, _) => line % 2 == 0 ? 1 : 5);
        ClassMap first = ClassMapFile.Read(path);
        foreach (string name in (string[])["b.nc", "c.tif", "d.hdr"])
        {
            using Cube cube = CubeFile.Open(path);
            CubeFile.Write(cube, path = folder[name]);
            ClassMap map = ClassMapFile.Read(path);
            Assert.Equal(first.Classes, map.Classes);
            Assert.Equal(first.Info.Geolocation.PixelToGround(3, 4), map.Info.Geolocation.PixelToGround(3, 4));
        }

        JsonNode band = Gdal.Info(folder["c.tif"])["bands"][0];
        Assert.Equal(Names, band["categories"].AsArray().Select(name => (string)name));
        Assert.Equal([200, 220, 255, 255], band["colorTable"]["entries"][5].AsArray().Select(level => (int)level));
    }

    [Fact]
    public void A_palette_that_gdal_wrote_makes_labels()
    {
        Gdal.Run("gdal_translate", "", "-q", Path.ChangeExtension(Labels("a", 500000, (_, _) => 5), ".img"), folder["a.tif"]);
        PixelClass ice = ClassMapFile.Read(folder["a.tif"]).Classes[^1];
        Assert.Equal((5, "blå is", "#c8dcff"), (ice.Number, ice.Name, ice.HexColour));
    }

    [Theory]
    [InlineData("20")]
    [InlineData("100")]
    public void A_map_of_classes_has_no_others_even_where_two_overlap(string resolutionM)
    {
        string[] inputs =
            [Labels("a", 500000, (line, sample) => (line + sample) % 3 == 0 ? 1 : 5), Labels("b", 500310, (_, _) => 1)];
        CommandLine.Json(["mosaic", .. inputs, "--resolution", resolutionM, "-o", folder["map.tif"]]);
        Assert.Equal<byte>([1, 5], Gdal.Bytes(folder["map.tif"]).Where(value => value != 255).Distinct().Order());
        Assert.Equal(Names, Gdal.Info(folder["map.tif"])["bands"][0]["categories"].AsArray().Select(name => (string)name));
    }

    [Fact]
    public void A_bin_takes_its_commonest_class_and_labels_are_not_stacked()
    {
        using Cube cube = CubeFile.Open(Labels("a", 500000, (line, sample) => line % 3 == 0 ? 1 : sample < 3 ? 0 : 5));
        float[,,] binned = cube.Then(new Bin(3, 3)).ToArray();
        Assert.Equal((1, 5), (binned[0, 0, 0], binned[0, 1, 0]));
        Assert.Contains("holds classes", Assert.Throws<BadFileException>(() => Stacking.Combine(cube, [cube])).Cause);
    }

    [Fact]
    public void Classes_have_no_snr_gain_or_sharpness()
    {
        using Cube cube = CubeFile.Open(Labels("a", 500000, (line, sample) => (line + sample) % 3 == 0 ? 1 : 5));
        var whole = new Region(0, Side, 0, Side);
        var regions = new GainOptions { BaselineRegion = whole, CandidateRegion = whole };
        Assert.Contains("holds classes", Assert.Throws<BadFileException>(() => Snr.Measure(cube)).Cause);
        Assert.Contains("holds classes", Assert.Throws<BadFileException>(() => Gain.Measure(cube, cube, regions)).Cause);
        Assert.Contains("holds classes", Assert.Throws<BadFileException>(() => Sharpness.Measure(cube)).Cause);
    }

    [Fact]
    public void The_names_beside_a_map_of_classes_come_and_go_with_it()
    {
        string[] process = ["process", Labels("a", 500000, (_, _) => 5), "-o", folder["out"]];
        CommandLine.Json([.. process, "--map"]);
        Assert.True(File.Exists(folder["out/a-map.tif.aux.xml"]));
        CommandLine.Json(process);
        Assert.Empty(Directory.GetFiles(folder["out"], "a-map*"));
    }

    [Fact]
    public void A_model_of_the_first_release_gets_the_stored_values_that_it_was_trained_on()
    {
        File.Copy(Repository.TestData("analysis/shore.img"), folder["packed.img"]);
        folder.Write(
            "packed.hdr", File.ReadAllText(Repository.TestData("analysis/shore.hdr")) + "\ndata gain values = {0.125}\n");
        using Cube stored = CubeFile.Open(Repository.TestData("analysis/shore.hdr"));
        using Cube packed = CubeFile.Open(folder["packed.hdr"]);
        ClassModel model = Classifier.Train(stored, ClassMapFile.Read(Repository.TestData("analysis/shore-labels.hdr"))).Model;
        ClassModelFile.Write(model, folder["model.json"]);
        JsonObject json = JsonNode.Parse(File.ReadAllText(folder["model.json"])).AsObject();
        Assert.True(json.Remove("values"));
        ClassModel old = ClassModelFile.Read(folder.Write("old.json", json.ToJsonString()));
        Assert.Equal(model.Apply(stored).Numbers, old.Apply(packed).Numbers);
    }

    [Theory]
    [InlineData("AV320250308t200738_rdn", "", "Lt")]
    [InlineData("scene", "data units = uW/cm2/nm/sr", "Lt")]
    [InlineData("scene_rfl", "", "rhos")]
    [InlineData("scene", "reflectance scale factor = 10000", "rhos")]
    [InlineData("scene", "description = {TOA reflectance}", "rhot")]
    [InlineData("scene_Rrs", "", "Rrs")]
    [InlineData("scene_rfl_uncert", "", "dn")]
    public void A_quantity_keeps_its_name(string name, string fields, string variable)
    {
        string path = EnviSample.Write(folder, fields, name);
        foreach (string copy in (string[])["a.tif", "b.hdr", "c.nc", "d.nc"])
        {
            using Cube cube = CubeFile.Open(path);
            Assert.Equal(variable, ProductLayout.CubeName(cube.Info));
            CubeFile.Write(cube, path = folder[copy]);
        }
    }

    [Fact]
    public void Mapping_an_empty_band_is_told_of()
    {
        folder.Write("a.img", [.. Enumerable.Range(0, Side * Side).SelectMany(_ => (byte[])[7, 255])]);
        string path = folder.Write("a.hdr", Header(500000, bands: 2) + "data ignore value = 255\n");
        JsonNode result = CommandLine.Json("mosaic", path, "--bands", "1", "-o", folder["map.tif"]);
        Assert.Contains("empty-band-mapped", result["warning_kinds"].AsArray().Select(kind => (string)kind));
    }

    private static string Header(int eastM, int bands) =>
        $"ENVI\nsamples = {Side}\nlines = {Side}\nbands = {bands}\ndata type = 1\ninterleave = bip\n"
        + $"map info = {{UTM, 1, 1, {eastM}, 6000000, 30, 30, 33, North, WGS-84}}\n";

    private string Labels(string name, int eastM, Func<int, int, int> classAt)
    {
        folder.Write(
            $"{name}.img", [.. Enumerable.Range(0, Side * Side).Select(pixel => (byte)classAt(pixel / Side, pixel % Side))]);
        return folder.Write($"{name}.hdr", Header(eastM, bands: 1) + $$"""
            file type = ENVI Classification
            classes = 6
            class names = {{{string.Join(", ", Names)}}}
            class lookup = {0,0,0, 0,60,200, 0,0,0, 0,0,0, 0,0,0, 200,220,255}

            """);
    }
}
