namespace Pushbroom.Stages;

/// <summary>Units of spectral radiance as files spell them, such as <c>uW/cm^2/nm/sr</c> or <c>W m-2 um-1 sr-1</c>.</summary>
internal static class RadianceUnit
{
    private static readonly (string Word, string Symbol)[] Spellings =
    [
        ("µ", "u"), ("μ", "u"), ("²", "2"), ("metre", "meter"), ("meters", "meter"), ("microns", "um"), ("micron", "um"),
        ("micro", "u"), ("milli", "m"), ("nano", "n"), ("centi", "c"), ("meter", "m"), ("watts", "w"), ("watt", "w"),
        ("steradian", "sr"), ("per", ""),
    ];

    private static readonly (string Symbol, double Factor)[] Powers = [("w", 1), ("mw", 1e-3), ("uw", 1e-6)];
    private static readonly (string Symbol, double Factor)[] Areas = [("m2", 1), ("cm2", 1e4)];
    private static readonly (string Symbol, double Factor)[] Widths = [("um", 1), ("nm", 1e3)];

    /// <summary>What one of the unit is in W m⁻² µm⁻¹ sr⁻¹; null if it is no such unit.</summary>
    public static double? InStandardUnits(string unit)
    {
        string spelled = Spellings.Aggregate(
            unit.ToLowerInvariant(), (text, pair) => text.Replace(pair.Word, pair.Symbol, StringComparison.Ordinal));
        string symbols = string.Concat(spelled.Where(letter => char.IsAsciiLetter(letter) || letter == '2'))
            .Replace("sr", "", StringComparison.Ordinal);
        IEnumerable<double?> factors =
            from power in Powers
            from area in Areas
            from width in Widths
            where symbols == power.Symbol + area.Symbol + width.Symbol || symbols == power.Symbol + width.Symbol + area.Symbol
            select (double?)(power.Factor * area.Factor * width.Factor);
        return factors.FirstOrDefault();
    }
}
