using Pushbroom.Cubes;

namespace Pushbroom.Formats.NetCdf;

/// <summary>Finds a cube's wavelengths and band widths: in its attributes, or in a vector anywhere in the file.</summary>
internal sealed class NetCdfBands(NetCdfTree tree, CubeVariables cube, Dimension axis)
{
    private const int QualifiedRank = 100, NumberingRank = 101;

    private static readonly string[] WavelengthNames =
    [
        "wavelengths", "wavelength", "wave", "wl", "wvl", "lambda", "radiation_wavelength", "band_centers", "central_wavelength",
        "bands", "band",
    ];

    private static readonly string[] WidthNames = ["fwhm", "bandwidth", "band_widths", "bandpass"];

    /// <summary>The lengths of everything that looks like a list of wavelengths.</summary>
    public static List<int> WavelengthCounts(NetCdfTree tree, CubeVariables cube) =>
        cube.First.Content.Attributes.Numbers(WavelengthNames) is { } own
            ? [own.Length]
            : [.. tree.Variables.Where(variable => IsVector(variable) && Rank(variable, WavelengthNames) is not null)
                .Select(vector => vector.Dimensions[0].Length)];

    /// <summary>Whether its unit or standard name says so, whatever it is called.</summary>
    public static bool HoldsWavelengths(NetCdfVariable vector) =>
        vector.Content.Attributes.Text("standard_name")?.EndsWith("radiation_wavelength", StringComparison.Ordinal) == true
        || (vector.Name == vector.Dimensions[0].Name && vector.Content.Attributes.Text("units") is "nm" or "um" or "nanometers");

    /// <summary>
    /// Null if the file says nothing of its bands. <paramref name="usualUnit"/> is that of the file's layout, if known.
    /// </summary>
    public Band[]? Read(string? usualUnit, List<Warning> warnings)
    {
        (double[]? centres, string? unit) = Find(WavelengthNames, isOfCentres: true);
        bool areBandNumbers = centres is [0 or 1, ..] && centres[^1] == centres[0] + axis.Length - 1 && unit is null or "1";
        (double[]? widths, string? widthUnit) = Find(WidthNames);
        var lists = new BandLists(axis.Length)
        {
            Wavelengths = areBandNumbers ? null : centres,
            Unit = unit ?? (centres?.Max() > 100 ? usualUnit : null),
            Widths = widths,
            WidthUnit = widthUnit,
            AreGood = Find(["good_wavelengths", "bbl"]).Values,
            Names = areBandNumbers || centres is null ? Descriptions() : null,
        };
        return lists is { Wavelengths: null, AreGood: null, Names: null } ? null : lists.ToBands(warnings);
    }

    private static bool IsVector(NetCdfVariable variable) => variable.Dimensions.Count == 1 && variable.Type is not null;

    /// <summary>
    /// Its place among the names; then PACE's <c>blue_wavelength</c> or <c>wavelength_3d</c>; then a bare <c>band</c>.
    /// </summary>
    private static int? Rank(NetCdfVariable variable, string[] names)
    {
        string name = variable.Name.ToLowerInvariant();
        string[] whole = Array.FindAll(names, known => known is not ("band" or "bands"));
        bool isQualified = name.Split('_') is [var first, var second] && whole.Contains(second == "3d" ? first : second);
        return Array.IndexOf(whole, name) is >= 0 and int rank ? rank
            : isQualified ? QualifiedRank
            : names.Contains(name) ? NumberingRank
            : null;
    }

    /// <summary>rioxarray keeps a GeoTIFF's band descriptions as a list of long names.</summary>
    private string[]? Descriptions() =>
        cube.First.Content.Attributes.Value("long_name") is string[] names && names.Length == axis.Length ? names : null;

    private (double[]? Values, string? Unit) Find(string[] names, bool isOfCentres = false)
    {
        // On a variable of one band, "band" is its number.
        string[] attributeNames = Array.FindAll(names, name => name is not ("band" or "bands"));
        string[] unitNames = [.. attributeNames.SelectMany(name => new[] { $"{name}_units", $"{name}_unit" })];
        string? statedUnit = cube.First.Content.Attributes.Text(unitNames) ?? tree.Root.Attributes.Text(unitNames);
        double[] own = [.. cube.Parts.SelectMany(part => part.Content.Attributes.Numbers(attributeNames) ?? [])];
        if (own.Length == axis.Length)
        {
            return (own, statedUnit);
        }

        NetCdfVariable? vector = BestVector(names, isOfCentres);
        if (vector is not null)
        {
            return (vector.ReadValues(), vector.Content.Attributes.Text("units", "unit") ?? statedUnit);
        }

        double[]? global = tree.Root.Attributes.Numbers(attributeNames);
        return (global?.Length == axis.Length ? global : null, statedUnit);
    }

    /// <summary>Of those with the best rank, the nearest to the cube.</summary>
    private NetCdfVariable? BestVector(string[] names, bool isOfCentres)
    {
        const int OffAxisCost = 1000, NumberingCost = 2 * OffAxisCost;
        (NetCdfVariable? best, int leastCost) = (null, int.MaxValue);
        foreach (NetCdfVariable vector in tree.Near(cube.First).Where(IsVector))
        {
            // A vector on another named axis may have the same length by chance.
            bool isOnAxis = vector.Dimensions[0] == axis;
            int? found = isOfCentres && HoldsWavelengths(vector) ? 0 : Rank(vector, names);
            if (vector.Dimensions[0].Length == axis.Length && found is { } rank && (isOnAxis || rank != QualifiedRank))
            {
                int cost = rank + (isOnAxis ? 0 : OffAxisCost) + (rank == NumberingRank ? NumberingCost : 0);
                (best, leastCost) = cost < leastCost ? (vector, cost) : (best, leastCost);
            }
        }

        return best;
    }
}
