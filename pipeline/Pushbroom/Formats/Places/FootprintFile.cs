using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Writes the outlines of captures on the ground as GeoJSON.</summary>
public static class FootprintFile
{
    // Enough to follow a curved scan and the attitude's wobble.
    private const int PointsPerSide = 48;

    /// <summary>One feature per capture. A capture with no geolocation has a null geometry.</summary>
    public static void Write(string path, params IReadOnlyList<CubeInfo> captures) => OutputFile.WriteText(
        path, Json.Format(GeoJson.Collection(captures.Select(Feature))), captures.SelectMany(info => info.InputFiles));

    internal static JsonObject Feature(CubeInfo info)
    {
        Footprint? footprint = info.Geolocation is { } geolocation ? Footprint.Of(geolocation, PointsPerSide) : null;
        LineClock? clock = (info.Geolocation as SensorModel)?.Clock ?? info.Clock;
        return GeoJson.Feature(footprint is null ? null : GeoJson.Polygon(footprint), new JsonObject
        {
            ["name"] = info.Name,
            ["instrument"] = info.Capture?.Instrument,
            ["start"] = (clock?.TimeAt(0) ?? info.Acquired)?.ToString(),
            ["end"] = clock?.TimeAt(clock.Lines - 1).ToString(),
            ["lines"] = info.Shape.Lines,
            ["samples"] = info.Shape.Samples,
            ["area_km2"] = Json.Number(footprint?.AreaKm2),
        });
    }
}
