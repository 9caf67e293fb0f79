using Pushbroom.Geometry;

namespace Pushbroom.Formats.GeoTiff;

/// <summary>A GeoTIFF's keys, which name its coordinate system by an EPSG code or give it part by part.</summary>
internal sealed class GeoKeys
{
    public const int ModelType = 1024, RasterType = 1025, GeographicType = 2048, ProjectedType = 3072, ProjectedCitation = 3073;
    public const int Projected = 1, Geographic = 2, PixelIsArea = 1, UserDefined = 32767;
    public const string WktPrefix = "ESRI PE String = ";

    private const int Citation = 1026, DatumCode = 2050, AngularUnit = 2054, EllipsoidCode = 2056, Radius = 2057,
        PolarRadius = 2058;
    private const int InverseFlattening = 2059, PrimeMeridian = 2061, ToWgs84 = 2062;
    private const int ProjectionCode = 3074, MethodCode = 3075, LinearUnit = 3076, LinearUnitSize = 3077;

    private static readonly (ProjectionTerm Term, int[] Keys)[] TermKeys =
    [
        (ProjectionTerm.FirstParallel, [3078]), (ProjectionTerm.SecondParallel, [3079]),
        (ProjectionTerm.OriginLongitude, [3095, 3080, 3084, 3088]), (ProjectionTerm.OriginLatitude, [3081, 3085, 3089]),
        (ProjectionTerm.FalseEasting, [3082, 3086, 3090]), (ProjectionTerm.FalseNorthing, [3083, 3087, 3091]),
        (ProjectionTerm.Scale, [3092, 3093]), (ProjectionTerm.Azimuth, [3094]), (ProjectionTerm.GridAngle, [3096]),
    ];

    private readonly Dictionary<int, double[]> numbers = [];
    private readonly Dictionary<int, string> texts = [];

    public GeoKeys(TiffDirectory tags)
    {
        double[] doubles = tags.Numbers(Tag.GeoKeyNumbers) ?? [];
        string text = tags.Text(Tag.GeoKeyText) ?? "";
        foreach (double[] entry in (tags.Numbers(Tag.GeoKeys) ?? []).Chunk(4).Skip(1).Where(entry => entry.Length == 4))
        {
            (int key, Tag holder, int count, int value) = ((int)entry[0], (Tag)entry[1], (int)entry[2], (int)entry[3]);
            if (holder == Tag.GeoKeyText)
            {
                texts[key] = string.Concat(text.Skip(value).Take(count)).TrimEnd('|');
            }
            else
            {
                numbers[key] = holder == Tag.GeoKeyNumbers ? [.. doubles.Skip(value).Take(count)] : [value];
            }
        }
    }

    /// <summary>Whether its coordinates are those of pixels' centres, and not of their outer corners.</summary>
    public bool IsPixelPoint => Code(RasterType) == 2;

    /// <summary>The code of a system that the keys name, whether or not it is known.</summary>
    public int? EpsgCode => Code(ProjectedType) ?? (IsGeographic ? Code(GeographicType) : null);

    /// <summary>A projected system of the user's own also names a geographic one, as its base.</summary>
    private bool IsGeographic =>
        Number(ModelType) is { } model
            ? model == Geographic
            : !numbers.ContainsKey(ProjectedType) && !numbers.ContainsKey(MethodCode);

    /// <summary>Null where the keys give none on the Earth.</summary>
    public CoordinateSystem? System()
    {
        CoordinateSystem? listed = EpsgCode is { } code ? CoordinateSystem.FromEpsg(code) : null;
        if (listed is not null)
        {
            bool hasOtherUnit = listed.Rule is not null && UnitM() is { } ownM && Math.Abs(ownM / listed.Unit - 1) > 1e-9;
            return hasOtherUnit ? new CoordinateSystem(listed.Name, listed.Datum, listed.Rule, UnitM()!.Value) : listed;
        }

        if (texts.Values.FirstOrDefault(text => text.StartsWith(WktPrefix, StringComparison.Ordinal)) is { } wkt)
        {
            return CoordinateSystem.FromWkt(wkt[WktPrefix.Length..]);
        }

        string name =
            (texts.GetValueOrDefault(ProjectedCitation) ?? texts.GetValueOrDefault(Citation) ?? "unnamed").Split('|')[0];
        const int Grad = 9105;
        return Datum() is not { } datum ? null
            : IsGeographic ? EpsgTable.Identify(new(name, datum, null, Code(AngularUnit) == Grad ? 0.9 : 1))
            : Rule() is { } rule ? EpsgTable.Identify(new(name, datum, rule, UnitM() ?? 1))
            : null;
    }

    private static string MethodOf(int code) => code switch
    {
        1 => "Transverse_Mercator",
        3 => "Hotine_Oblique_Mercator",
        7 => "Mercator_1SP",
        8 => "Lambert_Conformal_Conic_2SP",
        9 => "Lambert_Conformal_Conic_1SP",
        10 => "Lambert_Azimuthal_Equal_Area",
        11 => "Albers_Conic_Equal_Area",
        12 => "Azimuthal_Equidistant",
        13 => "Equidistant_Conic",
        14 => "Stereographic",
        15 => "Polar_Stereographic",
        16 => "Oblique_Stereographic",
        17 => "Equirectangular",
        18 => "Cassini_Soldner",
        19 => "Gnomonic",
        20 => "Miller_Cylindrical",
        21 => "Orthographic",
        22 => "Polyconic",
        23 => "Robinson",
        24 => "Sinusoidal",
        27 => "Transverse_Mercator_South_Orientated",
        28 => "Cylindrical_Equal_Area",
        9815 => "Hotine_Oblique_Mercator_Azimuth_Center",
        _ => Invariant($"GeoTIFF method {code}"),
    };

    private double? Number(int key) => numbers.GetValueOrDefault(key) is [var first, ..] && double.IsFinite(first) ? first : null;

    private int? Code(int key) => Number(key) is > 0 and < UserDefined and var code ? (int)code : null;

    private double? UnitM() => Code(LinearUnit) switch
    {
        9001 => 1,
        { } code => EpsgTable.UnitM(code),
        null => Number(LinearUnitSize) is > 0 and var size ? size : null,
    };

    private GeodeticDatum? Datum()
    {
        GeodeticDatum? datum = (Code(GeographicType) is { } system ? CoordinateSystem.FromEpsg(system)?.Datum : null)
            ?? (Code(DatumCode) is { } code ? EpsgTable.Datum(code) : null)
            ?? OwnDatum();
        return datum is not null && DatumShift.Of(numbers.GetValueOrDefault(ToWgs84)) is { IsZero: false } shift
            ? datum with { Shifts = [shift], GeographicCode = null }
            : datum;
    }

    private GeodeticDatum? OwnDatum()
    {
        double flattening = Number(InverseFlattening) is > 0 and var inverse ? 1 / inverse : 0;
        GeodeticDatum? ellipsoid = Number(Radius) is > 6e6 and < 7e6 and var radiusM
            ? GeodeticDatum.OfRadii(radiusM, Number(PolarRadius) ?? radiusM * (1 - flattening))
            : Code(EllipsoidCode) is { } code ? EpsgTable.Ellipsoid(code) : null;
        return ellipsoid is null ? null : ellipsoid with { PrimeMeridianDeg = Number(PrimeMeridian) ?? 0 };
    }

    private ProjectionRule? Rule()
    {
        if (Code(ProjectionCode) is ((> 16000 and <= 16060) or (> 16100 and <= 16160)) and int utm)
        {
            return ProjectionRule.Utm(utm % 100, isNorth: utm < 16100);
        }

        IEnumerable<(ProjectionTerm, double)> terms =
            from entry in TermKeys
            let value = entry.Keys.Select(Number).FirstOrDefault(number => number is not null)
            where value is not null
            select (entry.Term, value.Value * (entry.Term >= ProjectionTerm.FalseEasting ? UnitM() ?? 1 : 1));
        return Code(MethodCode) is { } method ? new ProjectionRule(MethodOf(method), terms) : null;
    }
}
