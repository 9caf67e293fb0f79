namespace Pushbroom.Geometry;

/// <summary>Which way a picture that control points were picked on runs along the slit.</summary>
public enum SlitDirection
{
    /// <summary>Sample 0 is at the top.</summary>
    Forward,

    /// <summary>The last sample is at the top.</summary>
    Reversed,
}

/// <summary>How well ground control points placed a cube.</summary>
public sealed record ControlPointResult
{
    internal ControlPointResult()
    {
    }

    /// <summary>The turn given to the camera, about its own axes; null if a polynomial was fitted instead.</summary>
    public EulerAngles? AttitudeCorrection { get; internal init; }

    /// <summary>What that turn grows by from the first line to the last; null unless the points bear out a drift.</summary>
    public EulerAngles? Drift { get; internal init; }

    /// <summary>The polynomial's order, 1 or 2; null if the attitude was corrected instead.</summary>
    public int? PolynomialOrder { get; internal init; }

    /// <summary>The way the picture was taken to run.</summary>
    public SlitDirection Direction { get; internal init; }

    /// <summary>The number of points in the fit.</summary>
    public int Used { get; internal init; }

    /// <summary>The lines of the file, from 1, whose points were rejected.</summary>
    public IReadOnlyList<int> RejectedLines { get; internal init; } = [];

    /// <summary>The root mean square distance by which the used points miss a fit made without them, five-fold.</summary>
    public double CrossValidatedErrorM { get; internal init; }

    /// <summary>The same for the fit to all of them, which flatters it.</summary>
    public double ResidualM { get; internal init; }

    /// <summary>The same for the telemetry alone; null without it.</summary>
    public double? UncorrectedErrorM { get; internal init; }

    internal string Summary => Invariant($"{Used} of {Used + RejectedLines.Count} control points {Effect} ")
        + Invariant($"with a cross-validated error of {CrossValidatedErrorM:F0} m");

    private string Effect => PolynomialOrder is { } order
        ? Invariant($"fit a polynomial of order {order}")
        : "correct the attitude";
}
