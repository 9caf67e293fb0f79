using Pushbroom.Geometry;

namespace Pushbroom.Mapping;

/// <summary>How one capture lies on another.</summary>
public sealed record RegistrationResult
{
    internal RegistrationResult(Geolocation geolocation)
    {
        Geolocation = geolocation;
    }

    /// <summary>
    /// The capture's geolocation, corrected to agree with the reference's; its own if it fell back on telemetry.
    /// </summary>
    public Geolocation Geolocation { get; }

    /// <summary>The share of the reference's pixels, 0 to 1, whose ground the capture also shows.</summary>
    public double OverlapShare { get; internal init; }

    /// <summary>Whether the two share any ground.</summary>
    public bool Overlaps => OverlapShare > 0;

    /// <summary>Whether the images had nothing to match, so that nothing was corrected.</summary>
    public bool FellBackOnTelemetry => TiePoints == 0;

    /// <summary>The number of tiles that matched.</summary>
    public int TiePoints { get; internal init; }

    /// <summary>The median distance, in the capture's pixels, by which the tiles still miss; null if none matched.</summary>
    public double? ResidualPx { get; internal init; }

    /// <summary>The same after the attitude correction alone. What it exceeds the residual by is mostly relief.</summary>
    public double? AttitudeResidualPx { get; internal init; }

    /// <summary>The median distance by which the tiles were moved from where the telemetry put them.</summary>
    public double? ShiftM { get; internal init; }

    /// <summary>The camera's turn at mid-capture, about its own axes; null without a match or without telemetry.</summary>
    public EulerAngles? AttitudeCorrection { get; internal init; }

    /// <summary>What the user should know.</summary>
    public IReadOnlyList<string> Warnings => TypedWarnings.Texts();

    /// <summary>The same warnings, each with its kind.</summary>
    public IReadOnlyList<Warning> TypedWarnings { get; internal init; } = [];
}
