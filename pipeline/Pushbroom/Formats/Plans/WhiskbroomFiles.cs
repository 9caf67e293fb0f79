using System.Text.Json.Nodes;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Formats;

/// <summary>What a whiskbroom adds to a plan's files.</summary>
internal static class WhiskbroomFiles
{
    private static readonly string[] StripHeader =
        ["start", "end", "direction", "roll_deg", "roll_rate_deg_s", "overlap_percent", "yaw_deg"];

    /// <summary>The plan's document, with one more member.</summary>
    public static JsonObject Document(WhiskbroomPlan plan)
    {
        JsonObject json = PlanJson.Of(plan.Plan);
        json.Insert(json.IndexOf("sequence"), "whiskbroom", new JsonObject
        {
            ["roll_polynomial_deg"] = Json.Numbers(plan.RollCoefficients),
            ["roll_rate_polynomial_deg_s"] = Json.Numbers(plan.RollCoefficients.Select((term, power) => term * power).Skip(1)),
            ["strips"] = Json.Array(plan.Strips, Strip),
            ["velocity_field"] = new JsonObject
            {
                ["time"] = (plan.MiddleStrip.Start + plan.Mirror.SweepS / 2).ToString(),
                ["points"] = Json.Array(plan.Field(), point => FieldPoint(point.XMm, point.YMm, point.Velocity)),
            },
        });
        return json;
    }

    public static string StripsCsv(WhiskbroomPlan plan)
    {
        IEnumerable<string> perDetector = Enumerable.Range(1, plan.Mirror.Payload.Detectors)
            .SelectMany(number => (string[])[Invariant($"tilt_{number}_deg"), Invariant($"line_time_{number}_ms")]);
        return CsvText.Format(
            [.. StripHeader, .. perDetector, "format_version"],
            plan.Strips.Select(strip => (IReadOnlyList<object?>)
            [
                strip.Start, strip.End, strip.Direction, strip.RollDeg, strip.RollRateDegPerS, strip.OverlapPercent, strip.YawDeg,
                .. strip.Detectors.SelectMany(detector => (object[])[detector.TiltDeg, detector.LineTimeMs]),
                PlanJson.FormatVersion,
            ]));
    }

    private static JsonObject Strip(MirrorStrip strip) => new()
    {
        ["start"] = strip.Start.ToString(),
        ["end"] = strip.End.ToString(),
        ["direction"] = strip.Direction,
        ["roll_deg"] = Json.Number(strip.RollDeg),
        ["roll_rate_deg_s"] = Json.Number(strip.RollRateDegPerS),
        ["overlap_percent"] = Json.Number(strip.OverlapPercent),
        ["yaw_deg"] = Json.Number(strip.YawDeg),
        ["detectors"] = Json.Array(strip.Detectors, detector => new JsonObject
        {
            ["position_mm"] = Json.Number(detector.PositionMm),
            ["drift_deg"] = Json.Number(detector.DriftDeg),
            ["tilt_deg"] = Json.Number(detector.TiltDeg),
            ["line_time_ms"] = Json.Number(detector.LineTimeMs),
        }),
    };

    private static JsonObject FieldPoint(double xMm, double yMm, ImageVelocity velocity) => new()
    {
        ["position_mm"] = Json.Numbers(xMm, yMm),
        ["total_mm_s"] = Pair(velocity.TotalMmPerS),
        ["orbit_mm_s"] = Pair(velocity.Orbit),
        ["earth_mm_s"] = Pair(velocity.Earth),
        ["roll_mm_s"] = Pair(velocity.Roll),
        ["mirror_mm_s"] = Pair(velocity.Mirror),
        ["drift_deg"] = Json.Number(velocity.DriftDeg),
    };

    private static JsonArray Pair(Vector3D vector) => Json.Numbers(vector.X, vector.Y);
}
