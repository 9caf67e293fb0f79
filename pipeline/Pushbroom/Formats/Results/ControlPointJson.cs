using System.Text.Json.Nodes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>The fit to control points, as <c>info --json</c> and a summary show it.</summary>
internal static class ControlPointJson
{
    public static JsonObject ToJson(this ControlPointResult result) => new()
    {
        ["method"] = result.PolynomialOrder is null ? "attitude" : "polynomial",
        ["polynomial_order"] = result.PolynomialOrder,
        ["correction_deg"] = result.AttitudeCorrection?.ToJson(),
        ["drift_deg"] = result.Drift?.ToJson(),
        ["direction"] = result.Direction.ToString().ToLowerInvariant(),
        ["used"] = result.Used,
        ["rejected_lines"] = Json.Array(result.RejectedLines, line => line),
        ["cross_validated_error_m"] = Json.Number(result.CrossValidatedErrorM),
        ["residual_m"] = Json.Number(result.ResidualM),
        ["uncorrected_error_m"] = Json.Number(result.UncorrectedErrorM),
    };

    /// <summary>Roll, pitch and yaw in degrees.</summary>
    public static JsonArray ToJson(this EulerAngles angles) => Json.Numbers(angles.RollDeg, angles.PitchDeg, angles.YawDeg);
}
