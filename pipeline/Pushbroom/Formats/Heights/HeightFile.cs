using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>The heights in one file of a model, as they are stored.</summary>
/// <param name="Path">The file, which is open only while a page is read.</param>
/// <param name="Map">Where its values lie.</param>
/// <param name="Encoding">What they mean.</param>
/// <param name="PageSize">How many of them are best read at once.</param>
/// <param name="ReadPage">Gives the little-endian values of one page.</param>
internal sealed record HeightFile(
    string Path,
    MapGeolocation Map,
    ValueEncoding Encoding,
    (int Rows, int Columns) PageSize,
    Action<Region, Span<byte>> ReadPage)
{
    public float UnitM { get; init; } = 1;

    /// <summary>How far apart a map's rows and its columns are near a place. NaN if the map cannot show it.</summary>
    public static (double RowM, double ColumnM) SpacingAt(MapGeolocation map, GeodeticPoint place)
    {
        const double ProbeM = 10;
        double northDeg = Math.CopySign(ProbeM / GeoBox.DegreeM, -place.LatitudeDeg);
        double eastDeg = ProbeM / GeoBox.EastDegreeM(place.LatitudeDeg);
        if (map.PlaceToPixel(place) is not { } here
            || map.PlaceToPixel(place with { LatitudeDeg = place.LatitudeDeg + northDeg }) is not { } north
            || map.PlaceToPixel(place with { LongitudeDeg = place.LongitudeDeg + eastDeg }) is not { } east)
        {
            return (double.NaN, double.NaN);
        }

        return (
            ProbeM / double.Hypot(north.Line - here.Line, east.Line - here.Line),
            ProbeM / double.Hypot(north.Sample - here.Sample, east.Sample - here.Sample));
    }
}
