namespace Pushbroom.Geometry;

/// <summary>What latitudes and longitudes refer to: an ellipsoid, a prime meridian, and the way from them to WGS 84.</summary>
/// <param name="Name">As WKT spells it.</param>
/// <param name="RadiusM">At the equator.</param>
/// <param name="InverseFlattening">0 for a sphere.</param>
internal sealed record GeodeticDatum(string Name, double RadiusM, double InverseFlattening)
{
    public const int Wgs84Code = 4326;

    public static GeodeticDatum Wgs84 { get; } = new("WGS_1984", 6378137, 298.257223563) { GeographicCode = Wgs84Code };

    /// <summary>The EPSG code of latitude and longitude on this datum.</summary>
    public int? GeographicCode { get; init; }

    public double PrimeMeridianDeg { get; init; }

    /// <summary>The published shifts, each for its own area.</summary>
    public IReadOnlyList<DatumShift> Shifts { get; init; } = [];

    public double EccentricitySquared => InverseFlattening == 0 ? 0 : (2 - 1 / InverseFlattening) / InverseFlattening;

    /// <summary>Modern datums lie within metres of WGS 84, and grids on a sphere take its latitudes as they are.</summary>
    public bool LacksShift => Shifts.Count == 0 && InverseFlattening != 0 && Math.Abs(RadiusM - Wgs84.RadiusM) > 2;

    /// <summary>A datum of which only the ellipsoid is known.</summary>
    public static GeodeticDatum OfRadii(double radiusM, double polarRadiusM) =>
        new("unknown", radiusM, polarRadiusM < radiusM ? radiusM / (radiusM - polarRadiusM) : 0);

    /// <summary>Whether the shift at a place was made for other ground, or is not known to be good to 20 m.</summary>
    public bool IsRoughAt(GeodeticPoint place) =>
        ShiftAt(place) is { IsZero: false } shift && (shift.AccuracyM > 20 || shift.DegreesFrom(place) > 1);

    /// <summary>With the one shift that suits a place, so that an image across the edge of its area stays in one piece.</summary>
    public GeodeticDatum Near(GeodeticPoint place) => ShiftAt(place) is { } shift ? this with { Shifts = [shift] } : this;

    /// <summary>From a place on this datum, with its longitude counted from Greenwich.</summary>
    public GeodeticPoint ToWgs84(GeodeticPoint place)
    {
        if (ShiftAt(place) is not { IsZero: false } shift)
        {
            return place;
        }

        Vector3D up = LocalAxes.At(place).Up;
        double normalM = RadiusM / Math.Sqrt(1 - EccentricitySquared * up.Z * up.Z);
        Vector3D earthM = up * normalM - Vector3D.UnitZ * (EccentricitySquared * normalM * up.Z);
        return Geometry.Wgs84.ToGeodetic(shift.Apply(earthM)) with { HeightM = 0 };
    }

    /// <summary>A shift changes so slowly over the ground that two rounds undo it to a millimetre.</summary>
    public GeodeticPoint FromWgs84(GeodeticPoint place)
    {
        GeodeticPoint own = place;
        for (int round = 0; round < 2 && Shifts.Count > 0; round++)
        {
            GeodeticPoint reached = ToWgs84(own);
            own = new GeodeticPoint(
                own.LatitudeDeg + (place.LatitudeDeg - reached.LatitudeDeg),
                own.LongitudeDeg + Math.IEEERemainder(place.LongitudeDeg - reached.LongitudeDeg, 360));
        }

        return own;
    }

    /// <summary>The most accurate whose area holds the place, as PROJ chooses; outside all of them, the nearest.</summary>
    private DatumShift? ShiftAt(GeodeticPoint place) => Shifts.Count <= 1
        ? Shifts.ElementAtOrDefault(0)
        : Shifts.MinBy(shift => (shift.DegreesFrom(place), shift.AccuracyM, shift.SquareDegrees));
}
