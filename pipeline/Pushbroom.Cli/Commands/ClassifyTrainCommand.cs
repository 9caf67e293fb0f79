using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats;

namespace Pushbroom.Cli.Commands;

internal sealed class ClassifyTrainCommand()
    : CliCommand("classify train", "Learn classes from labels, and report held-out accuracy.")
{
    protected override Func<Terminal, int> Define(Syntax syntax)
    {
        Func<string> input = syntax.Argument("INPUT", InputFlags.InputHelp);
        Func<string> labelsPath = syntax.RequiredText(
            "--labels", "FILE",
            "Polygons or points in GeoJSON or a Shapefile; or an image of class numbers, in which 0 is unlabelled.");
        syntax.Declare(DrawnLabels.FieldKey);
        Func<string> output = syntax.RequiredText("--output", "MODEL.json", "The model to write.");
        Func<int?> mostBands = syntax.Declare(TrainingOptions.MostBandsKey, syntax.Values.Integer);
        var reading = new InputFlags(syntax);
        return terminal =>
        {
            var options = new TrainingOptions { MostBands = mostBands() };
            options.Validate();
            using Cube cube = reading.OpenCalibrated(input()).WithoutPlaceWarning();
            ClassMap labels = VectorFile.Recognises(labelsPath())
                ? DrawnLabels.Read(labelsPath(), cube.Info, syntax.Values.Text(DrawnLabels.FieldKey))
                : DrawnLabels.Onto(LabelFiles.ReadForTraining(labelsPath()), cube.Info);
            OutputFile.ThrowIfInput(output(), [.. cube.Info.InputFiles, .. labels.Info.InputFiles]);
            TrainingResult result = Classifier.Train(cube, labels, options);
            ClassModelFile.Write(result.Model, output());
            terminal.Warn(result.TypedWarnings);
            return terminal.Result(ToJson(result, output()), Headline(result, output()), Confusion(result));
        };
    }

    private static JsonObject ToJson(TrainingResult result, string output) => new JsonObject
    {
        ["output"] = output,
        ["pixels"] = result.Pixels,
        ["held_out_accuracy"] = Json.Number(result.HeldOutAccuracy),
        ["classes"] = Json.Array(result.Model.Classes, ClassModelFile.Describe),
        ["confusion_matrix"] = Json.Array(result.Confusion, row => Json.Array(row, count => count)),
        ["used_bands"] = Json.Array(result.Model.UsedBands, band => band),
    }.WithWarnings(result.TypedWarnings);

    private static string[][] Headline(TrainingResult result, string output)
    {
        IReadOnlyList<int> used = result.Model.UsedBands;
        string method = Invariant($"{Classifier.Folds}-fold, {result.Pixels} labelled pixels");
        return
        [
            ["Held-out accuracy", $"{Percent(result.HeldOutAccuracy)} ({method})"],
            ["Bands", Invariant($"{used.Count} of {result.Model.Input.Bands}: {string.Join(' ', used)}")],
            ["Wrote", output],
        ];
    }

    private static IEnumerable<string[]> Confusion(TrainingResult result)
    {
        IReadOnlyList<PixelClass> classes = result.Model.Classes;
        yield return ["true", "taken for:", .. classes.Select(entry => Invariant($"{entry.Number}")), "right"];
        foreach ((int index, IReadOnlyList<int> row) in result.Confusion.Index())
        {
            IEnumerable<string> counts = row.Select(count => Invariant($"{count}"));
            string right = Percent((double)row[index] / row.Sum());
            yield return [Invariant($"{classes[index].Number}"), classes[index].Name, .. counts, right];
        }
    }

    private static string Percent(double share) => double.IsNaN(share) ? "-" : Invariant($"{100 * share:F1}%");
}
