using System.Globalization;

namespace Pushbroom.Geometry;

/// <summary>Reads a coordinate system from well-known text: version 1 as GDAL or ESRI writes it, or version 2.</summary>
internal static class WktReader
{
    private const int MostLetters = 100_000;

    private static readonly string[] ProjectedWords = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];
    private static readonly string[] GeographicWords =
        ["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "BASEGEOGCRS", "BASEGEODCRS", "GEODCRS"];
    private static readonly string[] UnitWords = ["UNIT", "LENGTHUNIT", "ANGLEUNIT"];

    public static CoordinateSystem? Read(string text)
    {
        if (text.Trim().Split(':') is [var authority, .., var digits] && WktNode.IsSameName(authority, "EPSG"))
        {
            return int.TryParse(digits, CultureInfo.InvariantCulture, out int code) ? CoordinateSystem.FromEpsg(code) : null;
        }

        // A compound or bound system holds the horizontal one first. A derived one, such as a rotated pole, is not its base.
        WktNode? root = text.Length < MostLetters ? WktNode.Parse(text) : null;
        if (root?.Find([.. ProjectedWords, .. GeographicWords]) is not { } node || root.Find("DERIVINGCONVERSION") is not null)
        {
            return null;
        }

        if (Listed(node) is { } listed)
        {
            return listed;
        }

        if (node.Find(GeographicWords) is not { } geographic || Datum(geographic, root) is not { } datum)
        {
            return null;
        }

        double unitDeg = Unit(geographic) is { } radians ? Math.Round(double.RadiansToDegrees(radians), 10) : 1;
        double unitM = Unit(node) ?? 1;
        return node == geographic ? EpsgTable.Identify(new CoordinateSystem(node.Name, datum, null, unitDeg))
            : Rule(node, unitDeg, unitM) is { } rule ? EpsgTable.Identify(new CoordinateSystem(node.Name, datum, rule, unitM))
            : null;
    }

    private static CoordinateSystem? Listed(WktNode node) =>
        node.Child("AUTHORITY", "ID") is { } id && WktNode.IsSameName(id.Name, "EPSG") && id.Number(1) is { } code
            ? CoordinateSystem.FromEpsg((int)code)
            : null;

    /// <summary>In metres or radians. Version 2 may give it on each axis.</summary>
    private static double? Unit(WktNode node) =>
        (node.Child(UnitWords) ?? node.Child("AXIS")?.Child(UnitWords))?.Number(1) is > 0 and var unit ? unit : null;

    private static GeodeticDatum? Datum(WktNode geographic, WktNode root)
    {
        if (geographic.Child("DATUM", "ENSEMBLE", "GEODETICDATUM") is not { } node
            || node.Child("SPHEROID", "ELLIPSOID") is not { } ellipsoid
            || ellipsoid.Number(1) * (Unit(ellipsoid) ?? 1) is not (> 6e6 and < 7e6 and var radiusM))
        {
            return null;
        }

        WktNode? meridian = geographic.Child("PRIMEM");
        double meridianDeg = meridian is null ? 0 : InStandardUnit(meridian, ProjectionTerm.OriginLongitude, 1);
        GeodeticDatum? known = Listed(geographic)?.Datum ?? EpsgTable.DatumNamed(node.Name);
        var stated = new GeodeticDatum(node.Name, radiusM, ellipsoid.Number(2) ?? 0) { PrimeMeridianDeg = meridianDeg };
        if (known is null || Math.Abs(known.RadiusM - radiusM) > 1)
        {
            return stated with { Shifts = StatedShift(root) is { } shift ? [shift] : [] };
        }

        bool isAsListed = Math.Abs(known.PrimeMeridianDeg - meridianDeg) < 1e-6 || known.PrimeMeridianDeg != 0;
        known = isAsListed ? known : known with { PrimeMeridianDeg = meridianDeg, GeographicCode = null };
        return StatedShift(root) is { IsZero: false } own ? known with { Shifts = [own], GeographicCode = null } : known;
    }

    private static DatumShift? StatedShift(WktNode root)
    {
        if (root.Find("TOWGS84") is { } terms)
        {
            return DatumShift.Of([.. terms.Values.Select((_, index) => terms.Number(index) ?? 0)]);
        }

        // Version 2 gives the scale as a factor, and may turn the frame where version 1 turns the position.
        WktNode? bound = root.Find("ABRIDGEDTRANSFORMATION");
        int turnSign = bound?.Child("METHOD")?.Name.StartsWith("Coordinate Frame", StringComparison.OrdinalIgnoreCase) == true
            ? -1
            : 1;
        return DatumShift.Of(bound?.Children.Where(child => child.Keyword == "PARAMETER")
            .Select(parameter => parameter.Number(1) ?? 0)
            .Select((value, index) => index switch { < 3 => value, < 6 => turnSign * value, _ => (value - 1) * 1e6 })
            .ToArray());
    }

    private static ProjectionRule? Rule(WktNode projected, double unitDeg, double unitM)
    {
        WktNode holder = projected.Child("CONVERSION") ?? projected;
        string? method = holder.Child("PROJECTION", "METHOD")?.Name;
        if (projected.Child("EXTENSION")?.Values.Exists(IsWebMercator) == true)
        {
            method = "Popular_Visualisation_Pseudo_Mercator";
        }

        // ESRI turns Krovak's axes to east and north by parameters of its own; without them they run south and west.
        bool runsWest = projected.Children.Exists(axis => axis.Keyword == "AXIS" && axis.Values.Exists(IsWest))
            || holder.Children.Exists(child => WktNode.IsSameName(child.Name, "X_Scale") && child.Number(1) == 1);
        IEnumerable<(ProjectionTerm, double)> terms =
            from parameter in holder.Children
            let term = parameter.Keyword == "PARAMETER" ? ProjectionRule.TermNamed(parameter.Name) : null
            where term is not null
            select (term.Value, InStandardUnit(parameter, term.Value, term >= ProjectionTerm.FalseEasting ? unitM : unitDeg));
        bool isUsual = !runsWest || method?.Contains("South", StringComparison.OrdinalIgnoreCase) == true;
        return method is null ? null : new ProjectionRule(isUsual ? method : $"{method}_with_westward_axis", terms);
    }

    private static bool IsWest(string direction) => WktNode.IsSameName(direction, "west");

    private static bool IsWebMercator(string proj) => proj.Contains("+proj=merc +a=6378137 +b=6378137", StringComparison.Ordinal);

    /// <summary>In degrees or metres, from its own unit or else the system's.</summary>
    private static double InStandardUnit(WktNode parameter, ProjectionTerm term, double systemUnit) =>
        (parameter.Number(1) ?? 0) * (term, Unit(parameter)) switch
        {
            (ProjectionTerm.Scale, _) => 1,
            (_, null) => systemUnit,
            ( >= ProjectionTerm.FalseEasting, { } metres) => metres,
            (_, { } radians) => Math.Round(double.RadiansToDegrees(radians), 10),
        };
}
