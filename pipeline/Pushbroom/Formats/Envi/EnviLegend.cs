using System.Drawing;
using Pushbroom.Analysis;
using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>The names and colours of classes, as the keys of an ENVI classification.</summary>
internal static class EnviLegend
{
    private const string TypeKey = "file type";
    private const string CountKey = "classes";
    private const string NamesKey = "class names";
    private const string ColoursKey = "class lookup";

    // ENVI lists every number up to the highest, so the gaps need a name.
    private const string GapName = "Unused";

    /// <summary>
    /// Moves a classification's keys from the header into the description. Any other cube is returned as it is.
    /// </summary>
    public static CubeInfo Take(EnviHeader header, CubeInfo info)
    {
        bool isClassification = TextColumn.KeyOf(header.Text(TypeKey) ?? "") == "enviclassification"
            || (info.Shape.Bands == 1 && (header.Fields.ContainsKey(NamesKey) || header.Fields.ContainsKey(ColoursKey)));
        if (!isClassification)
        {
            return info;
        }

        // A short or damaged list costs only names or colours.
        string[] names = EnviHeader.Items(header.Fields.GetValueOrDefault(NamesKey, ""));
        Color?[] colours = [.. EnviHeader.Items(header.Fields.GetValueOrDefault(ColoursKey, "")).Select(Level).Chunk(3)
            .Select(levels => levels is [int red, int green, int blue] ? Color.FromArgb(red, green, blue) : (Color?)null)];
        Array.ForEach([TypeKey, CountKey, NamesKey, ColoursKey], key => header.Fields.Remove(key));
        return info.AsLabels(Of(names, colours));
    }

    /// <summary>The classes from 0 up that have a name or a colour.</summary>
    public static PixelClass[] Of(IReadOnlyList<string> names, IReadOnlyList<Color?> colours) => [..
        from number in Enumerable.Range(0, Math.Min(Math.Max(names.Count, colours.Count), PixelClass.HighestNumber + 1))
        let name = names.ElementAtOrDefault(number)
        where name != GapName
        let plain = PixelClass.Plain(number)
        let colour = colours.ElementAtOrDefault(number) ?? plain.Colour
        select new PixelClass(number, name is [_, ..] ? name : plain.Name, colour)];

    /// <summary>Every class from 0 to the highest.</summary>
    public static PixelClass[] WithoutGaps(IReadOnlyList<PixelClass> legend)
    {
        Dictionary<int, PixelClass> known = legend.ToDictionary(entry => entry.Number);
        PixelClass Gap(int number) => number == 0 ? PixelClass.Unclassified : PixelClass.Unclassified with { Name = GapName };
        return [.. Enumerable.Range(0, known.Keys.Append(0).Max() + 1)
            .Select(number => known.GetValueOrDefault(number) ?? Gap(number))];
    }

    /// <summary>The keys to write; none unless the cube holds classes.</summary>
    public static IEnumerable<(string Key, string Value)> Fields(CubeInfo info)
    {
        if (info.Quantity != Quantity.Classes)
        {
            return [];
        }

        PixelClass[] all = WithoutGaps(info.Legend);
        (string, string)[] lists =
        [
            (CountKey, Invariant($"{all.Length}")),
            (NamesKey, EnviHeader.List(all.Select(entry => entry.Name.Replace('"', '\'')))),
            (ColoursKey, EnviHeader.List(all.SelectMany(entry => (double[])[entry.Colour.R, entry.Colour.G, entry.Colour.B]))),
        ];
        return [(TypeKey, "ENVI Classification"), .. info.Legend.Count > 0 ? lists : []];
    }

    private static int? Level(string text) =>
        NumberText.TryParse(text, out double level) && level is >= 0 and <= 255 ? (int)level : null;
}
