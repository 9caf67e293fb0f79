using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Support;

/// <summary>GeoJSON around known pixels, as a user would draw it.</summary>
internal static class GeoJsonText
{
    /// <summary>The places of a region's outer corners.</summary>
    public static GeodeticPoint[] Ring(Geolocation geolocation, Region region)
    {
        (int Line, int Sample)[] corners =
        [
            (region.FirstLine, region.FirstSample), (region.FirstLine, region.EndSample),
            (region.EndLine, region.EndSample), (region.EndLine, region.FirstSample),
        ];
        return Array.ConvertAll(corners, corner => geolocation.PixelToGround(corner.Line - 0.5, corner.Sample - 0.5).Value);
    }

    public static string Polygons(Geolocation geolocation, string key, params (string Value, Region Region)[] features)
    {
        JsonNode Feature((string Value, Region Region) feature)
        {
            GeodeticPoint[] ring = Ring(geolocation, feature.Region);
            JsonArray places = [.. ring.Append(ring[0]).Select(place => new JsonArray(place.LongitudeDeg, place.LatitudeDeg))];
            return new JsonObject
            {
                ["type"] = "Feature",
                ["properties"] = new JsonObject { [key] = feature.Value },
                ["geometry"] = new JsonObject { ["type"] = "Polygon", ["coordinates"] = new JsonArray(places) },
            };
        }

        return new JsonObject { ["type"] = "FeatureCollection", ["features"] = new JsonArray([.. features.Select(Feature)]) }
            .ToJsonString();
    }
}
