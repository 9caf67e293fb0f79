using System.Globalization;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Puts labels that were drawn on a map onto the pixels of a cube.</summary>
public static class DrawnLabels
{
    internal static readonly OptionKey FieldKey = new(
        "label_field", "field", "NAME", "The attribute that holds a drawn label's class. Default: class, or the like.");

    private static readonly string[] UsualFields = ["class", "class_name", "classname", "label", "cover", "type", "name", "id"];

    /// <summary>
    /// Reads GeoJSON or a Shapefile. The attribute <paramref name="field"/> holds class numbers from 1, or names, which are
    /// numbered in the order in which they first appear. A pixel that two classes claim is left unlabelled.
    /// </summary>
    /// <exception cref="BadFileException">The labels have no classes or miss the cube, or the cube has no places.</exception>
    public static ClassMap Read(string path, CubeInfo cube, string? field = null)
    {
        IReadOnlyList<VectorFeature> features = VectorFile.Read(path);
        string key = ChooseField(path, features, field);
        VectorFeature[] labelled = [.. features.Where(feature => feature.Attribute(key) is not null)];
        Dictionary<string, PixelClass> classes =
            Number(path, [.. labelled.Select(feature => feature.Attribute(key)!).Distinct()]);
        var info = new CubeInfo(path, cube.Shape with { Bands = 1 }) { InputFiles = [.. VectorFile.FilesOf(path)] };
        ushort[] numbers = ClassMap.Allocate(info);
        var finder = new PixelFinder(cube);
        var disputed = new HashSet<int>();
        int used = 0;
        foreach (VectorFeature feature in labelled)
        {
            PixelSet[] parts = [.. feature.Points.Select(point => finder.Around(point, side: 1))
                .Append(finder.Within(feature.Polygons)).OfType<PixelSet>()];
            used += Math.Min(1, parts.Length);
            ushort number = (ushort)classes[feature.Attribute(key)!].Number;
            Array.ForEach(parts, pixels => Paint(pixels, number, numbers, cube.Shape.Samples, disputed));
        }

        if (used == 0)
        {
            throw new BadFileException(
                path, $"none of its points and polygons lies on a pixel of {cube.Name}", "Check that both show the same ground.");
        }

        foreach (int pixel in disputed)
        {
            numbers[pixel] = 0;
        }

        info = info with { TypedWarnings = [.. Warnings(features.Count - used, disputed.Count)] };
        return new ClassMap(info, numbers, classes.Values);
    }

    /// <summary>
    /// Gives each pixel of a cube the label under its centre in a georeferenced image. Labels that have the cube's size, or that
    /// lie on no map, are returned as they are.
    /// </summary>
    public static ClassMap Onto(ClassMap labels, CubeInfo cube)
    {
        if ((labels.Lines, labels.Samples) == (cube.Shape.Lines, cube.Shape.Samples)
            || MapGeolocation.Within(labels.Info.Geolocation) is not { } map || cube.Geolocation is not { } geolocation)
        {
            return labels;
        }

        var info = new CubeInfo(labels.Info.Source, cube.Shape with { Bands = 1 })
        {
            InputFiles = labels.Info.InputFiles,
            TypedWarnings = labels.TypedWarnings,
        };
        ushort[] numbers = ClassMap.Allocate(info);
        Parallelism.For(cube.Shape.Lines, line =>
        {
            var located = new NavigationLine(cube.Shape.Samples);
            geolocation.Locate(line, located);
            for (int sample = 0; sample < cube.Shape.Samples; sample++)
            {
                var place = new GeodeticPoint(located.LatitudeDeg[sample], located.LongitudeDeg[sample]);
                if (map.GroundToPixel(place) is { } pixel)
                {
                    numbers[line * cube.Shape.Samples + sample] = (ushort)labels[
                        Math.Min((int)(pixel.Line + 0.5), map.Lines - 1), Math.Min((int)(pixel.Sample + 0.5), map.Samples - 1)];
                }
            }
        });
        return new ClassMap(info, numbers, labels.Classes);
    }

    private static string ChooseField(string path, IReadOnlyList<VectorFeature> features, string? wanted)
    {
        string[] present =
            [.. features.SelectMany(feature => feature.Attributes.Keys).Distinct(StringComparer.OrdinalIgnoreCase)];
        string[] candidates = wanted is not null ? [wanted] : present.Length == 1 ? present : UsualFields;
        return Array.Find(candidates, name => present.Contains(name, StringComparer.OrdinalIgnoreCase))
            ?? throw new BadFileException(
                path,
                wanted is null ? "it is not clear which attribute holds the class" : $"it has no attribute '{wanted}'",
                present.Length == 0
                    ? "Give each feature an attribute named class."
                    : $"Name one of {string.Join(", ", present.Take(20))} with {FieldKey}.");
    }

    private static Dictionary<string, PixelClass> Number(string path, string[] labels)
    {
        static int? AsNumber(string label) =>
            double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && number is >= 1 and <= PixelClass.HighestNumber && double.IsInteger(number) ? (int)number : null;

        if (labels.Length > ClassModel.MostClasses)
        {
            throw new BadFileException(
                path,
                Invariant($"it labels {labels.Length} classes, but training takes at most {ClassModel.MostClasses}"),
                $"Name the attribute that holds the class with {FieldKey}.");
        }

        bool areNumbers = Array.TrueForAll(labels, label => AsNumber(label) is not null);
        return labels.Index().ToDictionary(label => label.Item, label => areNumbers
            ? PixelClass.Unnamed(AsNumber(label.Item)!.Value, label.Index)
            : PixelClass.Unnamed(label.Index + 1, label.Index) with { Name = label.Item });
    }

    private static void Paint(PixelSet pixels, ushort number, ushort[] numbers, int samples, HashSet<int> disputed)
    {
        for (int line = pixels.Bounds.FirstLine; line < pixels.Bounds.EndLine; line++)
        {
            int pixel = line * samples + pixels.Bounds.FirstSample;
            foreach (bool isInside in pixels.Line(line))
            {
                if (isInside && numbers[pixel] != 0 && numbers[pixel] != number)
                {
                    disputed.Add(pixel);
                }

                numbers[pixel] = isInside ? number : numbers[pixel];
                pixel++;
            }
        }
    }

    private static IEnumerable<Warning> Warnings(int unused, int disputed)
    {
        if (unused > 0)
        {
            yield return new Warning(
                "labels-unused", Invariant($"{unused} labels were left out: they are lines, have no class, or lie on no pixel."));
        }

        if (disputed > 0)
        {
            yield return new Warning(
                "labels-overlap", Invariant($"{disputed} pixels lie in labels of several classes, and were left out."));
        }
    }
}
