namespace Pushbroom.Analysis;

/// <summary>
/// The classes of HYPSO's on-board classifier, by NTNU's numbers. On board, 0 is water and not the lack of a class.
/// </summary>
internal static class OnboardClasses
{
    /// <summary>The number that stands for no class in packed files written here; the on-board software has none.</summary>
    public const int NoClass = 254;

    private static readonly (string Name, int Rgb)[] Known =
    [
        ("water", 0x1F4E9E), ("strange water", 0x2CB5C0), ("light forest", 0x7FC15A), ("dark forest", 0x1E6B34),
        ("urban", 0xD1493F), ("rock", 0x8A7560), ("ice", 0xBFE6F5), ("sand", 0xE8D08A),
        ("thick cloud", 0xFFFFFF), ("thin cloud", 0xC4C4CC), ("shadow", 0x3B3545),
    ];

    public static PixelClass ByNumber(int number) => number switch
    {
        NoClass => PixelClass.Unclassified with { Number = NoClass },
        _ when number < Known.Length => new PixelClass(number, Known[number].Name, PixelClass.Rgb(Known[number].Rgb)),
        _ => PixelClass.Unnamed(number, number),
    };

    /// <summary>The on-board number of the class of this name, if there is one.</summary>
    public static int? NumberOf(PixelClass entry) =>
        Array.FindIndex(Known, known => known.Name.Equals(entry.Name, StringComparison.OrdinalIgnoreCase)) is >= 0 and int number
            ? number
            : null;

    /// <summary>Every number raised by one, which frees 0 for the pixels without a class.</summary>
    public static ClassMap NumberedFromOne(ClassMap map)
    {
        bool isWaterZero = NumberOf(map.Classes[0]) == 0;
        int Raised(int number) => number == NoClass || (number == 0 && !isWaterZero) ? 0 : number + 1;
        IEnumerable<PixelClass> legend = map.Classes.Select(entry => entry with { Number = Raised(entry.Number) });
        return new ClassMap(map.Info, Array.ConvertAll(map.Numbers.ToArray(), number => (ushort)Raised(number)), legend);
    }

    public static IEnumerable<Warning> WaterLostAsZero(ClassMap labels) => labels.Count(0) > 0 && NumberOf(labels.Classes[0]) == 0
        ? [new(
            "water-as-zero",
            "Class 0 is water here, but training takes 0 as unlabelled. "
                + "Renumber with 'pushbroom classify convert --from-one'.")]
        : [];
}
