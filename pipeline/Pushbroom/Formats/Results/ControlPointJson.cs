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
        ["correction_deg"] = result.AttitudeCorrection is { } turn
            ? Json.Numbers(turn.RollDeg, turn.PitchDeg, turn.YawDeg)
            : null,
        ["direction"] = result.Direction.ToString().ToLowerInvariant(),
        ["used"] = result.Used,
        ["rejected_lines"] = Json.Array(result.RejectedLines, line => line),
        ["cross_validated_error_m"] = Json.Number(result.CrossValidatedErrorM),
        ["residual_m"] = Json.Number(result.ResidualM),
        ["uncorrected_error_m"] = Json.Number(result.UncorrectedErrorM),
    };
}
