using System.Drawing;
using System.Globalization;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Formats.NetCdf;

/// <summary>
/// The classes of a variable, as CF's flag values. CF's meanings are single words, so the whole names lie beside them.
/// </summary>
internal static class NetCdfLegend
{
    private const string Values = "flag_values", Meanings = "flag_meanings", Colours = "flag_colors", Names = "class_names";

    public static void Describe(OrderedDictionary<string, object> attributes, IReadOnlyList<PixelClass> legend, StoredType type)
    {
        PixelClass[] classes = [.. legend.Where(entry => NumericArrays.One(type, entry.Number) is not null)];
        if (classes.Length == 0)
        {
            return;
        }

        Array values = NumericArrays.Allocate(type, classes.Length);
        foreach ((int index, PixelClass entry) in classes.Index())
        {
            NumericArrays.One(type, entry.Number)!.CopyTo(values, index);
        }

        static string Word(string name) =>
            string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_')).PadRight(1, '_');
        attributes[Values] = values;
        attributes[Meanings] = string.Join(' ', classes.Select(entry => Word(entry.Name)));
        attributes[Colours] = string.Join(' ', classes.Select(entry => entry.HexColour));
        attributes[Names] = string.Join('\n', classes.Select(entry => entry.Name.ReplaceLineEndings(" ")));
    }

    /// <summary>A cube of one band with flag values holds labels. Any other is returned as it is.</summary>
    public static CubeInfo Read(CubeInfo info, OrderedDictionary<string, object> attributes)
    {
        if (info.Shape.Bands > 1 || attributes.Numbers(Values) is not { } numbers)
        {
            return info;
        }

        string[] Words(string name) => attributes.Text(name)?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];
        (string[] names, string[] colours) = (attributes.Texts(Names) ?? Words(Meanings), Words(Colours));
        Color? ColourAt(int index) => colours.ElementAtOrDefault(index) is ['#', .. { Length: 6 } digits]
            && int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int rgb)
                ? PixelClass.Rgb(rgb)
                : null;
        return info.AsLabels(
            from entry in numbers.Index()
            where entry.Item is >= 0 and <= PixelClass.HighestNumber
            let plain = PixelClass.Plain((int)entry.Item)
            let name = names.ElementAtOrDefault(entry.Index) ?? plain.Name
            select new PixelClass(plain.Number, name, ColourAt(entry.Index) ?? plain.Colour));
    }
}
