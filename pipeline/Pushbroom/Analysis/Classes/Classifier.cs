using Pushbroom.Cubes;

namespace Pushbroom.Analysis;

/// <summary>How to train a classifier.</summary>
public sealed record TrainingOptions
{
    internal static readonly OptionKey MostBandsKey = new(
        "max_bands", "TrainingOptions.MostBands", "N", "Use at most N bands. Default: as few as fit about as well as all.")
    {
        Range = (1, CubeShape.MostBands),
    };

    /// <summary>The most bands that the whole tree may use. By default, as few as fit about as well as all.</summary>
    public int? MostBands { get; init; }

    internal void Validate() => MostBandsKey.Check(MostBands);
}

/// <summary>Trains the kind of classifier that HYPSO runs on board.</summary>
public static class Classifier
{
    internal const int Folds = 5;

    /// <summary>Learns the classes of a label image, where 0 is unlabelled. The same input always gives the same model.</summary>
    /// <exception cref="BadFileException">The labels are not of the cube's size, or hold fewer than two classes.</exception>
    public static TrainingResult Train(Cube cube, ClassMap labels, TrainingOptions? options = null)
    {
        options?.Validate();
        TrainingSet set = TrainingSet.Read(cube, labels);
        Dictionary<int, int> sizes = set.Pixels.CountBy(pixel => pixel.Label).ToDictionary();
        PixelClass[] classes = [.. labels.Classes.Where(entry => sizes.ContainsKey(entry.Number))];

        // Dealing the pixels out class by class gives each fold its share of every class. A class of one is never held out.
        LabelledPixel[] dealt = [.. set.Pixels.OrderBy(pixel => pixel.Label)];
        int FoldOf(int index) => sizes[dealt[index].Label] > 1 ? index % Folds : -1;

        // The model after the last fold's leaves nothing out.
        var models = new ClassModel[Folds + 1];
        Parallelism.For(models.Length, fold =>
        {
            var trainer = new TreeTrainer([.. dealt.Where((_, index) => FoldOf(index) != fold)], set.Bands);
            (int[] usedBands, TreeNode[] nodes) = trainer.Train(options?.MostBands);
            models[fold] = new ClassModel(TrainedInput.Of(cube.Info), classes, usedBands, nodes)
            {
                InputFiles = [.. cube.Info.InputFiles, .. labels.Info.InputFiles],
            };
        });

        int[][] confusion = Array.ConvertAll(classes, _ => new int[classes.Length]);
        foreach (int index in Enumerable.Range(0, dealt.Length).Where(index => FoldOf(index) >= 0))
        {
            Tally(models[FoldOf(index)], dealt[index], classes, confusion);
        }

        IEnumerable<Warning> scarce = classes.Where(entry => sizes[entry.Number] < Folds).Select(entry => new Warning(
            "scarce-class",
            Invariant(
                $"Class {entry.Number} has only {sizes[entry.Number]} of the pixels, too few to learn or to judge it well.")));
        Warning[] warnings =
        [
            .. cube.Info.TypedWarnings, .. labels.TypedWarnings, .. set.Warnings, .. OnboardClasses.WaterLostAsZero(labels),
            .. scarce,
        ];
        return new TrainingResult(models[Folds], dealt.Length, confusion, [.. warnings.Distinct()]);
    }

    private static void Tally(ClassModel model, LabelledPixel pixel, PixelClass[] classes, int[][] confusion)
    {
        float[] given = new float[1];
        model.Decide(pixel.Spectrum, given);
        if (Array.FindIndex(classes, entry => entry.Number == given[0]) is >= 0 and int column)
        {
            confusion[Array.FindIndex(classes, entry => entry.Number == pixel.Label)][column]++;
        }
    }
}
