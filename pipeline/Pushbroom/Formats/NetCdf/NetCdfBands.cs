using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Formats.NetCdf;

/// <summary>Finds a cube's wavelengths and band widths: in its attributes, or in a vector anywhere in the file.</summary>
internal static class NetCdfBands
{
    private static readonly string[] WavelengthNames =
        ["wavelengths", "wavelength", "wave", "wl", "wvl", "lambda", "radiation_wavelength", "band_centers", "bands", "band"];

    /// <summary>The lengths of everything that looks like a list of wavelengths.</summary>
    public static List<int> WavelengthCounts(NetCdfTree tree, CubeVariables cube)
    {
        List<int> counts = [.. Vectors(tree, WavelengthNames).Select(vector => vector.Dimensions[0].Length)];
        return cube.First.Content.Attributes.Numbers(WavelengthNames) is { } own ? [own.Length] : counts;
    }

    /// <summary>Null if the file gives no wavelengths.</summary>
    public static Band[]? Read(NetCdfTree tree, CubeVariables cube, int bands, List<Warning> warnings)
    {
        (double[]? centres, string? units) = Find(tree, cube, bands, WavelengthNames);
        bool areBandNumbers = centres is [0 or 1, ..] && centres[^1] == centres[0] + bands - 1 && units is null;
        if (centres is null || areBandNumbers || !Array.TrueForAll(centres, centre => centre > 0 && double.IsFinite(centre)))
        {
            return null;
        }

        double toNm = NanometresPer(units, centres, warnings);
        double[]? widths = Find(tree, cube, bands, ["fwhm", "bandwidth", "band_widths"]).Values;
        double[]? good = Find(tree, cube, bands, ["good_wavelengths"]).Values;
        return [.. centres.Select((centre, band) => new Band
        {
            WavelengthNm = centre * toNm,
            FwhmNm = widths?[band] > 0 ? widths[band] * toNm : null,
            IsBad = good?[band] == 0,
        })];
    }

    private static double NanometresPer(string? units, double[] centres, List<Warning> warnings)
    {
        string unit = units?.Trim().ToLowerInvariant() ?? "";
        if (unit is "um" or "µm" or "μm" || unit.StartsWith("micro", StringComparison.Ordinal))
        {
            return 1000;
        }

        if (unit is "m" or "meter" or "meters" or "metre" or "metres")
        {
            return 1e9;
        }

        bool lookLikeMicrometres = unit != "nm" && !unit.StartsWith("nano", StringComparison.Ordinal)
            && Array.TrueForAll(centres, centre => centre < 30);
        if (lookLikeMicrometres)
        {
            warnings.Add(
                "wavelength-unit-assumed",
                "The wavelengths have no unit and are all below 30, so they are taken as micrometres.");
        }

        return lookLikeMicrometres ? 1000 : 1;
    }

    private static (double[]? Values, string? Units) Find(NetCdfTree tree, CubeVariables cube, int bands, string[] names)
    {
        // On a variable of one band, "band" is its number.
        string[] attributeNames = Array.FindAll(names, name => name is not ("band" or "bands"));
        double[] own = [.. cube.Parts.SelectMany(part => part.Content.Attributes.Numbers(attributeNames) ?? [])];
        string? ownUnits = cube.First.Content.Attributes.Text("wavelength_units", "wavelength_unit");
        if (own.Length == bands)
        {
            return (own, ownUnits);
        }

        NetCdfVariable? vector = Vectors(tree, names)
            .Where(variable => variable.Dimensions[0].Length == bands)
            .OrderByDescending(variable => variable.Path.AsSpan().CommonPrefixLength(cube.First.GroupPath))
            .FirstOrDefault();
        if (vector is not null)
        {
            return (NumericArrays.ToDoubles(vector.Content.Read()), vector.Content.Attributes.Text("units", "unit"));
        }

        double[]? global = tree.Root.Attributes.Numbers(attributeNames);
        return (global?.Length == bands ? global : null, tree.Root.Attributes.Text("wavelength_units"));
    }

    private static IEnumerable<NetCdfVariable> Vectors(NetCdfTree tree, string[] names) =>
        names.SelectMany(name => tree.Variables.Where(
        variable => variable.Dimensions.Count == 1 && variable.Type is not null
            && variable.Name.Equals(name, StringComparison.OrdinalIgnoreCase)));
}
