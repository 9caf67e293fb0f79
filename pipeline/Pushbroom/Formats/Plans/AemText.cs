using System.Globalization;
using System.Text;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Formats;

/// <summary>A plan's attitudes as a CCSDS Attitude Ephemeris Message, version 1.0, in its keyword-value form.</summary>
internal static class AemText
{
    public static string Format(Plan plan, Instant created)
    {
        AttitudeSequence sequence = plan.Sequence;
        string designator = plan.Orbit is Sgp4Orbit { Elements.Designator: { Length: > 0 } known } ? known : "UNKNOWN";

        // The message turns frame A into frame B, which takes the same numbers as turning B's vectors into A.
        var text = new StringBuilder(Invariant($"""
            CCSDS_AEM_VERS = 1.0
            COMMENT Commanded attitude of a {plan.Mode.Name()} plan, format_version {PlanJson.FormatVersion}
            CREATION_DATE = {Time(created)}
            ORIGINATOR = PUSHBROOM

            META_START
            COMMENT LVLH has z towards the centre of the Earth and y along z x velocity
            COMMENT Body z is the boresight and body y the slit
            OBJECT_NAME = {Ascii(plan.Orbit.Name)}
            OBJECT_ID = {Ascii(designator)}
            CENTER_NAME = EARTH
            REF_FRAME_A = LVLH
            REF_FRAME_B = SC_BODY_1
            ATTITUDE_DIR = A2B
            TIME_SYSTEM = UTC
            START_TIME = {Time(sequence.Start)}
            STOP_TIME = {Time(sequence.End)}
            ATTITUDE_TYPE = QUATERNION
            QUATERNION_TYPE = FIRST
            INTERPOLATION_METHOD = LINEAR
            INTERPOLATION_DEGREE = 1
            META_STOP

            DATA_START

            """));
        foreach ((int step, Rotation q) in sequence.BodyToLvlh.Index())
        {
            text.Append(CultureInfo.InvariantCulture, $"{Time(sequence.TimeAt(step))} {q.W:F12} {q.X:F12} {q.Y:F12} {q.Z:F12}\n");
        }

        return text.Append("DATA_STOP\n").ToString();
    }

    private static string Time(Instant time) =>
        time.ToDateTime().ToString("yyyy-MM-dd'T'HH:mm:ss.fff", CultureInfo.InvariantCulture);

    /// <summary>
    /// The message allows only short lines of printable ASCII, which also keeps a name from adding lines of its own.
    /// </summary>
    private static string Ascii(string text) =>
        string.Concat(text.Take(100).Select(letter => letter is >= ' ' and <= '~' ? letter : '_'));
}
