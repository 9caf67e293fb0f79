using System.Text.Json.Nodes;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Formats;

/// <summary>A plan as the document that is both printed and saved. <see cref="PlanFile"/> reads it back.</summary>
internal static class PlanJson
{
    public const int FormatVersion = 1;

    public static JsonObject Of(Plan plan) => new JsonObject
    {
        ["format"] = "pushbroom-plan",
        ["format_version"] = FormatVersion,
        ["mode"] = plan.Mode.Name(),
        ["culmination"] = plan.Culmination.ToString(),
        ["scans"] = Json.Array(plan.Scans.Zip(plan.ScanFigures), pair => Scan(plan, pair.First, pair.Second)),
        ["expected_snr_gain"] = Json.Number(plan.ExpectedSnrGain),
        ["figures"] = new JsonObject(plan.Figures.Select(figure => KeyValuePair.Create(figure.Key, Json.Number(figure.Value)))),
        ["covered"] = plan.Covered is null ? null : Json.Array(plan.Covered, index => index),
        ["max_rate_deg_s"] = Json.Number(plan.Check.MaxRateDegPerS),
        ["max_acceleration_deg_s2"] = Json.Number(plan.Check.MaxAccelerationDegPerS2),
        ["max_off_nadir_deg"] = Json.Number(plan.Check.MaxOffNadirDeg),
        ["limits"] = new JsonObject
        {
            ["rate_deg_s"] = plan.Limits.RateDegPerS,
            ["acceleration_deg_s2"] = plan.Limits.AccelerationDegPerS2,
            ["off_nadir_deg"] = plan.Limits.OffNadirDeg,
        },
        ["violations"] = Json.Array(plan.Check.Violations, Violation),
        ["timeline"] =
            Json.Array(plan.Timeline, step => new JsonObject { ["time"] = step.Time.ToString(), ["event"] = step.Name }),
        ["orbit"] = Orbit(plan.Orbit),
        ["targets"] = Json.Array(Enumerable.Range(0, plan.Targets.Count), row => Target(plan, row)),
        ["path"] = Json.Array(plan.Path, Place),
        ["euler_order"] = plan.EulerOrder(),
        ["sequence"] = Json.Array(Enumerable.Range(0, plan.Sequence.BodyToLvlh.Count), step => Step(plan, step)),
    }.WithWarnings(plan.TypedWarnings);

    public static JsonObject Place(GeodeticPoint place)
    {
        var json = new JsonObject { ["lat"] = Math.Round(place.LatitudeDeg, 8), ["lon"] = Math.Round(place.LongitudeDeg, 8) };
        if (Math.Abs(place.HeightM) > 0.01)
        {
            json["height_m"] = place.HeightM;
        }

        return json;
    }

    private static JsonObject Target(Plan plan, int row)
    {
        JsonObject json = Place(plan.Targets[row]);
        if (plan.TargetNames.TryGetValue(row, out string? name))
        {
            json["name"] = name;
        }

        return json;
    }

    private static JsonObject Scan(Plan plan, PlannedScan scan, ScanFigures figures) => new()
    {
        ["start"] = scan.Start.ToString(),
        ["end"] = scan.End.ToString(),
        ["lines"] = scan.Lines,
        ["fps"] = scan.FramesPerSecond,
        ["exposure_ms"] = scan.ExposureMs,
        ["camera"] = new JsonObject
        {
            ["samples"] = scan.Camera.Samples,
            ["field_of_view_deg"] = scan.Camera.FieldOfViewDeg,
            ["first_tangent"] = scan.Camera.FirstTangent,
            ["tangent_per_sample"] = scan.Camera.TangentPerSample,
        },
        ["quaternion"] = Json.Quaternion(figures.BodyToLvlh),
        ["euler_deg"] = Euler(plan.AnglesOf(figures.BodyToLvlh)),
        ["off_nadir_deg"] = Json.Number(Viewpoint.OffNadirDeg(figures.BodyToLvlh)),
        ["sun_elevation_deg"] = Json.Number(figures.SunElevationDeg),
        ["mean_gsd_m"] = Json.Number(figures.MeanGsdM),
        ["across_gsd_m"] = Json.Number(figures.AcrossGsdM),
        ["length_km"] = Json.Number(figures.LengthKm),
        ["swath_km"] = Json.Number(figures.SwathKm),
        ["area_km2"] = Json.Number(figures.AreaKm2),
        ["motion_blur_m"] = Json.Number(figures.MotionBlurM),
        ["expected_snr_gain"] = Json.Number(figures.ExpectedSnrGain),
        ["centre"] = Place(figures.Centre),
        ["footprint"] = Json.Array(figures.Footprint, place => Place(place with { HeightM = 0 })),
    };

    private static JsonObject Violation(LimitViolation violation) => new()
    {
        ["limit"] = violation.Limit,
        ["unit"] = violation.Unit,
        ["allowed"] = violation.Allowed,
        ["peak"] = violation.Peak,
        ["excess"] = violation.Excess,
        ["time"] = violation.Time.ToString(),
        ["from"] = violation.From.ToString(),
        ["until"] = violation.Until.ToString(),
    };

    private static JsonObject Orbit(Orbit orbit) => orbit is KeplerOrbit { Elements: var elements }
        ? new JsonObject
        {
            ["kepler"] = new JsonObject
            {
                ["epoch"] = elements.Epoch.ToString(),
                ["semi_major_axis_km"] = elements.SemiMajorAxisKm,
                ["eccentricity"] = elements.Eccentricity,
                ["inclination_deg"] = elements.InclinationDeg,
                ["ascending_node_deg"] = elements.AscendingNodeDeg,
                ["argument_of_perigee_deg"] = elements.ArgumentOfPerigeeDeg,
                ["mean_anomaly_deg"] = elements.MeanAnomalyDeg,
            },
        }
        : new JsonObject { ["sgp4"] = OmmJson.Write(((Sgp4Orbit)orbit).Elements) };

    private static JsonObject Step(Plan plan, int step) => new()
    {
        ["time"] = plan.Sequence.TimeAt(step).ToString(),
        ["quaternion"] = Json.Quaternion(plan.Sequence.BodyToLvlh[step]),
        ["euler_deg"] = Euler(plan.AnglesOf(plan.Sequence.BodyToLvlh[step])),
    };

    private static JsonArray Euler(EulerAngles angles) =>
        Json.Numbers(
            Math.Round(angles.RollDeg, 6) + 0.0, Math.Round(angles.PitchDeg, 6) + 0.0, Math.Round(angles.YawDeg, 6) + 0.0);
}
