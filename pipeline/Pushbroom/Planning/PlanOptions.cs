using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>What every mode needs to know.</summary>
/// <param name="Orbit">The satellite's orbit.</param>
/// <param name="Near">Picks the pass whose culmination is nearest.</param>
public sealed record PlanOptions(Orbit Orbit, Instant Near)
{
    internal static readonly OptionKey NearKey = new(
        "near", "PlanOptions.Near", "TIME", "Take the pass that culminates nearest to this UTC time.");

    internal static readonly OptionKey BackwardsKey = new(
        "backwards", "PlanOptions.Backwards", placeholder: null, "Fly turned 180° about the boresight.");

    /// <summary>The camera's settings: one for all scans, or one for each.</summary>
    public IReadOnlyList<ScanSettings> Scans { get; init; } = [new()];

    /// <summary>What the plan is checked against.</summary>
    public PlanLimits Limits { get; init; } = new();

    /// <summary>Whether to fly turned 180° about the boresight, so that body x points against the scan.</summary>
    public bool Backwards { get; init; }

    /// <summary>What reading the file of places gave cause to say, for the plan to keep.</summary>
    internal IReadOnlyList<Warning> InputWarnings { get; init; } = [];
}

/// <summary>How the camera is run in a scan.</summary>
public sealed record ScanSettings
{
    /// <summary>HYPSO-1's nominal camera by default.</summary>
    public SlitCamera Camera { get; init; } = Hypso.NominalCamera;

    /// <summary>By default 956, or 598 with the wide camera. A trace takes as many as its curve needs.</summary>
    public int? Lines { get; init; }

    /// <summary>By default 22, or 12 with the wide camera.</summary>
    public double? FramesPerSecond { get; init; }

    /// <summary>By default 30, or the whole frame if that is shorter.</summary>
    public double? ExposureMs { get; init; }

    internal double FastestFramesPerSecond => IsWide || Camera == Hypso.NominalCamera ? UsualFps : double.PositiveInfinity;

    private double UsualFps => IsWide ? 12 : 22;

    private bool IsWide => Camera == Hypso.WideCamera;

    /// <summary>The scan with the defaults filled in, still without its time.</summary>
    internal PlannedScan ToScan()
    {
        double fps = FramesPerSecond ?? UsualFps;
        return new PlannedScan(
            default, Lines ?? (IsWide ? 598 : 956), fps, ExposureMs ?? Math.Min(30, 1000 / fps), Camera).Validated();
    }
}
