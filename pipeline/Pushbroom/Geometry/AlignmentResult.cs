namespace Pushbroom.Geometry;

/// <summary>What came of aligning a cube on a shoreline or a placed picture.</summary>
public sealed record AlignmentResult
{
    /// <summary>What stands for the built-in shoreline, in place of a path.</summary>
    public const string Coast = "coast";

    internal AlignmentResult(string reference)
    {
        Reference = reference;
    }

    /// <summary><c>coast</c>, or the path of the file.</summary>
    public string Reference { get; }

    /// <summary>Whether the places were corrected. If not, they are as they were.</summary>
    public bool IsAligned => Reason is null;

    /// <summary>Why they were not; null if they were.</summary>
    public string? Reason { get; internal init; }

    /// <summary>The turn given to the camera at mid-capture, about its own axes; null if none, or without telemetry.</summary>
    public EulerAngles? AttitudeCorrection { get; internal init; }

    /// <summary>What that turn grows by from the first line to the last; null unless the matches bear out a drift.</summary>
    public EulerAngles? Drift { get; internal init; }

    /// <summary>The mounting angles that give the corrected attitude: those in force before, and the turn.</summary>
    public EulerAngles? Boresight { get; internal init; }

    /// <summary>The median distance by which the matched ground was moved.</summary>
    public double? ShiftM { get; internal init; }

    /// <summary>The number of tiles that matched and agree with the correction.</summary>
    public int Matches { get; internal init; }

    /// <summary>The root mean square miss of each fifth of the matches along the scan, under a fit to the other four.</summary>
    public double? CrossValidatedErrorM { get; internal init; }

    /// <summary>How far the best turn stood above wrong ones, in their standard deviations; null if none was scored.</summary>
    public double? Significance { get; internal init; }

    /// <summary>Finds where the shoreline runs in the cube as it was opened; null if the cube has no places.</summary>
    internal Func<ShoreInPixels>? TraceShore { get; init; }

    internal string Summary => IsAligned
        ? Invariant($"aligned on {ReferenceName}: moved {ShiftM:F0} m on {Matches} matches, ")
            + Invariant($"with a cross-validated error of {CrossValidatedErrorM:F0} m")
        : $"not aligned on {ReferenceName}: {Reason}";

    private string ReferenceName => Reference == Coast ? "the coast" : Path.GetFileName(Reference);
}

/// <summary>A shoreline on the pixels of the sensor. NaN breaks a line.</summary>
/// <param name="Before">Where the telemetry alone put it.</param>
/// <param name="After">Where the correction puts it; empty if there was none.</param>
internal sealed record ShoreInPixels(PixelPosition[][] Before, PixelPosition[][] After);
