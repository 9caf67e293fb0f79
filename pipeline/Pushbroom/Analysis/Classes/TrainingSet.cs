using Pushbroom.Cubes;

namespace Pushbroom.Analysis;

/// <summary>A pixel to learn from, with all the cube's bands.</summary>
internal sealed record LabelledPixel(int Label, float[] Spectrum);

/// <summary>The labelled spectra of a cube, in a shuffled but repeatable order, and the bands that are fit to use.</summary>
internal sealed record TrainingSet(LabelledPixel[] Pixels, int[] Bands, IReadOnlyList<Warning> Warnings)
{
    private const int MostPixels = 12_000;
    private const int MostBands = 1000;
    private const double MostMissingShare = 0.2;

    public static TrainingSet Read(Cube cube, ClassMap labels)
    {
        int[] classes = CheckedClasses(cube.Info, labels);
        int perClass = MostPixels / classes.Length;
        int[] places = Choose(labels, perClass);
        LabelledPixel[] pixels = ReadPixels(cube, labels, places);
        new Random(1).Shuffle(pixels);

        int[] bands = FitBands(cube.Info, pixels);
        LabelledPixel[] whole = Array.FindAll(
            pixels, pixel => Array.TrueForAll(bands, band => float.IsFinite(pixel.Spectrum[band])));
        int[] lost = [.. classes.Except(whole.Select(pixel => pixel.Label))];
        if (bands.Length == 0 || classes.Length - lost.Length < 2)
        {
            throw cube.Info.Refusal(
                "its labelled pixels are missing or all alike, so there is nothing to learn", "Label pixels that hold data.");
        }

        var warnings = new List<Warning>();
        int labelled = labels.Numbers.Length - labels.Count(0);
        if (places.Length < labelled)
        {
            warnings.Add(
                "pixels-sampled",
                Invariant($"{places.Length} of the {labelled} labelled pixels were drawn: at most {perClass} a class."));
        }

        if (whole.Length < pixels.Length)
        {
            warnings.Add(
                "labelled-pixels-missing",
                Invariant($"{pixels.Length - whole.Length} labelled pixels have missing values, and were left out."));
        }

        warnings.AddRange(lost.Select(number => new Warning(
            "class-lost", Invariant($"Class {number} has no pixel without missing values, so the model lacks it."))));
        return new TrainingSet(whole, bands, warnings);
    }

    private static int[] CheckedClasses(CubeInfo info, ClassMap labels)
    {
        if (labels.Lines != info.Shape.Lines || labels.Samples != info.Shape.Samples)
        {
            throw labels.Info.Refusal(
                Invariant($"the labels have the wrong size: {labels.Lines} lines x {labels.Samples} samples, ")
                    + Invariant($"but the cube has {info.Shape.Lines} x {info.Shape.Samples}"),
                "Give a label image with one pixel for each of the cube's.");
        }

        if (info.Shape.Bands > MostBands)
        {
            throw info.Refusal(
                Invariant($"its {info.Shape.Bands} bands are past the limit of {MostBands} for training"),
                "Bin the bands first.");
        }

        int[] classes = [.. labels.Classes.Select(entry => entry.Number).Where(number => number > 0 && labels.Count(number) > 0)];
        string noun = classes.Length == 1 ? "class" : "classes";
        return classes.Length is >= 2 and <= ClassModel.MostClasses ? classes : throw labels.Info.Refusal(
            Invariant($"it labels {classes.Length} {noun}, but training takes from 2 to {ClassModel.MostClasses}"),
            "Number the classes from 1; 0 is unlabelled.");
    }

    /// <summary>The rising indices of an even random draw from each class (selection sampling).</summary>
    private static int[] Choose(ClassMap labels, int mostPerClass)
    {
        int[] left = [.. Enumerable.Range(0, labels.Classes[^1].Number + 1).Select(labels.Count)];
        int[] wanted = Array.ConvertAll(left, count => Math.Min(count, mostPerClass));
        var random = new Random(0);
        var places = new List<int>();
        for (int place = 0; place < labels.Numbers.Length; place++)
        {
            int number = labels.Numbers[place];
            if (number > 0 && random.Next(left[number]--) < wanted[number])
            {
                wanted[number]--;
                places.Add(place);
            }
        }

        return [.. places];
    }

    private static LabelledPixel[] ReadPixels(Cube cube, ClassMap labels, int[] places)
    {
        int FirstFrom(int line) => Array.BinarySearch(places, line * labels.Samples) is var found && found >= 0 ? found : ~found;

        var pixels = new LabelledPixel[places.Length];
        BlockRunner.ForEachBlock(cube.Info.Shape, (firstLine, lines) =>
        {
            (int first, int end) = (FirstFrom(firstLine), FirstFrom(firstLine + lines));
            using LineBlock? block = first < end ? cube.ReadLines(firstLine, lines) : null;
            for (int i = first; i < end; i++)
            {
                (int line, int sample) = Math.DivRem(places[i], labels.Samples);
                pixels[i] = new LabelledPixel(labels[line, sample], block!.Pixel(line - firstLine, sample).ToArray());
            }
        });
        return pixels;
    }

    /// <summary>The bands that are not bad, not constant, and seldom missing from pixels that have any data.</summary>
    private static int[] FitBands(CubeInfo info, LabelledPixel[] pixels)
    {
        int withData = pixels.Count(pixel => Array.Exists(pixel.Spectrum, float.IsFinite));
        return [.. Enumerable.Range(0, info.Shape.Bands).Where(band =>
        {
            float[] values = [.. pixels.Select(pixel => pixel.Spectrum[band]).Where(float.IsFinite)];
            return !info.Bands[band].IsBad && values.Length > (1 - MostMissingShare) * withData && values.Min() < values.Max();
        })];
    }
}
