using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>A cube's description as <c>info --json</c> prints it and a summary holds it.</summary>
internal static class InfoJson
{
    public static JsonObject ToJson(this CubeInfo info)
    {
        GroundSampling? sampling = info.Geolocation is null ? null : GroundSampling.Of(info.Geolocation);
        Footprint? footprint = info.Geolocation is null ? null : Footprint.Of(info.Geolocation);
        IEnumerable<int> badBands = Enumerable.Range(0, info.Shape.Bands).Where(band => info.Bands[band].IsBad);
        return new JsonObject
        {
            ["lines"] = info.Shape.Lines,
            ["samples"] = info.Shape.Samples,
            ["bands"] = info.Shape.Bands,
            ["quantity"] = info.Quantity == Quantity.Unknown ? null : info.Quantity.ToString().ToLowerInvariant(),
            ["units"] = info.Units,
            ["instrument"] = info.Capture?.Instrument,
            ["acquired"] = info.Acquired?.ToString(),
            ["exposure_ms"] = Json.Number(info.Capture?.ExposureMs),
            ["fps"] = Json.Number(info.Capture?.LinesPerSecond),
            ["centre"] = Centre(info) is { } centre
                ? new JsonObject { ["lat"] = centre.LatitudeDeg, ["lon"] = centre.LongitudeDeg }
                : null,
            ["mean_gsd_m"] = Json.Number(sampling?.AlongM),
            ["across_gsd_m"] = Json.Number(sampling?.AcrossM),
            ["area_km2"] = Json.Number(footprint?.AreaKm2),
            ["control_points"] = info.ControlPoints?.ToJson(),
            ["alignment"] = info.Alignment?.ToJson(),
            ["wavelengths_nm"] = info.WavelengthsNm is { } wavelengthsNm ? Json.Numbers(wavelengthsNm) : null,
            ["bad_bands"] = new JsonArray([.. badBands.Select(band => (JsonNode)band)]),
            ["stages"] = Json.Strings(info.History),
        }.WithWarnings(info.TypedWarnings);
    }

    public static GeodeticPoint? Centre(CubeInfo info) =>
        info.Geolocation?.PixelToGround((info.Shape.Lines - 1) / 2.0, (info.Shape.Samples - 1) / 2.0);
}
