using System.Globalization;

namespace Pushbroom.Geometry;

/// <summary>
/// EPSG's coordinate systems and datum shifts. <c>make-epsg.py</c> makes the table and describes its rows. WGS 84 and its UTM
/// zones do without it, so most jobs never load it.
/// </summary>
internal static class EpsgTable
{
    private static readonly Lazy<string[]> Rows = new(Load);

    public static CoordinateSystem? System(int code) =>
        Row('P', code) is { } projected ? Projected(projected)
        : Row('G', code) is { } row ? new(row[2], Datum(row), null, Number(row[8])) { EpsgCode = code }
        : null;

    /// <summary>By the code of the datum itself, such as 6258 for ETRS89.</summary>
    public static GeodeticDatum? Datum(int datumCode) =>
        All('G').FirstOrDefault(row => Number(row[3]) == datumCode) is { } found ? Datum(found) : null;

    /// <summary>By any of its names, or that of its geographic system.</summary>
    public static GeodeticDatum? DatumNamed(string name)
    {
        string[] ofWgs84 = ["WGS_1984", "D_WGS_1984", "WGS84", "World Geodetic System 1984"];
        if (Array.Exists(ofWgs84, known => WktNode.IsSameName(known, name)))
        {
            return GeodeticDatum.Wgs84;
        }

        bool IsItsName(string known) => WktNode.IsSameName(known, name) || WktNode.IsSameName($"D_{known}", name)
            || WktNode.IsSameName(known, $"D_{name}");
        return All('G').FirstOrDefault(row => row[4].Split('|').Append(row[2]).Any(IsItsName)) is { } found ? Datum(found) : null;
    }

    public static double? UnitM(int code) => Row('U', code) is { } row ? Number(row[2]) : null;

    /// <summary>A datum of which only the ellipsoid is known.</summary>
    public static GeodeticDatum? Ellipsoid(int code) =>
        Row('E', code) is { } row ? new GeodeticDatum("unknown", Number(row[2]), Number(row[3])) : null;

    /// <summary>EPSG's own entry for a system that was given by its parts; else the system as it is.</summary>
    public static CoordinateSystem Identify(CoordinateSystem system)
    {
        if (system.Datum.GeographicCode is not { } baseCode)
        {
            return system;
        }

        bool IsSame(CoordinateSystem? known) => known is not null && Math.Abs(known.Unit / system.Unit - 1) < 1e-9
            && (system.Rule is null || known.Rule!.Matches(system.Rule));
        return Candidates(system.Rule, baseCode).FirstOrDefault(IsSame) ?? system;
    }

    private static IEnumerable<CoordinateSystem?> Candidates(ProjectionRule? rule, int baseCode)
    {
        if (rule is null)
        {
            yield return CoordinateSystem.FromEpsg(baseCode);
            yield break;
        }

        if (baseCode == GeodeticDatum.Wgs84Code && rule.UtmZone is var (zone, isNorth))
        {
            yield return CoordinateSystem.Utm(zone, isNorth);
        }

        string digits = Invariant($"{baseCode}");
        foreach (string[] row in All('P', digits).Where(row => row[3] == digits && row[5] == rule.Method))
        {
            yield return Projected(row);
        }
    }

    private static CoordinateSystem? Projected(string[] row)
    {
        IEnumerable<(ProjectionTerm, double)> terms =
            from parameter in row[6].Split(',')
            let pair = parameter.Split('=')
            let term = ProjectionRule.TermNamed(pair[0])
            where term is not null
            select (term.Value, Number(pair[1]));
        return Row('G', (int)Number(row[3])) is { } geographic
            ? new(row[2], Datum(geographic), new ProjectionRule(row[5], terms), Number(row[4])) { EpsgCode = (int)Number(row[1]) }
            : null;
    }

    private static GeodeticDatum Datum(string[] row) => new(row[4].Split('|')[0], Number(row[5]), Number(row[6]))
    {
        GeographicCode = (int)Number(row[1]),
        PrimeMeridianDeg = Number(row[7]),
        Shifts = Array.ConvertAll(row[9].Split('|', StringSplitOptions.RemoveEmptyEntries), Shift),
    };

    private static DatumShift Shift(string text)
    {
        double[] numbers = Array.ConvertAll(text.Split(' '), Number);
        return new DatumShift(numbers[5..])
        {
            LatitudesDeg = (numbers[0], numbers[1]),
            LongitudesDeg = (numbers[2], numbers[3]),
            AccuracyM = numbers[4],
        };
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string[]? Row(char kind, int code)
    {
        string start = Invariant($"{kind}\t{code}\t");
        return Array.Find(Rows.Value, row => row.StartsWith(start, StringComparison.Ordinal))?.Split('\t');
    }

    private static IEnumerable<string[]> All(char kind, string part = "") =>
        Rows.Value.Where(row => row[0] == kind && row.Contains(part, StringComparison.Ordinal)).Select(row => row.Split('\t'));

    private static string[] Load()
    {
        using var text = new StreamReader(typeof(EpsgTable).Assembly.GetManifestResourceStream("epsg.txt")!);
        return text.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
