using System.Text.Json.Nodes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>
/// Builds GeoJSON as RFC 7946 asks: longitude first, rings anticlockwise and closed, nothing across the antimeridian.
/// </summary>
internal static class GeoJson
{
    private const int Decimals = 6; // 11 cm

    /// <summary>The whole document. Write it with <see cref="Json.Format"/>.</summary>
    public static JsonObject Collection(IEnumerable<JsonObject> features) => new()
    {
        ["type"] = "FeatureCollection",
        ["format_version"] = 1,
        ["features"] = Json.Array(features, feature => feature),
    };

    /// <summary>A feature; a null geometry marks one that has no place.</summary>
    public static JsonObject Feature(JsonObject? geometry, JsonObject properties) =>
        new() { ["type"] = "Feature", ["properties"] = properties, ["geometry"] = geometry };

    public static JsonObject Point(GeodeticPoint place) => new() { ["type"] = "Point", ["coordinates"] = Position(place) };

    /// <summary>A LineString, or a MultiLineString if it crosses the antimeridian.</summary>
    public static JsonObject Line(IReadOnlyList<GeodeticPoint> places) =>
        Geometry("LineString", [.. Antimeridian.SplitLine(places).Select(Positions)]);

    /// <summary>
    /// A Polygon, or a MultiPolygon if it crosses the antimeridian. One around a pole is closed through that pole.
    /// </summary>
    public static JsonObject Polygon(Footprint footprint) =>
        Geometry(
            "Polygon", [.. Antimeridian.SplitRing(footprint.Ring).Select(ring => new JsonArray(Positions([.. ring, ring[0]])))]);

    private static JsonObject Geometry(string type, JsonNode[] parts) => parts.Length == 1
        ? new JsonObject { ["type"] = type, ["coordinates"] = parts[0] }
        : new JsonObject { ["type"] = "Multi" + type, ["coordinates"] = new JsonArray(parts) };

    private static JsonNode Positions(List<GeodeticPoint> places) => Json.Array(places, Position);

    private static JsonArray Position(GeodeticPoint place) => Json.Numbers(
        Math.Round(Math.IEEERemainder(place.LongitudeDeg, 360), Decimals),
        Math.Round(place.LatitudeDeg, Decimals));
}
