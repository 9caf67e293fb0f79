using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Analysis.Gains;
using Pushbroom.Mapping;

namespace Pushbroom.Formats;

/// <summary>A gain and a stack as <c>--json</c> prints them and their summaries hold them.</summary>
internal static class GainJson
{
    private const int FormatVersion = 1;

    public static JsonObject ToJson(this GainResult gain) => new JsonObject
    {
        ["format_version"] = FormatVersion,
        ["bin_lines"] = gain.BinLines,
        ["expected"] = Json.Number(gain.Expected),
        ["spatial"] = Json.Number(gain.Spatial.Value),
        ["spatial_interval"] = Json.Numbers(gain.Spatial.Low, gain.Spatial.High),
        ["spectral"] = Json.Number(gain.Spectral.Value),
        ["spectral_interval"] = Json.Numbers(gain.Spectral.Low, gain.Spectral.High),
        ["bands"] = new JsonObject
        {
            ["wavelengths_nm"] = gain.Baseline.WavelengthsNm is { } wavelengthsNm ? Json.Numbers(wavelengthsNm) : null,
            ["spatial"] = Json.Numbers(gain.SpatialByBand.Select(band => band.Value)),
            ["spatial_low"] = Json.Numbers(gain.SpatialByBand.Select(band => band.Low)),
            ["spatial_high"] = Json.Numbers(gain.SpatialByBand.Select(band => band.High)),
            ["spectral"] = Json.Numbers(gain.SpectralByBand.Select(band => band.Value)),
            ["spectral_low"] = Json.Numbers(gain.SpectralByBand.Select(band => band.Low)),
            ["spectral_high"] = Json.Numbers(gain.SpectralByBand.Select(band => band.High)),
        },
        ["baseline"] = Side(gain.Baseline, gain.BaselineScene),
        ["candidate"] = Side(gain.Candidate, gain.CandidateScene),
    }.WithWarnings(gain.TypedWarnings);

    public static JsonObject ToJson(this StackResult stack) => new JsonObject
    {
        ["format_version"] = FormatVersion,
        ["reference"] = stack.Cube.Info.Source,
        ["stacked_share"] = stack.OnReference.StackedShare,
        ["method"] = stack.Method.ToString().ToLowerInvariant(),
        ["pixel_gain"] = Json.Number(stack.OnReference.OverallGain),
        ["refinement"] = stack.Refinement is { } refinement ? Describe(refinement) : null,
        ["others"] = Json.Array(stack.Others, Describe),
        ["apparent_spectral_gain"] = Json.Number(stack.ApparentSpectralGain),
        ["gain"] = stack.Gain?.ToJson(),
    }.WithWarnings(stack.TypedWarnings);

    private static JsonObject Side(SnrResult snr, GainScene? scene) => new()
    {
        ["source"] = scene?.Cube.Info.Source,
        ["exposure_ms"] = Json.Number(scene?.Cube.Info.Capture?.ExposureMs),
        ["line_spacing_m"] = Json.Number(scene?.LineSpacingM),
        ["solar_zenith_deg"] = Json.Number(scene?.Patch.SolarZenithDeg),
        ["snr"] = snr.ToJson(),
    };

    private static JsonObject Describe(Refinement refinement) => new()
    {
        ["factor"] = refinement.Factor,
        ["blur_m"] = Json.Number(refinement.BlurM),
        ["reference_spacing_m"] = Json.Number(refinement.ReferenceSpacingM),
        ["line_spacing_m"] = Json.Number(refinement.ReferenceSpacingM / refinement.Factor),
        ["sampling_m"] = Json.Number(refinement.SamplingM),
        ["same_lines_share"] = Json.Number(refinement.SameLinesShare),
        ["unseen_share"] = Json.Number(refinement.UnseenShare),
        ["noise_on_detail"] = Json.Number(refinement.NoiseOnDetail),
        ["noise_on_smooth_ground"] = Json.Number(refinement.NoiseOnSmoothGround),
    };

    private static JsonObject Describe(StackedCapture capture) => new()
    {
        ["source"] = capture.Source,
        ["overlap_share"] = capture.Registration.OverlapShare,
        ["used_share"] = capture.UsedShare,
        ["degraded_share"] = Json.Number(capture.DegradedShare),
        ["fell_back_on_telemetry"] = capture.Registration.FellBackOnTelemetry,
        ["tie_points"] = capture.Registration.TiePoints,
        ["residual_px"] = Json.Number(capture.Registration.ResidualPx),
        ["attitude_residual_px"] = Json.Number(capture.Registration.AttitudeResidualPx),
        ["shift_m"] = Json.Number(capture.Registration.ShiftM),
        ["attitude_correction_deg"] =
            capture.Registration.AttitudeCorrection is { } turn ? Json.Numbers(turn.RollDeg, turn.PitchDeg, turn.YawDeg) : null,
        ["bin_lines"] = capture.BinLines,
        ["bin_samples"] = capture.BinSamples,
        ["brightness_factor"] = Json.Number(capture.BrightnessFactor),
        ["weight"] = Json.Number(capture.Weight),
    };
}
