using System.Text.Json.Nodes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>An alignment, as <c>info --json</c> and a summary show it.</summary>
internal static class AlignmentJson
{
    public static JsonObject ToJson(this AlignmentResult result) => new()
    {
        ["aligned"] = result.IsAligned,
        ["reference"] = result.Reference,
        ["reason"] = result.Reason,
        ["correction_deg"] = result.AttitudeCorrection?.ToJson(),
        ["drift_deg"] = result.Drift?.ToJson(),
        ["boresight_deg"] = result.Boresight?.ToJson(),
        ["shift_m"] = Json.Number(result.ShiftM),
        ["matches"] = result.Matches,
        ["cross_validated_error_m"] = Json.Number(result.CrossValidatedErrorM),
        ["significance"] = Json.Number(result.Significance),
    };

    /// <summary>Reads what <see cref="ToJson"/> wrote.</summary>
    public static AlignmentResult Read(JsonSource json)
    {
        EulerAngles? Angles(string key) =>
            json.Find(key)?.Items(angle => angle.Number()) is [var roll, var pitch, var yaw] ? new(roll, pitch, yaw) : null;

        return new AlignmentResult(json["reference"].Text())
        {
            Reason = json.Find("reason")?.Text(),
            AttitudeCorrection = Angles("correction_deg"),
            Drift = Angles("drift_deg"),
            Boresight = Angles("boresight_deg"),
            ShiftM = json.Find("shift_m")?.Number(),
            Matches = (int)json["matches"].Number(),
            CrossValidatedErrorM = json.Find("cross_validated_error_m")?.Number(),
            Significance = json.Find("significance")?.Number(),
        };
    }
}
