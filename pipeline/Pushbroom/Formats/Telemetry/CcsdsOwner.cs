namespace Pushbroom.Formats;

/// <summary>Whose orbit or attitude a CCSDS segment gives. Rows of different owners must never be merged.</summary>
/// <param name="Id">The satellite's designator, if it is given.</param>
/// <param name="Name">Its name, if it is given.</param>
/// <param name="BodyFrame">The axes whose attitude it gives; null for an orbit.</param>
internal sealed record CcsdsOwner(string? Id, string? Name, string? BodyFrame)
{
    private static readonly string[] CameraFrames = ["instrument", "camera", "imager", "payload", "spacecraft"];
    private static readonly string[] OtherFrames = ["tracker", "gyro", "orbit"];

    /// <summary>Whether a camera can be taken to lie along a frame's axes, as it cannot along a star tracker's.</summary>
    public static bool IsBodyFrame(string frame) => TextColumn.KeyOf(frame) is var key
        && !Array.Exists(OtherFrames, name => key.Contains(name, StringComparison.Ordinal))
        && (key == "sc" || key.Contains("body", StringComparison.Ordinal)
            || Array.Exists(CameraFrames, name => key.StartsWith(name, StringComparison.Ordinal)));

    /// <summary>Refuses a segment that does not go with those read before it, from any file.</summary>
    public static void Admit(CcsdsSegment segment, string? bodyFrame, TelemetryRows rows)
    {
        string? Known(string key) => segment.Find(key) is { } value and not ("UNKNOWN" or "N/A" or "TBD") ? value : null;

        var owner = new CcsdsOwner(Known("OBJECT_ID"), Known("OBJECT_NAME"), bodyFrame);
        if (rows.Owners.Contains(owner))
        {
            return;
        }

        foreach (CcsdsOwner earlier in rows.Owners)
        {
            owner.Compare(earlier, segment, rows.Warnings);
        }

        rows.Owners.Add(owner);
    }

    private static bool Differ(string? one, string? other) =>
        one is not null && other is not null && TextColumn.KeyOf(one) != TextColumn.KeyOf(other);

    private static string Contrast(string key, string? own, string? earlier) =>
        $"has {key} {TextFile.Quote(own!)}, where an earlier segment has {TextFile.Quote(earlier!)}";

    private void Compare(CcsdsOwner earlier, CcsdsSegment segment, List<Warning> warnings)
    {
        string? contrast = Id is not null && earlier.Id is not null
            ? Differ(Id, earlier.Id) ? Contrast("OBJECT_ID", Id, earlier.Id) : null
            : Differ(Name, earlier.Name) ? Contrast("OBJECT_NAME", Name, earlier.Name) : null;
        bool isSameKind = (BodyFrame is null) == (earlier.BodyFrame is null);
        if (contrast is not null && isSameKind)
        {
            throw segment.Refusal(contrast, "Keep only the satellite that took the capture.");
        }

        // Orbit and attitude often come from two sources, each with its own names for one satellite.
        if (contrast is not null)
        {
            warnings.Add(
                "telemetry-of-two-objects", $"The orbit and the attitude may be of different satellites: one {contrast}.");
        }

        if (Differ(BodyFrame, earlier.BodyFrame))
        {
            throw segment.Refusal(
                Contrast("the body frame", BodyFrame, earlier.BodyFrame), "Keep only the body that carries the camera.");
        }
    }
}
