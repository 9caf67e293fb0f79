using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>The rows of telemetry files, in TEME and UTC, not yet repaired. Either list may be empty.</summary>
/// <param name="ut1MinusUtcS">As the sensor model will use it, so that Earth-fixed rows come back where they were.</param>
internal sealed class TelemetryRows(double ut1MinusUtcS)
{
    public List<PositionSample> Positions { get; } = [];

    public List<AttitudeSample> Attitudes { get; } = [];

    /// <summary>Attitudes relative to LVLH, which only an orbit can turn into TEME. Null where they are to be refused.</summary>
    public List<(Instant Time, Rotation BodyToLvlh)>? LvlhAttitudes { get; init; }

    /// <summary>A file among them that holds orbital elements, to stand in where there are no positions.</summary>
    public string? TleFile { get; set; }

    /// <summary>Whose rows the CCSDS messages among them gave.</summary>
    public List<CcsdsOwner> Owners { get; } = [];

    /// <summary>Whatever was inferred and not read.</summary>
    public List<Warning> Warnings { get; } = [];

    /// <summary>The frame that a name such as <c>EME2000</c> or <c>ITRF2014</c> stands for, or null.</summary>
    public static TelemetryFrame? FrameNamed(string name) => TextColumn.KeyOf(name) switch
    {
        "teme" or "temeofdate" => TelemetryFrame.Teme,
        "j2000" or "j2k" or "eme2000" or "gcrf" or "gcrs" or "icrf" or "icrf2" or "icrf3" => TelemetryFrame.J2000,
        "ecef" or "ecf" or "earth" or "earthfixed" or "wgs84" or "itrs" or "grc" or "tdr" or "pef" => TelemetryFrame.Earth,
        ['i', 't', 'r', 'f', ..] => TelemetryFrame.Earth,
        _ => null,
    };

    public void AddPosition(Instant time, TelemetryFrame frame, Vector3D positionM, Vector3D? velocityMPerS)
    {
        if (frame == TelemetryFrame.Earth)
        {
            velocityMPerS += (Vector3D.UnitZ * Wgs84.RotationRadPerS).Cross(positionM);
        }

        Rotation toTeme = ToTeme(frame, time);
        Positions.Add(
            new PositionSample(time, toTeme.Apply(positionM), velocityMPerS is { } velocity ? toTeme.Apply(velocity) : null));
    }

    /// <summary>Without a frame, the attitude is relative to LVLH.</summary>
    public void AddAttitude(Instant time, TelemetryFrame? frame, Rotation bodyToFrame, Vector3D? rateBodyRadPerS)
    {
        if (frame is null)
        {
            LvlhAttitudes!.Add((time, bodyToFrame));
            return;
        }

        Attitudes.Add(new AttitudeSample(time, ToTeme(frame.Value, time) * bodyToFrame, rateBodyRadPerS));
    }

    private Rotation ToTeme(TelemetryFrame frame, Instant time) => frame switch
    {
        TelemetryFrame.J2000 => Precession.J2000ToTeme(time),
        TelemetryFrame.Earth => Frames.TemeToEarth(time, ut1MinusUtcS).Inverse(),
        _ => Rotation.Identity,
    };
}
