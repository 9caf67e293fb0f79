using System.Globalization;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>The places of a cube that already lies on a map: UTM or latitude and longitude, on WGS 84.</summary>
internal sealed class MapGeolocation : Geolocation
{
    private readonly Func<double, double, GeodeticPoint?> placeOf;

    private MapGeolocation(int lines, int samples, Func<double, double, GeodeticPoint?> placeOf)
        : base(lines, samples)
    {
        this.placeOf = placeOf;
    }

    /// <summary>Null for another projection, datum or unit, and for a map that is off the Earth.</summary>
    public static MapGeolocation? From(MapInfo map, int lines, int samples)
    {
        if (Unprojection(map) is not { } unproject)
        {
            return null;
        }

        Func<double, double, (double X, double Y)> toMap = map.PixelToMap();
        var places = new MapGeolocation(lines, samples, (line, sample) => unproject(toMap(line, sample)));
        return places.placeOf(lines / 2, samples / 2) is null ? null : places;
    }

    /// <summary>From easting and northing in metres to a place, or to null far outside the zone.</summary>
    public static Func<(double X, double Y), GeodeticPoint?> FromUtm(int zone, bool isNorth)
    {
        MathTransform transform = new CoordinateTransformationFactory()
            .CreateFromCoordinateSystems(ProjectedCoordinateSystem.WGS84_UTM(zone, isNorth), GeographicCoordinateSystem.WGS84)
            .MathTransform;
        return point => point is ( > -1e6 and < 2e6, > -1e7 and < 2e7) && Math.Abs(point.Y - (isNorth ? 0 : 1e7)) < 9.6e6
            ? FromDegrees(transform.Transform(point.X, point.Y))
            : null;
    }

    internal override Vector3D? PixelToEarth(double line, double sample) =>
        placeOf(line, sample) is { } place ? Wgs84.ToEarth(place) : null;

    internal override void Locate(int line, NavigationLine result)
    {
        result.Clear();
        for (int sample = 0; sample < Samples; sample++)
        {
            (result.LatitudeDeg[sample], result.LongitudeDeg[sample], _) = placeOf(line, sample)
                ?? new GeodeticPoint(double.NaN, double.NaN);
        }
    }

    internal override Geolocation On(PixelGrid grid) =>
        new MapGeolocation(grid.Lines, grid.Samples, (line, sample) => placeOf(grid.ParentLine(line), grid.ParentSample(sample)));

    internal static GeodeticPoint? FromDegrees((double X, double Y) point) =>
        point is ( >= -540 and <= 540, >= -90 and <= 90) ? new GeodeticPoint(point.Y, Math.IEEERemainder(point.X, 360)) : null;

    private static Func<(double X, double Y), GeodeticPoint?>? Unprojection(MapInfo map)
    {
        string[] plain = [.. map.Rest.Where(item => !item.Contains('=')).Select(TextColumn.KeyOf)];
        string? unit = map.Named("units") is { } named ? TextColumn.KeyOf(named) : null;
        return (TextColumn.KeyOf(map.Projection), plain, unit) switch
        {
            ("geographiclatlon", ["wgs84" or "wgs1984", ..], null or "degrees" or "degree") => FromDegrees,
            ("utm", [var digits, ("north" or "south") and var half, "wgs84" or "wgs1984", ..],
                null or "meters" or "meter" or "metres")
                when int.TryParse(digits, CultureInfo.InvariantCulture, out int zone) && zone is >= 1 and <= 60 =>
                    FromUtm(zone, half == "north"),
            _ => null,
        };
    }
}
