using Pushbroom.Geometry;

namespace Pushbroom.Mapping.Maps;

/// <summary>A coordinate system on WGS 84, with x to the right and y up.</summary>
internal abstract class MapProjection(int epsgCode, string name)
{
    public const int GeographicCode = GeodeticDatum.Wgs84Code;

    private const double EquatorM = Wgs84.EquatorialRadiusM;
    private const double EccentricitySquared = 1 - Wgs84.PolarRadiusM * Wgs84.PolarRadiusM / (EquatorM * EquatorM);

    public int EpsgCode => epsgCode;

    public string Name => name;

    /// <summary>The UTM zone of a place, or beyond UTM's latitudes the polar stereographic grid that completes it.</summary>
    public static MapProjection UtmAt(GeodeticPoint place) => place.LatitudeDeg is > 84 or < -80
        ? new Polar(Math.Sign(place.LatitudeDeg))
        : new Utm((int)((place.LongitudeDeg + 180) / 6) % 60 + 1, place.LatitudeDeg >= 0);

    /// <summary>
    /// Longitudes run on through 180° around the place, so that a map across the antimeridian stays in one piece.
    /// </summary>
    public static MapProjection GeographicAt(GeodeticPoint place) => new Geographic(place);

    /// <summary>NaN where the system cannot show the place.</summary>
    public abstract (double X, double Y) Project(GeodeticPoint place);

    /// <summary>The size, in map units, of a cell that is square on the ground at the map's centre.</summary>
    public virtual (double X, double Y) CellOf(double sideM) => (sideM, sideM);

    /// <summary>The ground area of one square map unit.</summary>
    public abstract double UnitAreaM2(double x, double y);

    private sealed class Utm(int zone, bool isNorth)
        : MapProjection((isNorth ? 32600 : 32700) + zone, Invariant($"UTM zone {zone}{(isNorth ? 'N' : 'S')}"))
    {
        private const double CentralScale = 0.9996;
        private const double CentralEastingM = 5e5;

        // Within these the projection's series holds to a few metres.
        private const double FurthestM = 1e6;
        private const double FurthestDeg = 30;

        private readonly CoordinateSystem system = CoordinateSystem.Utm(zone, isNorth);

        public override (double X, double Y) Project(GeodeticPoint place)
        {
            double centralDeg = 6 * zone - 183;
            double eastDeg = Math.IEEERemainder(place.LongitudeDeg - centralDeg, 360);
            (double x, double y) = system.ToMap(place);
            return Math.Abs(eastDeg) < FurthestDeg && Math.Abs(x - CentralEastingM) < FurthestM
                ? (x, y)
                : (double.NaN, double.NaN);
        }

        public override double UnitAreaM2(double x, double y) =>
            Math.Pow(CentralScale * Math.Cosh((x - CentralEastingM) / Wgs84.MeanRadiusM), -2);
    }

    /// <summary>Universal Polar Stereographic.</summary>
    private sealed class Polar(int pole) : MapProjection(pole > 0 ? 5041 : 5042, pole > 0 ? "UPS North" : "UPS South")
    {
        private const double PoleScale = 0.994;
        private const double PoleM = 2e6;
        private const double LowestLatitudeDeg = 60;

        private readonly CoordinateSystem system = CoordinateSystem.FromEpsg(pole > 0 ? 5041 : 5042)!;

        public override (double X, double Y) Project(GeodeticPoint place) =>
            pole * place.LatitudeDeg > LowestLatitudeDeg ? system.ToMap(place) : (double.NaN, double.NaN);

        /// <summary>On the sphere that has the ellipsoid's curvature at the pole.</summary>
        public override double UnitAreaM2(double x, double y)
        {
            const double PolarCurvatureM = EquatorM * EquatorM / Wgs84.PolarRadiusM;
            double halfAngleTangent = double.Hypot(x - PoleM, y - PoleM) / (2 * PoleScale * PolarCurvatureM);
            return Math.Pow(PoleScale * (1 + halfAngleTangent * halfAngleTangent), -2);
        }
    }

    private sealed class Geographic(GeodeticPoint centre) : MapProjection(GeographicCode, "latitude and longitude")
    {
        private const double HighestLatitudeDeg = 89.5;
        private const double FurthestDeg = 170;

        public override (double X, double Y) Project(GeodeticPoint place)
        {
            double eastDeg = Math.IEEERemainder(place.LongitudeDeg - centre.LongitudeDeg, 360);
            return Math.Abs(place.LatitudeDeg) < HighestLatitudeDeg && Math.Abs(eastDeg) < FurthestDeg
                ? (centre.LongitudeDeg + eastDeg, place.LatitudeDeg)
                : (double.NaN, double.NaN);
        }

        public override (double X, double Y) CellOf(double sideM)
        {
            (double eastM, double northM) = DegreeM(centre.LatitudeDeg);
            return (sideM / eastM, sideM / northM);
        }

        public override double UnitAreaM2(double x, double y) => DegreeM(y).East * DegreeM(y).North;

        private static (double East, double North) DegreeM(double latitudeDeg)
        {
            (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(latitudeDeg));
            double squeeze = 1 - EccentricitySquared * sine * sine;
            double normalM = double.DegreesToRadians(EquatorM / Math.Sqrt(squeeze));
            return (normalM * cosine, normalM * (1 - EccentricitySquared) / squeeze);
        }
    }
}
