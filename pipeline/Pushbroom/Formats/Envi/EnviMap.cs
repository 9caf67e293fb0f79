using System.Globalization;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Between a header's <c>map info</c>, with the keys that go with it, and a frame in a coordinate system.</summary>
internal static class EnviMap
{
    public const string WktKey = "coordinate system string";
    public const string ProjectionKey = "projection info";

    // ENVI's own names, and the code of latitude and longitude on each.
    private static readonly (string Name, int Code)[] Datums =
    [
        ("WGS-84", GeodeticDatum.Wgs84Code), ("WGS-72", 4322), ("North America 1983", 4269), ("North America 1927", 4267),
        ("European 1950", 4230), ("Ordnance Survey of Great Britain '36", 4277), ("SAD-69/Brazil", 4618),
        ("Geocentric Datum of Australia 1994", 4283), ("Australian Geodetic 1984", 4203),
        ("Nouvelle Triangulation Francaise IGN", 4275),
    ];

    /// <summary>Places a cube by the map info among <paramref name="fields"/>, if there is one.</summary>
    public static CubeInfo Attach(CubeInfo info, IReadOnlyDictionary<string, string> fields)
    {
        if (fields.GetValueOrDefault(MapInfo.Key) is not { } text || EnviHeader.Unwrap(text).Length == 0)
        {
            return info;
        }

        if (MapInfo.Parse(text) is not { } map)
        {
            return info with { WhyUnplaced = $"its '{MapInfo.Key}' does not give a tied pixel, its place and a size" };
        }

        CoordinateSystem? system = SystemOf(map, fields);
        info = MapPlacing.Attach(info, map.Frame, system);
        return system is not null || map.Is("Arbitrary") || fields.ContainsKey(WktKey) ? info : info with
        {
            WhyUnplaced = $"its '{MapInfo.Key}' has a projection, datum or unit that is not known, and there is no '{WktKey}'",
        };
    }

    /// <summary>As in GDAL, a whole definition holds over the words of the map info.</summary>
    public static CoordinateSystem? SystemOf(MapInfo map, IReadOnlyDictionary<string, string> fields)
    {
        string Field(string key) => EnviHeader.Unwrap(fields.GetValueOrDefault(key, ""));

        return CoordinateSystem.FromWkt(Field(WktKey))
            ?? (Named(map, Field(ProjectionKey)) is { } named ? EpsgTable.Identify(named) : null);
    }

    /// <summary>Replaces the fields' map. ENVI has none for a frame that is sheared, or turned with oblong pixels.</summary>
    public static void Write(OrderedDictionary<string, string> fields, MapFrame frame, CoordinateSystem? system)
    {
        Array.ForEach(CarriedFields.AboutMap, key => fields.Remove(key));
        string[] words = system is null ? ["Arbitrary"] : Words(system);
        if (MapInfo.Of(frame, words[0], words[1..]) is { } map)
        {
            fields[MapInfo.Key] = map.ToString();
            if (system is not null)
            {
                fields[WktKey] = $"{{{system.ToWkt()}}}";
            }
        }
    }

    /// <summary>The projection's name, and the items that follow the numbers.</summary>
    private static string[] Words(CoordinateSystem system)
    {
        string datum = Array.Find(Datums, known => known.Code == system.Datum.GeographicCode).Name ?? system.Datum.Name;
        return system.Rule switch
        {
            null => ["Geographic Lat/Lon", datum],
            { UtmZone: var (zone, isNorth) } when system.Unit == 1 =>
                ["UTM", Invariant($"{zone}"), isNorth ? "North" : "South", datum],
            var rule => [rule.Method.Replace('_', ' '), datum],
        };
    }

    private static CoordinateSystem? Named(MapInfo map, string projectionInfo)
    {
        string[] plain = Array.FindAll(map.Rest, item => !item.Contains('='));
        string unit = TextColumn.KeyOf(map.Named("units") ?? "");
        if (map.Is("Geographic Lat/Lon"))
        {
            return unit is "" or "degrees" or "degree" && plain is [var name, ..] && DatumNamed(name) is { } geographic
                ? new CoordinateSystem(name, geographic)
                : null;
        }

        double? unitM = unit switch { "" or "meters" or "meter" or "metres" => 1, "km" => 1000, "feet" => 0.3048, _ => null };
        (GeodeticDatum? datum, ProjectionRule? rule) = map.Is("UTM") ? Utm(plain) : FromProjectionInfo(projectionInfo, plain);
        return datum is null || rule is null || unitM is null
            ? null
            : new CoordinateSystem(map.Projection, datum, rule, unitM.Value);
    }

    private static (GeodeticDatum?, ProjectionRule?) Utm(string[] words) =>
        words is [var digits, var half, var datum, ..] && TextColumn.KeyOf(half) is ("north" or "south" or "n" or "s") and var key
        && int.TryParse(digits, CultureInfo.InvariantCulture, out int zone) && zone is >= 1 and <= 60
            ? (DatumNamed(datum), ProjectionRule.Utm(zone, isNorth: key[0] == 'n'))
            : (null, null);

    /// <summary>
    /// ENVI's number for the method, the ellipsoid's radii, the origin, the false origin, and then the method's own.
    /// </summary>
    private static (GeodeticDatum?, ProjectionRule?) FromProjectionInfo(string text, string[] words)
    {
        double[] numbers = [.. text.Split(',').Select(item => NumberText.TryParse(item.Trim(), out double x) ? x : double.NaN)
            .TakeWhile(double.IsFinite)];
        if (numbers is not [var code, > 6e6 and < 7e6 and var radiusM, var polarRadiusM, _, _, _, _, ..])
        {
            return (null, null);
        }

        ProjectionTerm[] parallels = [ProjectionTerm.FirstParallel, ProjectionTerm.SecondParallel];
        (string method, ProjectionTerm[] own) = code switch
        {
            3 => ("Transverse_Mercator", [ProjectionTerm.Scale]),
            4 => ("Lambert_Conformal_Conic_2SP", parallels),
            9 => ("Albers_Conic_Equal_Area", parallels),
            10 => ("Polyconic", []),
            11 => ("Lambert_Azimuthal_Equal_Area", []),
            31 => ("Polar_Stereographic", []),
            _ => (Invariant($"ENVI's number {code}"), []),
        };
        ProjectionTerm[] terms =
        [
            ProjectionTerm.OriginLatitude, ProjectionTerm.OriginLongitude, ProjectionTerm.FalseEasting,
            ProjectionTerm.FalseNorthing,
            .. own,
        ];
        GeodeticDatum datum = words.Select(DatumNamed).OfType<GeodeticDatum>().FirstOrDefault()
            ?? GeodeticDatum.OfRadii(radiusM, polarRadiusM);
        return (datum, new ProjectionRule(method, terms.Zip(numbers[3..])));
    }

    private static GeodeticDatum? DatumNamed(string name) =>
        Array.Find(Datums, known => WktNode.IsSameName(known.Name, name)) is (not null, var code)
            ? CoordinateSystem.FromEpsg(code)?.Datum
            : EpsgTable.DatumNamed(name);
}
