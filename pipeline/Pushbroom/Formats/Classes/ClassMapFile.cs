using System.Drawing;
using Pushbroom.Analysis;
using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>Reads and writes class maps as ENVI classifications, with their names and colours.</summary>
public static class ClassMapFile
{
    private const string NamesKey = "class names";
    private const string ColoursKey = "class lookup";

    // ENVI lists every number up to the highest, so the gaps need a name.
    private const string GapName = "Unused";

    private static readonly string[] PlaceKeys =
        [MapInfo.Key, "coordinate system string", "projection info", "geo points", "pixel size", "x start", "y start"];

    /// <summary>Reads an ENVI classification, or any cube of one band of whole numbers. No-data is 0.</summary>
    /// <exception cref="BadFileException">It has several bands, or values that are not class numbers.</exception>
    public static ClassMap Read(string path)
    {
        if (Path.GetExtension(path).ToLowerInvariant() is ".png" && File.Exists(path))
        {
            throw new BadFileException(path, "labels are not read from pictures", "Convert it with 'gdal_translate -of ENVI'.");
        }

        using Cube cube = CubeFile.Open(path).WithoutPlaceWarning();
        CubeInfo info = cube.Info;
        return info.Shape.Bands == 1
            ? ClassMap.Collect(cube, Legend(info.HeaderFields), info.Shape)
            : throw info.Refusal(
                Invariant($"it has {info.Shape.Bands} bands, but labels have one"), "Give an image of class numbers.");
    }

    /// <summary>Writes a header and its <c>.img</c>, with the pixels' places if they are known, and returns the files.</summary>
    public static IReadOnlyList<string> Write(ClassMap map, string headerPath)
    {
        var fields = map.Info.HeaderFields.Where(field => PlaceKeys.Contains(field.Key)).ToDictionary();
        Dictionary<int, PixelClass> known = map.Classes.ToDictionary(entry => entry.Number);
        PixelClass gap = PixelClass.Unclassified with { Name = GapName };
        PixelClass[] all =
            [.. Enumerable.Range(0, map.Classes[^1].Number + 1).Select(number => known.GetValueOrDefault(number, gap))];
        fields["file type"] = "ENVI Classification";
        fields["classes"] = Invariant($"{all.Length}");
        fields[NamesKey] = EnviHeader.List(all.Select(entry => entry.Name.Replace('"', '\'')));
        fields[ColoursKey] = EnviHeader.List(all.SelectMany(entry => (double[])[entry.Colour.R, entry.Colour.G, entry.Colour.B]));

        bool fitsBytes = all.Length <= 256;
        CubeInfo info = map.Info with
        {
            HeaderFields = fields,
            Bands = [new Band { Name = "class" }],
            Encoding = new ValueEncoding(fitsBytes ? StoredType.UInt8 : StoredType.UInt16),
        };
        IValueStore store = fitsBytes
            ? new MemoryStore<byte>(info.Shape, AsBytes(map.Numbers))
            : new MemoryStore<ushort>(info.Shape, map.Numbers.ToArray());
        using var cube = new StoredCube(info, store);
        return EnviWriter.Write(cube, headerPath);
    }

    private static byte[] AsBytes(ReadOnlySpan<ushort> numbers)
    {
        byte[] bytes = new byte[numbers.Length];
        System.Numerics.Tensors.TensorPrimitives.ConvertTruncating<ushort, byte>(numbers, bytes);
        return bytes;
    }

    /// <summary>Whatever the header's lists give. A short or damaged list costs only names or colours.</summary>
    private static IEnumerable<PixelClass> Legend(IReadOnlyDictionary<string, string> fields)
    {
        string[] names = EnviHeader.Items(fields.GetValueOrDefault(NamesKey, ""));
        string[] levels = EnviHeader.Items(fields.GetValueOrDefault(ColoursKey, ""));
        int? Level(int index) =>
            NumberText.TryParse(levels.ElementAtOrDefault(index) ?? "", out double level) && level is >= 0 and <= 255
                ? (int)level
                : null;

        int count = Math.Min(Math.Max(names.Length, levels.Length / 3), PixelClass.HighestNumber + 1);
        foreach (int number in Enumerable.Range(0, count).Where(number => names.ElementAtOrDefault(number) != GapName))
        {
            PixelClass plain = number == 0 ? PixelClass.Unclassified : PixelClass.Unnamed(number, number - 1);
            yield return plain with
            {
                Name = names.ElementAtOrDefault(number) is [_, ..] name ? name : plain.Name,
                Colour = (Level(3 * number), Level(3 * number + 1), Level(3 * number + 2)) is (int red, int green, int blue)
                    ? Color.FromArgb(red, green, blue)
                    : plain.Colour,
            };
        }
    }
}
