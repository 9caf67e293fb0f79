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

        // A base in grads is no longer EPSG's own once it is given in degrees.
        int? baseCode = system.Datum.PrimeMeridianDeg == 0 ? system.Datum.GeographicCode : null;
        string geographic = Geographic(system.Datum.Name, system.Datum, 1, baseCode);
        string parameters = string.Concat(rule.Terms.Select(entry => Invariant(
            $",PARAMETER[\"{entry.Name}\",{(entry.Term >= ProjectionTerm.FalseEasting ? entry.Value / system.Unit : entry.Value)}]")));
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
        string meridian = Invariant($"PRIMEM[\"{(datum.PrimeMeridianDeg == 0 ? "Greenwich" : "unnamed")}\",{datum.PrimeMeridianDeg}]");
        string unit = Invariant($"UNIT[\"{(unitDeg == 1 ? "degree" : "unknown")}\",{double.DegreesToRadians(unitDeg):G15}]");
        return $"GEOGCS[{Quoted(name)},DATUM[{Quoted(datum.Name)},{ellipsoid}{shift}],{meridian},{unit}{Authority(code)}]";
    }

    private static string Authority(int? code) => code is null ? "" : Invariant($",AUTHORITY[\"EPSG\",\"{code}\"]");

    /// <summary>Without what would end the text, an ENVI value or a GeoTIFF key.</summary>
    private static string Quoted(string name) =>
        $"\"{string.Concat(name.Select(letter => letter is < ' ' or > 'z' or '"' ? '_' : letter))}\"";
}
