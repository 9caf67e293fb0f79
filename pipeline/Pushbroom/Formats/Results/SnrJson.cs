using System.Text.Json.Nodes;
using Pushbroom.Analysis;

namespace Pushbroom.Formats;

/// <summary>An SNR measurement as <c>snr --json</c> prints it and a summary holds it.</summary>
internal static class SnrJson
{
    public static JsonObject ToJson(this SnrResult snr) => new JsonObject
    {
        ["region"] = Json.Numbers(snr.Region.FirstLine, snr.Region.EndLine, snr.Region.FirstSample, snr.Region.EndSample),
        ["pixels"] = snr.Pixels,
        ["units"] = snr.Units,
        ["median_spatial"] = Json.Number(snr.MedianSpatial),
        ["median_spectral"] = Json.Number(snr.MedianSpectral),
        ["wavelengths_nm"] = snr.WavelengthsNm is { } wavelengthsNm ? Json.Numbers(wavelengthsNm) : null,
        ["mean"] = Json.Numbers(snr.Mean),
        ["standard_deviation"] = Json.Numbers(snr.StandardDeviation),
        ["noise"] = Json.Numbers(snr.Noise),
        ["spatial"] = Json.Numbers(snr.Spatial),
        ["spectral"] = Json.Numbers(snr.Spectral),
    }.WithWarnings(snr.TypedWarnings);
}
