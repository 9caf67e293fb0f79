using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>CCSDS orbit and attitude ephemeris messages: OEM (502.0-B) and AEM (504.0-B), versions 1 and later.</summary>
internal static class CcsdsTelemetry
{
    private const string KnownFrames = "TEME, EME2000, GCRF, ICRF or ITRF";
    private const double MetresPerKm = 1000;

    public static void Read(string path, string[] lines, TelemetryRows result)
    {
        string version = lines.Select(line => line.Replace(" ", "", StringComparison.Ordinal).Trim().ToUpperInvariant())
            .First(line => line.StartsWith("CCSDS_", StringComparison.Ordinal));
        if (version.Split('_')[1] is not ("OEM" or "AEM"))
        {
            throw new BadFileException(
                path, $"it is a CCSDS message of another kind ({TextFile.Quote(version)})", "Give an OEM or an AEM.");
        }

        List<CcsdsSegment> segments = CcsdsSegment.Parse(path, lines);
        if (segments.All(segment => segment.Rows.Count == 0))
        {
            throw new BadFileException(path, "it has no lines of data", "Copy or export it again.");
        }

        int before = RowCount(result);
        foreach (CcsdsSegment segment in segments)
        {
            if (version.Contains("OEM", StringComparison.Ordinal) && segment.Find("ATTITUDE_TYPE") is null)
            {
                ReadOrbit(path, segment, result);
            }
            else
            {
                ReadAttitude(path, segment, isVersion1: version.Contains("=1", StringComparison.Ordinal), result);
            }
        }

        if (RowCount(result) == before)
        {
            throw new BadFileException(
                path, "none of its lines lie between USEABLE_START_TIME and USEABLE_STOP_TIME", "Export it again.");
        }
    }

    private static int RowCount(TelemetryRows rows) =>
        rows.Positions.Count + rows.Attitudes.Count + (rows.LvlhAttitudes?.Count ?? 0);

    private static void ReadOrbit(string path, CcsdsSegment segment, TelemetryRows result)
    {
        if (segment.Find("CENTER_NAME") is not (null or "EARTH"))
        {
            throw segment.Unknown("CENTER_NAME", "EARTH as the centre");
        }

        TelemetryFrame frame = TelemetryRows.FrameNamed(segment.Require("REF_FRAME"))
            ?? throw segment.Unknown("REF_FRAME", KnownFrames);
        CcsdsOwner.Admit(segment, bodyFrame: null, result);
        int first = result.Positions.Count;
        foreach ((Instant time, double[] values) in Data(path, segment, 6, 9))
        {
            result.AddPosition(time, frame, Vector(values, 0) * MetresPerKm, Vector(values, 3) * MetresPerKm);
        }

        List<PositionSample> rows = result.Positions[first..];
        if (Ephemeris.RowsBetween(rows) is [_, ..] between)
        {
            result.Positions.RemoveRange(first, rows.Count);
            result.Positions.AddRange(rows.Concat(between).OrderBy(row => row.Time));
        }
    }

    private static void ReadAttitude(string path, CcsdsSegment segment, bool isVersion1, TelemetryRows result)
    {
        (string a, string b) = (segment.Require("REF_FRAME_A"), segment.Require("REF_FRAME_B"));
        (TelemetryFrame? frame, string body) = (TelemetryRows.FrameNamed(a), TelemetryRows.FrameNamed(b)) switch
        {
            ({ } known, null) => (known, b),
            (null, { } known) => (known, a),
            (null, null) when result.LvlhAttitudes is not null && (a == "LVLH") != (b == "LVLH") =>
                ((TelemetryFrame?)null, a == "LVLH" ? b : a),
            _ => throw segment.Refusal(
                $"relates {TextFile.Quote(a)} to {TextFile.Quote(b)}",
                $"Export the attitude of the body or instrument in {KnownFrames}."),
        };

        if (!CcsdsOwner.IsBodyFrame(body))
        {
            throw segment.Refusal(
                $"gives the attitude of {TextFile.Quote(body)}, which is not the satellite's body",
                "Export that of SC_BODY_1. If the camera does look along this frame's z, name the frame INSTRUMENT_1.");
        }

        CcsdsOwner.Admit(segment, body, result);

        // A rotation "from A to B" turns A's axes onto B's, and so takes B's vectors into A. Version 2 knows only this direction.
        bool isAToB = (isVersion1 ? segment.Require("ATTITUDE_DIR") : segment.Find("ATTITUDE_DIR")) switch
        {
            null or "A2B" => true,
            "B2A" => false,
            _ => throw segment.Unknown("ATTITUDE_DIR", "A2B or B2A"),
        };
        bool isFromBody = isAToB == (body == b);
        (Func<double[], Rotation> rotationOf, int count) = AttitudeType(segment, isVersion1);
        bool hasBodyRates = isFromBody && frame != TelemetryFrame.Earth
            && HasBodyRates(segment, body, body == b ? "REF_FRAME_B" : "REF_FRAME_A");
        foreach ((Instant time, double[] values) in Data(path, segment, count))
        {
            Rotation bodyToFrame = isFromBody ? rotationOf(values) : rotationOf(values).Inverse();
            result.AddAttitude(time, frame, bodyToFrame, hasBodyRates ? Vector(values, 4) * (Math.PI / 180) : null);
        }
    }

    private static bool HasBodyRates(CcsdsSegment segment, string body, string bodyKey) =>
        segment.Require("ATTITUDE_TYPE") is "QUATERNION/RATE" or "QUATERNION/ANGVEL"
        && (segment.Find("RATE_FRAME") ?? segment.Find("ANGVEL_FRAME")) is { } stated && (stated == body || stated == bodyKey);

    /// <summary>How a line's numbers give a rotation, and how many there are.</summary>
    private static (Func<double[], Rotation> RotationOf, int Count) AttitudeType(CcsdsSegment segment, bool isVersion1) =>
        segment.Require("ATTITUDE_TYPE") switch
        {
            "QUATERNION" => (Quaternion(segment, isVersion1), 4),
            "QUATERNION/RATE" or "QUATERNION/ANGVEL" => (Quaternion(segment, isVersion1), 7),
            "QUATERNION/DERIVATIVE" => (Quaternion(segment, isVersion1), 8),
            "EULER_ANGLE" => (Euler(segment), 3),
            "EULER_ANGLE/RATE" or "EULER_ANGLE/DERIVATIVE" or "EULER_ANGLE/ANGVEL" => (Euler(segment), 6),
            _ => throw segment.Unknown("ATTITUDE_TYPE", "QUATERNION or EULER_ANGLE"),
        };

    private static Func<double[], Rotation> Quaternion(CcsdsSegment segment, bool isVersion1) =>
        (isVersion1 ? segment.Require("QUATERNION_TYPE") : segment.Find("QUATERNION_TYPE")) switch
        {
            "FIRST" => q => new Rotation(q[0], q[1], q[2], q[3]),
            "LAST" or null => q => new Rotation(q[3], q[0], q[1], q[2]),
            _ => throw segment.Unknown("QUATERNION_TYPE", "FIRST or LAST"),
        };

    /// <summary>Three turns in degrees, each about an axis as the turns before have left it.</summary>
    private static Func<double[], Rotation> Euler(CcsdsSegment segment)
    {
        Vector3D AxisOf(char name) => name switch
        {
            '1' or 'X' => Vector3D.UnitX,
            '2' or 'Y' => Vector3D.UnitY,
            '3' or 'Z' => Vector3D.UnitZ,
            _ => Vector3D.NaN,
        };

        Vector3D[] axes = [.. segment.Require("EULER_ROT_SEQ").Select(AxisOf)];
        Rotation Turn(double[] degrees, int index) =>
            Rotation.FromRotationVector(axes[index] * double.DegreesToRadians(degrees[index]));
        return axes.Length == 3 && axes.All(axis => axis.IsFinite)
            ? degrees => Turn(degrees, 0) * Turn(degrees, 1) * Turn(degrees, 2)
            : throw segment.Unknown("EULER_ROT_SEQ", "three axes, such as 321 or ZYX");
    }

    private static Vector3D Vector(double[] values, int first) => new(values[first], values[first + 1], values[first + 2]);

    private static Instant? UsableLimit(CcsdsSegment segment, string end)
    {
        string key = $"USEABLE_{end}_TIME";
        return (segment.Find(key) ?? segment.Find($"USABLE_{end}_TIME")) is not { } text
            ? null
            : TimeText.Parse(text) ?? throw segment.Refusal($"has a {key} that is not a time", TimeText.Remedy);
    }

    /// <summary>Rows beyond the usable times only pad the segment, and need not be what was flown.</summary>
    private static IEnumerable<(Instant Time, double[] Values)> Data(string path, CcsdsSegment segment, params int[] counts)
    {
        TimeScale scale = TimeScale.Named(segment.Require("TIME_SYSTEM"))
            ?? throw segment.Unknown("TIME_SYSTEM", TimeScale.Names);
        (Instant? start, Instant? stop) = (UsableLimit(segment, "START"), UsableLimit(segment, "STOP"));
        foreach (TextRow row in segment.Rows)
        {
            BadFileException Refusal(string cause) =>
                new(path, Invariant($"on line {row.Line}, {cause}"), "Correct or remove the line.");
            double Number(string text) =>
                NumberText.TryParse(text, out double number) ? number : throw Refusal($"{TextFile.Quote(text)} is not a number");

            if (!counts.Contains(row.Cells.Length - 1))
            {
                throw Refusal(Invariant($"there are {row.Cells.Length} items, not a time and {counts[0]} numbers"));
            }

            Instant time = TimeText.Parse(row.Cells[0])
                ?? throw Refusal($"{TextFile.Quote(row.Cells[0])} is not a time like 2024-02-01T10:30:00");
            if (!(time < start || time > stop))
            {
                yield return (scale.ToUtc(time), Array.ConvertAll(row.Cells[1..], Number));
            }
        }
    }
}
