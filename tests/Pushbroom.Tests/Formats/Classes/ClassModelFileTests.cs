using System.Text.RegularExpressions;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Tests.Analysis;

namespace Pushbroom.Tests.Formats;

public sealed class ClassModelFileTests : IDisposable
{
    private static readonly string Sample = Repository.TestData("formats/v1/classifier.json");
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_version_1_model_still_classifies_as_its_weights_say()
    {
        ClassModel model = ClassModelFile.Read(Sample);

        Assert.Equal([7, 2, 1, 0], model.Apply(FourPixels()).Numbers.ToArray());
        Assert.Equal(("plants", "#2ca02c"), (model.Classes[1].Name, model.Classes[1].HexColour));
    }

    [Fact]
    public void A_NUL_in_a_class_name_does_not_spoil_the_map_s_header()
    {
        string path = folder.Write("model.json", File.ReadAllText(Sample).Replace("plants", @"plants\u0000"));

        ClassMapFile.Write(ClassModelFile.Read(path).Apply(FourPixels()), folder["map.hdr"]);

        Assert.Contains("plants", ClassMapFile.Read(folder["map.hdr"]).Classes.Select(entry => entry.Name));
    }

    [Fact]
    public void A_trained_model_comes_back_bit_for_bit()
    {
        using Cube cube = FieldScene.Cube(0);
        ClassModel model = Classifier.Train(cube, FieldScene.Known).Model;

        ClassModelFile.Write(model, folder["model.json"]);

        ClassModel read = ClassModelFile.Read(folder["model.json"]);
        Assert.Equal(model.Classes, read.Classes);
        Assert.Equal(model.Nodes.SelectMany(node => node.Weights), read.Nodes.SelectMany(node => node.Weights));
        Assert.Equal(model.Nodes.Select(node => node.Split), read.Nodes.Select(node => node.Split));
    }

    [Theory]
    [InlineData("\"format_version\": 1", "\"format_version\": 2", "format version 2")]
    [InlineData("pushbroom-classifier", "pushbroom-plan", "'format'")]
    [InlineData("\"node\": 1", "\"node\": 0", "nodes[0].below.node")]
    [InlineData("\"class\": 7", "\"class\": 8", "tree")]
    [InlineData("[0, 2]", "[0, 3]", "used_bands[1]")]
    [InlineData("[1, 0]", "[1e99, 0]", "nodes[0].weights[0]")]
    [InlineData("plants", "\\ud800", "Unicode")]
    [InlineData("\"nodes\":", "\"nodes\"", "line 16")]
    public void A_damaged_model_is_refused_with_the_cause(string whole, string damaged, string cause)
    {
        string path = folder.Write("model.json", File.ReadAllText(Sample).Replace(whole, damaged, StringComparison.Ordinal));

        Assert.Contains(
            cause, Assert.Throws<BadFileException>(() => ClassModelFile.Read(path)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_mutated_model_is_refused_or_can_be_applied()
    {
        string text = File.ReadAllText(Sample);
        MatchCollection tokens = Regex.Matches(text, """\[[^\[{]*?\]|"[^"]*"|-?\d+|null|\S""");
        string[] strays =
            ["", "null", "0", "-1", "1", "2", "0.5", "1e400", "99999999999", "[]", "{}", "\"\"", "true", "[null]", "\"#\""];
        var random = new Random(0);
        int applied = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            Match token = tokens[random.Next(tokens.Count)];
            string stray = trial % 5 == 0 ? $"{(char)random.Next(256)}" : strays[random.Next(strays.Length)];
            string rest = trial % 50 == 0 ? "" : text[(token.Index + token.Length)..];
            string path = folder.Write("model.json", text[..token.Index] + stray + rest);
            Exception error = Record.Exception(() => ClassModelFile.Read(path).Apply(FourPixels()));
            Assert.True(error is null or BadFileException, error?.ToString());
            applied += error is null ? 1 : 0;
        }

        Assert.InRange(applied, 10, 500);
    }

    private static Cube FourPixels() => Cube.FromValues(
        TestCubes.Info(1, 4, 3) with { Quantity = Quantity.Radiance },
        [200, 0, 0, 10, float.NaN, 50, 50, 0, 10, 10, 0, float.NaN]);
}
