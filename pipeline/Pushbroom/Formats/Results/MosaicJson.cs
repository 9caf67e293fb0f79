using System.Text.Json.Nodes;
using Pushbroom.Mapping;

namespace Pushbroom.Formats;

/// <summary>A map's figures, as <c>mosaic --json</c> prints them and a summary holds them.</summary>
internal static class MosaicJson
{
    public static JsonObject ToJson(this MosaicResult map) => new JsonObject
    {
        ["crs"] = Invariant($"EPSG:{map.EpsgCode}"),
        ["width"] = map.Columns,
        ["height"] = map.Rows,
        ["resolution_m"] = map.ResolutionM,
        ["bands"] = Json.Array(map.Bands, band => band),
        ["swath_km"] = Json.Number(map.SwathKm),
        ["area_km2"] = Json.Number(map.AreaKm2),
        ["seams"] = Json.Array(map.Seams, seam => new JsonObject
        {
            ["capture"] = seam.Capture,
            ["reference"] = seam.Reference,
            ["overlap"] = Json.Number(seam.Registration.OverlapShare),
            ["tie_points"] = seam.Registration.TiePoints,
            ["shift_m"] = Json.Number(seam.Registration.ShiftM),
            ["residual_px"] = Json.Number(seam.Registration.ResidualPx),
            ["brightness_factor"] = Json.Number(seam.BrightnessFactor),
        }),
    }.WithWarnings(map.TypedWarnings);
}
