using System.Globalization;
using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Formats;

/// <summary>Reads and writes a classifier as JSON.</summary>
public static class ClassModelFile
{
    private const string Format = "pushbroom-classifier";
    private const int FormatVersion = 1;
    private const int MostMegabytes = 16;

    /// <summary>Reads a model.</summary>
    /// <exception cref="BadFileException">The file is damaged, is no model, or is of a newer format.</exception>
    public static ClassModel Read(string path)
    {
        const string Remedy = "Give a model that 'classify train' wrote, or train it again.";
        var root = JsonSource.Parse(TextFile.Read(path, MostMegabytes), path, Remedy);
        if (root.Find("format")?.Text() != Format)
        {
            throw root.Fault($"is not a classifier, since its 'format' is not '{Format}'");
        }

        if (Integer(root["format_version"], 1, int.MaxValue) is > FormatVersion and int version)
        {
            throw BadFileException.NewerFormat(path, version, FormatVersion);
        }

        TrainedInput input = ReadInput(root);
        PixelClass[] classes =
            [.. Items(root["classes"], 2, ClassModel.MostClasses).Select(ReadClass).OrderBy(entry => entry.Number)];
        int[] used = [.. Items(root["used_bands"], 1, input.Bands).Select(band => Integer(band, 0, input.Bands - 1))];
        if (!used.SequenceEqual(used.Distinct().Order()))
        {
            throw root["used_bands"].Fault("does not rise");
        }

        return new ClassModel(input, classes, used, ReadTree(root["nodes"], classes, used.Length)) { InputFiles = [path] };
    }

    /// <summary>Writes a model. Reading it back gives the same classes for every pixel.</summary>
    public static void Write(ClassModel model, string path)
    {
        TrainedInput input = model.Input;
        var json = new JsonObject
        {
            ["format"] = Format,
            ["format_version"] = FormatVersion,
            ["software"] = $"Pushbroom {ProductVersion.Text}",
            ["classes"] = Json.Array(model.Classes, Describe),
            ["bands"] = input.Bands,
            ["wavelengths_nm"] = input.WavelengthsNm is { } centresNm ? Json.Numbers(centresNm) : null,
            ["quantity"] = TrainedInput.NameOf(input.Quantity),
            ["units"] = input.Units,
            ["values"] = input.IsOfStoredValues ? "stored" : "physical",
            ["exposure_ms"] = Json.Number(input.ExposureMs),
            ["used_bands"] = Json.Array(model.UsedBands, band => band),
            ["nodes"] = Json.Array(model.Nodes, node => new JsonObject
            {
                ["weights"] = Json.Array(node.Weights, weight => weight),
                ["bias"] = node.Split.Bias,
                ["above"] = Child(node.Split.Above),
                ["below"] = Child(node.Split.Below),
            }),
        };
        OutputFile.WriteText(path, Json.Format(json), model.InputFiles);
    }

    internal static JsonObject Describe(PixelClass entry) =>
        new() { ["number"] = entry.Number, ["name"] = entry.Name, ["colour"] = entry.HexColour };

    private static JsonObject Child(int child) => new() { [child > 0 ? "node" : "class"] = Math.Abs(child) };

    private static TrainedInput ReadInput(JsonSource root)
    {
        int bands = Integer(root["bands"], 1, CubeShape.MostBands);
        string name = root["quantity"].Text();
        Quantity quantity = Array.Find(Enum.GetValues<Quantity>(), known => TrainedInput.NameOf(known) == name);
        return new TrainedInput(
            bands,
            root.Find("wavelengths_nm") is { } centres ? Items(centres, bands, bands).ConvertAll(item => item.Number()) : null,
            TrainedInput.NameOf(quantity) == name ? quantity : throw root["quantity"].Fault("is not a known quantity"),
            root.Find("units")?.Text(),
            root.Find("exposure_ms")?.Number())
        {
            IsOfStoredValues = root.Find("values")?.Text() != "physical",
        };
    }

    private static PixelClass ReadClass(JsonSource item, int rank)
    {
        PixelClass plain = PixelClass.Unnamed(Integer(item["number"], 1, PixelClass.HighestNumber), rank);
        return (item.Find("colour")?.Text() ?? plain.HexColour) is ['#', .. { Length: 6 } digits]
            && int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int rgb)
                ? plain with { Name = item.Find("name")?.Text() ?? plain.Name, Colour = PixelClass.Rgb(rgb) }
                : throw item["colour"].Fault("is not of the form #1f77b4");
    }

    private static TreeNode[] ReadTree(JsonSource list, PixelClass[] classes, int usedBands)
    {
        int count = classes.Length - 1;
        TreeNode[] nodes = [.. Items(list, count, count).Select((item, index) => ReadNode(item, index, usedBands))];
        IEnumerable<int> reached = nodes.SelectMany(node => (int[])[node.Split.Above, node.Split.Below]);
        IEnumerable<int> expected = classes.Select(entry => -entry.Number).Distinct().Concat(Enumerable.Range(1, count - 1));
        return reached.Order().SequenceEqual(expected.Order())
            ? nodes
            : throw list.Fault("is not a tree that leads to each node and each class once");
    }

    private static TreeNode ReadNode(JsonSource item, int index, int usedBands)
    {
        // Children come after their parent, so no walk can go round in a circle.
        int ReadChild(JsonSource child) => child.Find("node") is { } node
            ? Integer(node, index + 1, ClassModel.MostClasses)
            : -Integer(child["class"], 1, PixelClass.HighestNumber);

        var split = new LinearSplit(Single(item["bias"]), ReadChild(item["above"]), ReadChild(item["below"]));
        return new TreeNode([.. Items(item["weights"], usedBands, usedBands).Select(Single)], split);
    }

    private static List<JsonSource> Items(JsonSource list, int fewest, int most)
    {
        int count = list.IsList ? list.Value.GetArrayLength() : -1;
        string wanted = fewest == most ? Invariant($"{most}") : Invariant($"{fewest} to {most}");
        return count >= fewest && count <= most
            ? list.Items(item => item)
            : throw list.Fault($"is not a list of {wanted} entries");
    }

    private static float Single(JsonSource item) =>
        (float)item.Number() is var value && float.IsFinite(value) ? value : throw item.Fault("is too large");

    private static int Integer(JsonSource item, int least, int most) =>
        item.Integer() is var value && value >= least && value <= most
            ? value
            : throw item.Fault(Invariant($"is {value}, but must be from {least} to {most}"));
}
