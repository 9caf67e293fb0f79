namespace Pushbroom.Geometry;

/// <summary>Writes a coordinate system as version 1 of well-known text, which every GIS reads.</summary>
internal static class WktWriter
{
    public static string ToWkt(this CoordinateSystem system)
    {
        if (system.Rule is not { } rule)
        {
            return Geographic(system.Name, system.Datum, system.Unit, system.EpsgCode);
        }

        // Angles are in the unit of the base, which for the old French grids is the grad.
        CoordinateSystem? listed = system.Datum.GeographicCode is { } code ? CoordinateSystem.FromEpsg(code) : null;
        double unitDeg = listed?.Unit ?? 1;
        double UnitOf(ProjectionTerm term) =>
            term switch { ProjectionTerm.Scale => 1, >= ProjectionTerm.FalseEasting => system.Unit, _ => unitDeg };
        string geographic = Geographic(listed?.Name ?? system.Datum.Name, system.Datum, unitDeg, listed?.EpsgCode);
        string parameters = string.Concat(
            rule.Terms.Select(entry => Invariant($",PARAMETER[\"{entry.Name}\",{entry.Value / UnitOf(entry.Term):G15}]")));
        string unit = Invariant($"UNIT[\"{(system.Unit == 1 ? "metre" : "unknown")}\",{system.Unit}]");
        return $"PROJCS[{Quoted(system.Name)},{geographic},PROJECTION[{Quoted(rule.Method)}]{parameters},{unit}"
            + $"{Authority(system.EpsgCode)}]";
    }

    private static string Geographic(string name, GeodeticDatum datum, double unitDeg, int? code)
    {
        string shift = datum is { GeographicCode: null, Shifts: [var only] }
            ? $",TOWGS84[{string.Join(',', only.Terms.Select(term => Invariant($"{term}")))}]"
            : "";
        string ellipsoid = Invariant($"SPHEROID[\"unnamed\",{datum.RadiusM},{datum.InverseFlattening}]");

        // In a system of grads, GDAL takes the meridian to be in degrees only if it is named as that of Paris.
        string city = datum.PrimeMeridianDeg switch { 0 => "Greenwich", > 2.337 and < 2.338 => "Paris", _ => "unnamed" };
        string meridian = Invariant($"PRIMEM[\"{city}\",{datum.PrimeMeridianDeg}]");
        string unit = Invariant($"UNIT[\"{(unitDeg == 1 ? "degree" : "unknown")}\",{double.DegreesToRadians(unitDeg):G15}]");
        return $"GEOGCS[{Quoted(name)},DATUM[{Quoted(datum.Name)},{ellipsoid}{shift}],{meridian},{unit}{Authority(code)}]";
    }

    private static string Authority(int? code) => code is null ? "" : Invariant($",AUTHORITY[\"EPSG\",\"{code}\"]");

    /// <summary>Without what would end the text, an ENVI value or a GeoTIFF key.</summary>
    private static string Quoted(string name) =>
        $"\"{string.Concat(name.Select(letter => letter is < ' ' or > 'z' or '"' ? '_' : letter))}\"";
}
