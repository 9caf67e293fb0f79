using Pushbroom.Cubes;

namespace Pushbroom.Formats.NetCdf;

/// <summary>The variable that holds a file's cube, or its variables of one band each, in order of band.</summary>
internal sealed record CubeVariables(string Name, IReadOnlyList<NetCdfVariable> Parts)
{
    private const int MostListed = 20;

    // GDAL writes Band1, Band2 and so on.
    private const string GdalStem = "Band";

    private static readonly string[] KnownNames = ["Lt", "rhot", "rhorc", "dn", "Rrs", "rrs", "rhos"];
    private static readonly string[] AncillaryWords = ["unc", "err", "qual", "mask", "flag", "stdev", "noise"];

    public NetCdfVariable First => Parts[0];

    public bool IsPerBand => First.Dimensions.Count == 2;

    /// <summary>The one cube, or those of an instrument's spectrometers, which together make one.</summary>
    public static List<CubeVariables> Find(string path, NetCdfTree tree, string? wanted)
    {
        List<NetCdfVariable> numeric = tree.Variables.FindAll(variable => variable.Type is not null);
        return wanted is null && Missions.ArmsAmong(numeric.FindAll(variable => variable.Dimensions.Count == 3)) is [_, ..] arms
            ? arms.ConvertAll(arm => new CubeVariables(arm.Name, [arm]))
            : [FindOne(path, tree, numeric, wanted)];
    }

    /// <summary>Variables such as <c>Lt_378</c> must all have one shape and type.</summary>
    public void ThrowIfUneven(string path)
    {
        if (Parts.FirstOrDefault(one => one.Type != First.Type || !SameLengths(one.Dimensions, First.Dimensions)) is { } part)
        {
            throw new BadFileException(
                path, $"its bands '{First.Name}' and '{part.Name}' differ in size or type",
                $"Name one with {InputKeys.Variable}.");
        }
    }

    private static CubeVariables FindOne(string path, NetCdfTree tree, List<NetCdfVariable> numeric, string? wanted)
    {
        string[] cubes = [.. numeric.Where(variable => variable.Dimensions.Count == 3).Select(variable => variable.Path)];
        Array.Sort(cubes, StringComparer.Ordinal);
        string listed = string.Join(", ", cubes.Take(MostListed)) + (cubes.Length > MostListed ? " and more" : "");
        string choices = cubes.Length == 0 ? "It has none of three axes." : $"Its cubes are: {listed}.";
        if (wanted is not null)
        {
            string name = wanted.Trim('/');
            List<NetCdfVariable> byName = numeric.FindAll(variable => variable.Name == name);
            name = (byName is [var only] ? only : byName.Find(Missions.IsCoregistered))?.Path ?? name;
            return Gather(numeric, name, mayBeOneBand: true) ?? Gather(numeric, $"products/{name}", mayBeOneBand: true)
                ?? throw NoCube(path, tree, name, choices);
        }

        // A reflectance product may keep its radiance beside it.
        bool prefersReflectance = tree.Root.Attributes.Text("processing_level")?.Trim().ToUpperInvariant() == "L1D";
        foreach (string name in prefersReflectance ? ["rhot", .. KnownNames] : KnownNames)
        {
            CubeVariables? inProducts = Gather(numeric, $"products/{name}", mayBeOneBand: false);
            if ((inProducts ?? Gather(numeric, name, mayBeOneBand: false)) is { } known)
            {
                return known;
            }
        }

        string[] mainCubes = Array.FindAll(
            cubes, cube => !AncillaryWords.Any(word => cube.Split('/')[^1].Contains(word, StringComparison.OrdinalIgnoreCase)));
        return (mainCubes.Length == 1 ? mainCubes : cubes) switch
        {
            [] when Gather(numeric, GdalStem, mayBeOneBand: false) is { } fromGdal => fromGdal,
            [var lone] => Gather(numeric, lone, mayBeOneBand: false)!,
            [] when numeric.Find(variable => variable.Dimensions.Count > 3) is { } larger =>
                throw NoCube(path, tree, larger.Path, choices),
            [] => throw new BadFileException(
                path, "it has no variable of three axes",
                $"If each band is one, as in Lt_378, give their stem as {InputKeys.Variable}."),
            _ => throw new BadFileException(
                path, "it is not clear which variable holds the cube", $"Name it with {InputKeys.Variable}. {choices}"),
        };
    }

    private static BadFileException NoCube(string path, NetCdfTree tree, string name, string choices) => tree.Find(name) switch
    {
        { Dimensions: { Count: > 3 } axes } => new(
            path, Invariant($"its variable '{name}' has {axes.Count} axes, not three: {Listed(axes)}"),
            "Take one cube out of it, as with xarray's isel."),
        null when tree.Skipped.Contains(name) => new(
            path, $"its variable '{name}' has a type that is not read", "Store it as integers, or floats of 32 or 64 bits."),
        _ => new(path, $"it has no one numeric variable '{name}' of two or three axes", choices),
    };

    private static string Listed(IReadOnlyList<Dimension> axes) =>
        string.Join(", ", axes.Select(axis => Invariant($"{axis.Name} = {axis.Length}")));

    private static bool SameLengths(IReadOnlyList<Dimension> a, IReadOnlyList<Dimension> b) =>
        a.Select(dimension => dimension.Length).SequenceEqual(b.Select(dimension => dimension.Length));

    private static CubeVariables? Gather(List<NetCdfVariable> numeric, string path, bool mayBeOneBand)
    {
        string name = path[(path.LastIndexOf('/') + 1)..];
        if (numeric.Find(variable => variable.Path == path) is { } whole
            && (whole.Dimensions.Count == 3 || (whole.Dimensions.Count == 2 && mayBeOneBand)))
        {
            return new CubeVariables(name, [whole]);
        }

        string stem = name == GdalStem ? path : path + "_";
        double? Suffix(NetCdfVariable variable) =>
            Hdf5.NumericArrays.ToDoubles(variable.Path[stem.Length..]) is [>= 0 and var number] ? number : null;
        bool IsBand(NetCdfVariable variable) => variable.Dimensions.Count == 2
            && variable.Path.StartsWith(stem, StringComparison.Ordinal)
            && Suffix(variable) is not null;

        NetCdfVariable[] bands =
            [.. numeric.Where(IsBand).OrderBy(band => band.Content.Attributes.Number("band") ?? Suffix(band))];
        return bands.Length > 0 ? new CubeVariables(name, bands) : null;
    }
}
