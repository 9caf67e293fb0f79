using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Formats;

/// <summary>A plan's sequence as a table, one row for each step.</summary>
internal static class PlanCsv
{
    private static readonly string[] Header =
    [
        "time", "scan", "q_w", "q_x", "q_y", "q_z",
        "roll_deg", "pitch_deg", "yaw_deg",
        "roll_rate_deg_s", "pitch_rate_deg_s", "yaw_rate_deg_s",
        "roll_acceleration_deg_s2", "pitch_acceleration_deg_s2", "yaw_acceleration_deg_s2",
        "rate_deg_s", "acceleration_deg_s2", "off_nadir_deg", "lat", "lon", "reference_frame", "format_version",
    ];

    public static string Format(Plan plan)
    {
        AttitudeSequence sequence = plan.Sequence;
        List<PlannedScan> scans = [.. plan.Scans];
        double[][] angles = plan.AngleSeriesDeg();
        double[][] rates = Array.ConvertAll(angles, PlanAngles.Derivative);
        double[][] series = [.. angles, .. rates, .. Array.ConvertAll(rates, PlanAngles.Derivative)];
        IReadOnlyList<object?> Row(Rotation q, int step)
        {
            Instant time = sequence.TimeAt(step);
            int scan = scans.FindIndex(scan => time >= scan.Start - 1e-5 && time <= scan.End + 1e-5);
            GeodeticPoint ground = Wgs84.ToGeodetic(ScanFigures.Ground(plan.PoseAt(time), 0));
            double[] values =
            [
                .. series.Select(values => values[step]),
                sequence.RateDegPerS(step).Length, sequence.AccelerationDegPerS2(step).Length, Viewpoint.OffNadirDeg(q),
                ground.LatitudeDeg, ground.LongitudeDeg,
            ];
            return
            [
                time, scan < 0 ? null : scan + 1, q.W, q.X, q.Y, q.Z,
                .. values.Select(value => (object)(Math.Round(value, 6) + 0.0)), "LVLH", PlanJson.FormatVersion,
            ];
        }

        return CsvText.Format(Header, sequence.BodyToLvlh.Select(Row));
    }
}
