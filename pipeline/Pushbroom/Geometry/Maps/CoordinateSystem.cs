namespace Pushbroom.Geometry;

/// <summary>
/// A map's coordinates, x to the east and y to the north whatever EPSG's order, and the way to WGS 84 and back.
/// </summary>
internal sealed class CoordinateSystem
{
    private readonly Lazy<Projector?> projector;

    /// <summary>Without a <paramref name="rule"/>, x is longitude and y latitude.</summary>
    public CoordinateSystem(string name, GeodeticDatum datum, ProjectionRule? rule = null, double unit = 1)
    {
        (Name, Datum, Rule, Unit) = (name, datum, rule, unit);
        projector = new Lazy<Projector?>(() => rule is null ? null : Projector.For(rule, datum));
    }

    public static CoordinateSystem LatitudeLongitude { get; } =
        new("WGS 84", GeodeticDatum.Wgs84) { EpsgCode = GeodeticDatum.Wgs84Code };

    public string Name { get; }

    public int? EpsgCode { get; init; }

    public GeodeticDatum Datum { get; }

    public ProjectionRule? Rule { get; }

    /// <summary>One of its units in metres, or without a projection in degrees.</summary>
    public double Unit { get; }

    /// <summary>Whether its projection is one whose formulas are known.</summary>
    public bool CanPlace => Rule is null || projector.Value is not null;

    private double MeridianDeg => Datum.PrimeMeridianDeg + (Rule?[ProjectionTerm.OriginLongitude] ?? 0);

    /// <summary>Null for a code that is not of a geographic or projected system.</summary>
    public static CoordinateSystem? FromEpsg(int code) => code switch
    {
        GeodeticDatum.Wgs84Code or 4979 => LatitudeLongitude,
        (> 32600 and <= 32660) or (> 32700 and <= 32760) => Utm(code % 100, isNorth: code < 32700),
        900913 or 102100 => EpsgTable.System(3857), // The web's Mercator, from before it had a code.
        _ => EpsgTable.System(code),
    };

    /// <summary>From WKT 1 or 2, ESRI's dialect, or <c>EPSG:25833</c>. Null if it is none of them, or not on the Earth.</summary>
    public static CoordinateSystem? FromWkt(string text) => WktReader.Read(text);

    public static CoordinateSystem Utm(int zone, bool isNorth) =>
        new(Invariant($"WGS 84 / UTM zone {zone}{(isNorth ? 'N' : 'S')}"), GeodeticDatum.Wgs84, ProjectionRule.Utm(zone, isNorth))
        {
            EpsgCode = (isNorth ? 32600 : 32700) + zone,
        };

    /// <summary>The place on WGS 84; null where the formulas give none. See also <see cref="Covers"/>.</summary>
    public GeodeticPoint? ToPlace(double x, double y) => OnOwnDatum(x, y) is { } own ? Datum.ToWgs84(own) : null;

    /// <summary>NaN where the formulas give no answer.</summary>
    public (double X, double Y) ToMap(GeodeticPoint place)
    {
        GeodeticPoint own = Datum.FromWgs84(place);
        double eastDeg = Math.IEEERemainder(own.LongitudeDeg - MeridianDeg, 360);
        if (Rule is null)
        {
            return (eastDeg / Unit, own.LatitudeDeg / Unit);
        }

        (double xM, double yM) = projector.Value?.Forward(eastDeg, own.LatitudeDeg) ?? (double.NaN, double.NaN);
        return ((xM + Rule.OrDefault(ProjectionTerm.FalseEasting)) / Unit,
            (yM + Rule.OrDefault(ProjectionTerm.FalseNorthing)) / Unit);
    }

    /// <summary>Whether a point is on the map. Far off it the formulas still give places, which do not lead back to it.</summary>
    public bool Covers(double x, double y)
    {
        const double MostMissM = 100;
        if (ToPlace(x, y) is not { } place)
        {
            return false;
        }

        (double backX, double backY) = ToMap(place);
        return Rule is null || double.Hypot(backX - x, backY - y) * Unit < MostMissM;
    }

    /// <summary>For one image around a point: see <see cref="GeodeticDatum.Near"/>.</summary>
    public CoordinateSystem Near(double x, double y) => Datum.Shifts.Count > 1 && OnOwnDatum(x, y) is { } own
        ? new CoordinateSystem(Name, Datum.Near(own), Rule, Unit) { EpsgCode = EpsgCode }
        : this;

    /// <summary>As <c>ETRS89 / UTM zone 33N</c>.</summary>
    public override string ToString() => Name;

    private GeodeticPoint? OnOwnDatum(double x, double y)
    {
        (double eastDeg, double northDeg) = Rule is null
            ? (x * Unit, y * Unit)
            : projector.Value?.Inverse(
                x * Unit - Rule.OrDefault(ProjectionTerm.FalseEasting), y * Unit - Rule.OrDefault(ProjectionTerm.FalseNorthing))
                ?? (double.NaN, double.NaN);
        return (eastDeg, northDeg) is ( >= -540 and <= 540, >= -90 and <= 90)
            ? new GeodeticPoint(northDeg, Math.IEEERemainder(eastDeg + MeridianDeg, 360))
            : null;
    }
}
