using Pushbroom.Cubes;

namespace Pushbroom.Formats.NetCdf;

/// <summary>What the files of PRISMA, Tanager and PACE leave unsaid, or say in a way of their own.</summary>
internal static class Missions
{
    private static readonly string[] PaceArms = ["_blue", "_red", "_SWIR"];

    public static string[]? AxisNamesOf(NetCdfVariable cube) =>
        PrismaArm(cube) is not null ? ["lines", "bands", "samples"]
        : cube.Path.Split('/') is ["HDFEOS", _, "HYP", ..] ? ["bands", "lines", "samples"]
        : null;

    /// <summary>
    /// The cubes of an instrument's spectrometers, which see the same pixels; none if the file has no such set.
    /// </summary>
    public static List<NetCdfVariable> ArmsAmong(List<NetCdfVariable> cubes)
    {
        List<NetCdfVariable> prisma = [.. cubes.Where(cube => PrismaArm(cube) is not null && IsCoregistered(cube))
            .OrderBy(cube => PrismaArm(cube) != "Vnir")];
        IEnumerable<List<NetCdfVariable>> pace = ((string[])["rhot", "Lt"])
            .Select(stem => cubes.FindAll(cube => Array.Exists(PaceArms, arm => cube.Name == stem + arm)));
        return pace.Prepend(prisma).FirstOrDefault(arms => arms.Count > 1) ?? [];
    }

    /// <summary>PRISMA's level 1 has each cube twice: as its spectrometer saw it, and on the pixels of the other.</summary>
    public static bool IsCoregistered(NetCdfVariable cube) => LiesIn(cube, "_HCO/");

    /// <summary><c>Vnir</c> or <c>Swir</c>, as the file's attributes spell it; null for another mission's cube.</summary>
    public static string? PrismaArm(NetCdfVariable cube) => (LiesIn(cube, "/PRS_L"), cube.Name) switch
    {
        (true, "VNIR_Cube") => "Vnir",
        (true, "SWIR_Cube") => "Swir",
        _ => null,
    };

    /// <summary>
    /// PRISMA's bands and packing are attributes of the file. Bands that were not downlinked have no wavelength.
    /// </summary>
    public static CubeInfo DescribePrisma(CubeInfo info, NetCdfVariable cube, string arm, List<Warning> warnings)
    {
        OrderedDictionary<string, object> file = info.Metadata!.Attributes;
        double[]? OfBands(string name) => file.Numbers(name) is { } list && list.Length == info.Shape.Bands ? list : null;
        var lists = new BandLists(info.Shape.Bands)
        {
            Wavelengths = OfBands($"List_Cw_{arm}"),
            Widths = OfBands($"List_Fwhm_{arm}"),
            Unit = "nm",
        };
        (double Scale, double Offset)? packing =
            (file.Number($"ScaleFactor_{arm}"), file.Number($"L2Scale{arm}Min"), file.Number($"L2Scale{arm}Max")) switch
            {
                (_, { } least, { } most) => ((most - least) / ushort.MaxValue, least),
                ( > 0 and var divisor, _, _) => (1 / divisor, -file.Number($"Offset_{arm}") ?? 0),
                _ => null,
            };
        info = info with { Bands = lists.ToBands(warnings) };
        if (packing is not var (scale, offset))
        {
            warnings.Add("values-as-stored", $"The file gives no scale for {cube.Name}, so its values are as stored.");
            return info;
        }

        bool isReflectance = LiesIn(cube, "PRS_L2C") || LiesIn(cube, "PRS_L2D");
        return info with
        {
            Encoding = info.Encoding! with { Scale = scale, Offset = offset },
            Quantity = isReflectance ? Quantity.Reflectance : Quantity.Radiance,
            Reflectance = isReflectance ? ReflectanceKind.Surface : default,
            Units = isReflectance ? "1" : CubeInfo.RadianceUnits,
        };
    }

    private static bool LiesIn(NetCdfVariable cube, string group) => cube.Path.Contains(group, StringComparison.Ordinal);
}
