using System.Text.RegularExpressions;
using Pushbroom.Cubes;
using Pushbroom.Formats.Hdf5;
using Pushbroom.Geometry;

namespace Pushbroom.Formats.NetCdf;

/// <summary>
/// What an HDF-EOS file's <c>StructMetadata</c> says of a cube: the names of its axes, and the place of its grid.
/// </summary>
internal sealed partial class HdfEos
{
    private readonly string text;
    private readonly NetCdfVariable cube;
    private readonly MetadataGroup? group;

    private HdfEos(string text, NetCdfVariable cube, MetadataGroup? group) =>
        (this.text, this.cube, this.group) = (text, cube, group);

    /// <summary>In the file's order; null where it does not list them.</summary>
    public string[]? AxisNames => text.Split("DataFieldName")
        .Where(part => part.TrimStart(' ', '=').StartsWith($"\"{cube.Name}\"", StringComparison.Ordinal))
        .Select(part => Value(part, "DimList")?.Split(',', StringSplitOptions.TrimEntries))
        .FirstOrDefault()?.Select(name => name.Trim('"')).ToArray();

    /// <summary>Null unless the cube lies in a grid or a swath that the file describes.</summary>
    public static HdfEos? Of(NetCdfTree tree, NetCdfVariable cube)
    {
        if (cube.Path.Split('/') is not ["HDFEOS", var kind, var name, ..])
        {
            return null;
        }

        string whole = string.Concat(tree.Variables
            .Where(variable => variable.Name.StartsWith("StructMetadata", StringComparison.Ordinal))
            .OrderBy(variable => variable.Name.Length).ThenBy(variable => variable.Name, StringComparer.Ordinal)
            .SelectMany(variable => variable.Content.Read() as string[] ?? []));
        string? own = Array.Find(StructureStart().Split(whole), part => part.StartsWith($"\"{name}\"", StringComparison.Ordinal));
        return own is null ? null : new HdfEos(own, cube, tree.Root.Find($"HDFEOS/{kind}/{name}"));
    }

    /// <summary>Places the cube, or says why its grid does not. A swath is returned as it is.</summary>
    public CubeInfo Attach(CubeInfo info)
    {
        if (Numbers("UpperLeftPointMtrs") is not [var left, var top] || Numbers("LowerRightMtrs") is not [var right, var bottom])
        {
            return info;
        }

        string projection = Value(text, "Projection")?.Split('_')[^1] ?? "";
        if (projection == "GEO")
        {
            (left, top, right, bottom) = (Degrees(left), Degrees(top), Degrees(right), Degrees(bottom));
        }

        (int columns, int rows) = (info.Shape.Samples, info.Shape.Lines);
        if ((Numbers("XDim"), Numbers("YDim")) is ([var statedColumns], [var statedRows])
            && (statedColumns, statedRows) != (columns, rows))
        {
            return info with { WhyUnplaced = Invariant($"its HDF-EOS grid is of another size, {statedRows} x {statedColumns}") };
        }

        // The corners are always the map's; the origin says at which of them the values start.
        string origin = Value(text, "GridOrigin") ?? "";
        (left, right) = origin.EndsWith('R') ? (right, left) : (left, right);
        (top, bottom) = origin is [.., 'L', _] ? (bottom, top) : (top, bottom);
        var frame = new MapFrame((left, top), ((right - left) / columns, 0), (0, (bottom - top) / rows));
        CoordinateSystem? system =
            (group?.Attributes.Number("epsg_code") is { } code ? CoordinateSystem.FromEpsg((int)code) : null)
            ?? SystemOf(projection);
        return system is not null && frame.IsValid
            ? MapPlacing.Attach(info, frame, system)
            : info with { WhyUnplaced = $"its HDF-EOS grid, of projection '{projection}', is not understood" };
    }

    /// <summary>Angles are packed as DDDMMMSSS.SS.</summary>
    private static double Degrees(double packed) =>
        Math.Truncate(packed / 1e6) + Math.Truncate(packed % 1e6 / 1e3) / 60 + packed % 1e3 / 3600;

    private static string? Value(string part, string key) => Assignment().Matches(part)
        .FirstOrDefault(match => match.Groups[1].Value == key)?.Groups[2].Value.Trim('(', ')', ' ', '\r');

    [GeneratedRegex(@"(?:Grid|Swath)Name\s*=\s*")]
    private static partial Regex StructureStart();

    [GeneratedRegex(@"(\w+)[ \t]*=[ \t]*(\([^)]*\)|.*)")]
    private static partial Regex Assignment();

    private double[]? Numbers(string key) => Value(text, key) is { } value ? NumericArrays.ToDoubles(value) : null;

    /// <summary>
    /// The projection's numbers stand in the fixed places that the General Cartographic Transformation Package gives them.
    /// </summary>
    private CoordinateSystem? SystemOf(string projection)
    {
        double[] p = [.. Numbers("ProjParams") ?? [], .. new double[8]];
        (ProjectionTerm, double)[] origin =
        [
            (ProjectionTerm.OriginLongitude, Degrees(p[4])), (ProjectionTerm.OriginLatitude, Degrees(p[5])),
            (ProjectionTerm.FalseEasting, p[6]), (ProjectionTerm.FalseNorthing, p[7]),
        ];
        (ProjectionTerm, double)[] conic =
            [.. origin, (ProjectionTerm.FirstParallel, Degrees(p[2])), (ProjectionTerm.SecondParallel, Degrees(p[3]))];
        ProjectionRule? rule = projection switch
        {
            "UTM" when Numbers("ZoneCode") is [>= -60 and <= 60 and not 0 and var zone] =>
                ProjectionRule.Utm((int)Math.Abs(zone), isNorth: zone > 0),
            "TM" => new("Transverse_Mercator", [.. origin, (ProjectionTerm.Scale, p[2])]),
            "PS" => new("Polar_Stereographic", origin),
            "LAMAZ" => new("Lambert_Azimuthal_Equal_Area", origin),
            "SNSOID" => new("Sinusoidal", origin),
            "ALBERS" => new("Albers_Conic_Equal_Area", conic),
            "LAMCC" => new("Lambert_Conformal_Conic_2SP", conic),
            "CEA" => new("Cylindrical_Equal_Area", origin),
            _ => null,
        };
        return projection == "GEO" ? CoordinateSystem.LatitudeLongitude
            : rule is not null && Datum(projection == "UTM" ? 0 : p[0], p[1]) is { } datum
                ? EpsgTable.Identify(new CoordinateSystem(projection, datum, rule))
                : null;
    }

    /// <summary>The second number is the polar radius, the squared eccentricity, or 0 for a sphere.</summary>
    private GeodeticDatum? Datum(double radiusM, double second) => (radiusM, Numbers("SphereCode")) switch
    {
        ( > 6e6, _) => GeodeticDatum.OfRadii(radiusM, second > 1 ? second : radiusM * Math.Sqrt(1 - Math.Abs(second))),
        (_, null or [12 or 8 or < 0]) => GeodeticDatum.Wgs84,
        (_, [0]) => CoordinateSystem.FromEpsg(4267)!.Datum,
        (_, [19]) => GeodeticDatum.OfRadii(6370997, 6370997),
        _ => null,
    };
}
