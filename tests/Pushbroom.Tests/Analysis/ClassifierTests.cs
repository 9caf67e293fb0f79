using Pushbroom.Analysis;
using Pushbroom.Cubes;

namespace Pushbroom.Tests.Analysis;

public class ClassifierTests
{
    private static readonly ClassModel Model = Train(FieldScene.Known, mostBands: 6).Model;

    [Fact]
    public void It_finds_the_bands_that_matter_and_classifies_another_cube()
    {
        using Cube other = FieldScene.Cube(seed: 1);

        ClassMap map = Model.Apply(other);

        Assert.Equal(6, Model.UsedBands.Count);
        Assert.Subset(Model.UsedBands.ToHashSet(), new HashSet<int> { 5, 17, 30 });
        Assert.Equal(FieldScene.Truth.Numbers, map.Numbers);
        Assert.Equal([0, .. FieldScene.Numbers], map.Classes.Select(entry => entry.Number));
    }

    [Fact]
    public void Every_labelled_pixel_is_held_out_once_and_the_model_is_sparse_unasked()
    {
        TrainingResult result = Train(FieldScene.Known);

        Assert.Equal(1, result.HeldOutAccuracy);
        Assert.Equal([80, 80, 80, 80], result.Confusion.Select((row, index) => row[index]));
        Assert.InRange(result.Model.UsedBands.Count, 3, 16);
    }

    [Fact]
    public void Labels_that_mean_nothing_score_as_chance_when_held_out()
    {
        var random = new Random(0);

        TrainingResult result = Train(FieldScene.Labels((_, sample) => sample < 3 ? random.Next(1, 3) : 0));

        Assert.InRange(result.HeldOutAccuracy, 0.35, 0.63);
    }

    [Fact]
    public void The_machine_finds_the_widest_margin()
    {
        // With points at ±1 the cost is 2 (1 - w)² + w², least at w = 2/3; those at ±5 lie outside the margin.
        var machine = new LinearSvm([[-5, 1], [-1, 1], [1, 1], [5, 1]], [-1, -1, 1, 1]);

        double[] weights = machine.Fit([1, 1e-6], [0, 0]);

        Assert.Equal(2.0 / 3, weights[0], 1e-6);
        Assert.Equal(0, weights[1], 1e-6);
    }

    [Fact]
    public void Bad_and_empty_bands_are_never_used_and_missing_pixels_get_no_class()
    {
        CubeInfo info =
            FieldScene.Info with { Bands = [FieldScene.Info.Bands[0] with { IsBad = true }, .. FieldScene.Info.Bands.Skip(1)] };
        using Cube cube = FieldScene.Cube(0, info, (line, sample, band) => band < 2 || (line, sample) == (3, 3));

        TrainingResult result = Classifier.Train(cube, FieldScene.Known, new TrainingOptions { MostBands = 40 });

        ClassMap map = result.Model.Apply(cube);
        Assert.Equal(Enumerable.Range(2, 38), result.Model.UsedBands);
        Assert.Equal((0, 1, 239), (map[3, 3], map.Count(0), map.Count(3)));
        Assert.Contains(result.Warnings, warning => warning.Contains("missing values", StringComparison.Ordinal));
    }

    [Fact]
    public void A_class_of_one_pixel_is_learnt_with_a_warning()
    {
        TrainingResult result = Train(FieldScene.Labels((line, sample) => line < 10 ? 1 : (line, sample) == (15, 12) ? 2 : 0));

        Assert.Equal(2, result.Model.Classes.Count);
        Assert.Contains(result.Warnings, warning => warning.StartsWith("Class 2 has only 1", StringComparison.Ordinal));
    }

    [Fact]
    public void The_stage_streams_one_band_of_class_numbers()
    {
        using Cube classes = FieldScene.Cube(seed: 2).Then(new Classify(Model));

        Assert.Equal(FieldScene.Truth.Numbers.ToArray().Select(number => (float)number), classes.ToArray().Cast<float>());
        Assert.StartsWith("classify", classes.Info.History[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void A_model_refuses_other_bands_and_another_quantity()
    {
        CubeInfo info = FieldScene.Info;

        AssertRefused("39 bands", () => Model.Apply(FieldScene.Cube(0, info.WithBands([.. info.Bands.Skip(1)]))));
        AssertRefused("other bands", () => Model.Apply(
            FieldScene.Cube(
                0, info.WithBands([.. info.Bands.Select(band => band with { WavelengthNm = band.WavelengthNm + 1 })]))));
        AssertRefused("bad bands", () => Model.Apply(
            FieldScene.Cube(0, info.WithBands([.. info.Bands.Select((band, index) => band with { IsBad = index == 17 })]))));
        AssertRefused("holds counts, but the model was trained on radiance", () => Model.Apply(
            FieldScene.Cube(0, info with { Quantity = Quantity.Counts })));
        Assert.Single(Model.Apply(FieldScene.Cube(0, info with { Quantity = Quantity.Unknown })).Warnings);
    }

    [Fact]
    public void Labels_that_cannot_be_learnt_are_refused_with_the_cause()
    {
        AssertRefused("24 lines x 40 samples, but the cube has 40 x 24", () => Train(new ClassMap(24, 40, new ushort[960])));
        AssertRefused("0 classes", () => Train(FieldScene.Labels((_, _) => 0)));
        AssertRefused("1 class,", () => Train(FieldScene.Labels((_, _) => 4)));
        AssertRefused("960 classes", () => Train(FieldScene.Labels((line, sample) => 1 + 24 * line + sample)));
        AssertRefused("all alike", () => Classifier.Train(TestCubes.From(FieldScene.Info, (_, _, _) => 7), FieldScene.Known));
        Assert.Throws<OptionException>(() => Train(FieldScene.Known, mostBands: 0));
    }

    private static TrainingResult Train(ClassMap labels, int? mostBands = null)
    {
        using Cube cube = FieldScene.Cube(seed: 0);
        return Classifier.Train(cube, labels, new TrainingOptions { MostBands = mostBands });
    }

    private static void AssertRefused(string cause, Func<object> action) =>
        Assert.Contains(cause, Assert.Throws<BadFileException>(action).Message, StringComparison.Ordinal);
}
