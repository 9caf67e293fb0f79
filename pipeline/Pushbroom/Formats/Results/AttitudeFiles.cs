using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>A judged attitude as JSON, and its series as tables.</summary>
internal static class AttitudeFiles
{
    private const int FormatVersion = 1;

    private static readonly string[] StepHeader =
    [
        "time", "scan", "q_w", "q_x", "q_y", "q_z", "roll_deg", "pitch_deg", "yaw_deg",
        "rate_x_rad_s", "rate_y_rad_s", "rate_z_rad_s", "rate_error_x_rad_s", "rate_error_y_rad_s", "rate_error_z_rad_s",
        "error_deg", "quaternion_distance_rad", "set_point_error_deg", "reference_frame", "format_version",
    ];

    public static JsonObject Document(AttitudeResult result)
    {
        var json = new JsonObject
        {
            ["format_version"] = FormatVersion,
            ["rate_source"] = result.HasMeasuredRates ? "measured" : "differenced",
            ["rate_reference"] = RateReference(result.Options),
            ["settled_within_deg"] = result.Options.SettledDeg,
            ["settling_time_s"] = Json.Number(result.Scans.Max(scan => scan.SettlingTimeS)),
            ["box_area_km2"] = Json.Number(result.Options.Box?.AreaKm2),
        };
        Add(json, result.Overall);
        json["scans"] = Json.Array(result.Scans, Scan);
        json.WithWarnings(result.TypedWarnings);
        return json;
    }

    public static string RateReference(AttitudeOptions options) => options switch
    {
        { RateBodyRadPerS: not null } => "given",
        { Plan: not null } => "plan",
        { BodyToLvlh: not null } => "zero",
        _ => "mean",
    };

    public static string StepsCsv(AttitudeResult result)
    {
        List<FlownScan> scans = [.. result.Scans];
        IReadOnlyList<object?> Row(FlownStep step)
        {
            int scan = scans.FindIndex(scan => step.Time >= scan.Start && step.Time <= scan.End);
            (Rotation q, Vector3D rate, Vector3D error) = (step.BodyToLvlh, step.RateBodyRadPerS, step.RateErrorRadPerS);
            (double roll, double pitch, double yaw) = q.ToEuler();
            double errorRad = step.PointingError?.AngleRad ?? double.NaN;
            double[] values =
            [
                q.W, q.X, q.Y, q.Z, roll, pitch, yaw, rate.X, rate.Y, rate.Z, error.X, error.Y, error.Z,
                double.RadiansToDegrees(errorRad), errorRad / 2, step.SetPointErrorDeg,
            ];
            IEnumerable<object> cells = values.Select(value => (object)(Math.Round(value, 9) + 0.0));
            return [step.Time, scan < 0 ? null : scan + 1, .. cells, "LVLH", FormatVersion];
        }

        return CsvText.Format(StepHeader, result.Steps.Select(Row));
    }

    /// <summary>The distance from each line to the next.</summary>
    public static string GsdCsv(AttitudeResult result) => CsvText.Format(
        ["scan", "line", "time", "gsd_m", "format_version"],
        result.Scans.SelectMany((scan, index) => (scan.Ground?.GsdM ?? []).Select((gsdM, line) => (IReadOnlyList<object?>)
            [index + 1, line, scan.Ground!.Model.Clock.TimeAt(line), Math.Round(gsdM, 3), FormatVersion])));

    private static JsonObject Scan(FlownScan scan)
    {
        (double roll, double pitch, double yaw) = scan.BodyToLvlh.ToEuler();
        var json = new JsonObject
        {
            ["start"] = scan.Start.ToString(),
            ["end"] = scan.End.ToString(),
            ["quaternion"] = Json.Quaternion(scan.BodyToLvlh),
            ["roll_deg"] = roll,
            ["pitch_deg"] = pitch,
            ["yaw_deg"] = yaw,
            ["commanded"] = scan.Commanded?.ToString(),
            ["settled"] = scan.Settled?.ToString(),
            ["settling_time_s"] = Json.Number(scan.SettlingTimeS),
        };
        Add(json, scan.Figures);
        return json;
    }

    private static void Add(JsonObject json, FlightFigures figures)
    {
        json["rows"] = figures.Rows;
        json["mean_rate_rad_s"] = Json.Vector(figures.MeanRateRadPerS);
        json["rate_rmsd_rad_s"] = Json.Vector(figures.RateRmsdRadPerS);
        json["mean_error_deg"] = Json.Number(figures.MeanErrorDeg);
        json["rms_error_deg"] = Json.Number(figures.RmsErrorDeg);
        json["max_error_deg"] = Json.Number(figures.MaxErrorDeg);
        json["mean_boresight_error_deg"] = Json.Number(figures.MeanBoresightErrorDeg);
        json["quaternion_distance_rad"] = Json.Number(figures.QuaternionDistanceRad);
        json["mean_gsd_m"] = Json.Number(figures.MeanGsdM);
        json["fixed_attitude_gsd_m"] = Json.Number(figures.FixedAttitudeGsdM);
        json["area_km2"] = Json.Number(figures.AreaKm2);
        json["samples_in_box"] = figures.SamplesInBox;
    }
}
