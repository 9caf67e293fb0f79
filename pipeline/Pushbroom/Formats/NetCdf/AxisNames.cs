using Pushbroom.Cubes;

namespace Pushbroom.Formats.NetCdf;

/// <summary>The names of a cube's axes, from wherever its file gives them.</summary>
internal static class AxisNames
{
    private static readonly string[] LongitudeWords = ["lon", "longitude", "degreeseast"];
    private static readonly string[] LatitudeWords = ["lat", "latitude", "degreesnorth"];
    private static readonly string[] EastWords = ["x", "xc", "xdim", "easting", "projectionxcoordinate", .. LongitudeWords];
    private static readonly string[] NorthWords = ["y", "yc", "ydim", "northing", "projectionycoordinate", .. LatitudeWords];

    private static readonly string[] ListNames =
        ["Dimension_Labels", "DimensionNames", "dimension_names", "_ARRAY_DIMENSIONS", "dimensions", "dims", "axes"];

    /// <summary>The cube's dimensions under the names that say most.</summary>
    public static Dimension[] Of(NetCdfTree tree, NetCdfVariable cube)
    {
        string[]? listed = Listed(cube) ?? HdfEos.Of(tree, cube)?.AxisNames ?? Missions.AxisNamesOf(cube);
        return [.. cube.Dimensions.Select((dimension, axis) => dimension with
        {
            Name = ByCoordinate(tree, cube, dimension)
                ?? (listed?.Length == cube.Dimensions.Count && IsUnnamed(dimension) ? listed[axis] : dimension.Name),
        })];
    }

    /// <summary>Whether a coordinate runs east or north; null if it is neither.</summary>
    public static bool? IsEastward(NetCdfVariable coordinate) => WordsFor(coordinate)
        .Select(word => EastWords.Contains(word) ? true : NorthWords.Contains(word) ? false : (bool?)null)
        .FirstOrDefault(isEastward => isEastward is not null);

    public static bool IsLatitudeOrLongitude(NetCdfVariable coordinate) =>
        WordsFor(coordinate).Any(word => LongitudeWords.Contains(word) || LatitudeWords.Contains(word));

    private static IEnumerable<string> WordsFor(NetCdfVariable coordinate)
    {
        OrderedDictionary<string, object> own = coordinate.Content.Attributes;
        string?[] words = [own.Text("axis"), own.Text("standard_name"), own.Text("units"), coordinate.Name];
        return words.OfType<string>().Select(TextColumn.KeyOf);
    }

    private static bool IsUnnamed(Dimension dimension) => dimension.Name.Contains("dim_", StringComparison.Ordinal);

    private static string[]? Listed(NetCdfVariable cube)
    {
        OrderedDictionary<string, object> own = cube.Content.Attributes;
        return (own.Value(ListNames), own.Text("interleave")?.Trim().ToLowerInvariant()) switch
        {
            (string[] names, _) => names,
            (string text, _) => text.Split([',', ':', ' ', '(', ')', '[', ']', '"', '\''], StringSplitOptions.RemoveEmptyEntries),
            (_, "bip") => ["lines", "samples", "bands"],
            (_, "bil") => ["lines", "bands", "samples"],
            (_, "bsq") when !own.ContainsKey("Scale_Factor") => ["bands", "lines", "samples"], // NEON says so of any order.

            // MATLAB stores its rows, columns and bands with the first varying fastest.
            _ when own.ContainsKey("MATLAB_class") => ["bands", "samples", "lines"],
            _ => null,
        };
    }

    /// <summary>A dimension such as <c>i</c> may be told by its coordinate's attributes.</summary>
    private static string? ByCoordinate(NetCdfTree tree, NetCdfVariable cube, Dimension dimension) =>
        tree.Near(cube).FirstOrDefault(variable => variable.Name == dimension.Name && variable.Dimensions.Count == 1) switch
        {
            null => null,
            var coordinate when IsEastward(coordinate) is { } isEastward => isEastward ? "x" : "y",
            var coordinate => NetCdfBands.HoldsWavelengths(coordinate) ? "wavelength" : null,
        };
}
