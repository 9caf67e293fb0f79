namespace Pushbroom.Stages;

/// <summary>An index that users know by name.</summary>
/// <param name="Name">In lower case.</param>
/// <param name="Formula">Writes it out, given a function from a wavelength to the centre of the band that stands for it.</param>
internal sealed record NamedIndex(string Name, Func<Func<double, double>, string> Formula)
{
    /// <summary>The near infrared is taken at 780 nm: past the oxygen band, and within HYPSO's range.</summary>
    public static readonly NamedIndex[] All =
    [
        NormalisedDifference("ndvi", 780, 665),
        NormalisedDifference("ndwi", 560, 780),
        NormalisedDifference("ndci", 708, 665),
        PeakHeight("mci", 681, 709, 753),
        PeakHeight("flh", 665, 681, 709),
    ];

    public static string Names => string.Join(", ", All.Select(index => index.Name));

    public static NamedIndex? Find(string name) =>
        Array.Find(All, index => index.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    private static NamedIndex NormalisedDifference(string name, double firstNm, double secondNm) =>
        new(name, _ => Invariant($"({firstNm}nm - {secondNm}nm) / ({firstNm}nm + {secondNm}nm)"));

    /// <summary>The baseline goes by the bands' true centres, so that a straight spectrum gives zero on any sensor.</summary>
    private static NamedIndex PeakHeight(string name, double leftNm, double peakNm, double rightNm) => new(name, centreNm =>
    {
        double span = centreNm(rightNm) - centreNm(leftNm);
        double share = span > 0 ? (centreNm(peakNm) - centreNm(leftNm)) / span : 0;
        return Invariant($"{peakNm}nm - {leftNm}nm - {share:F6} * ({rightNm}nm - {leftNm}nm)");
    });
}
