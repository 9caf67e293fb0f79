using Pushbroom.Geometry;

namespace Pushbroom.Planning;

/// <summary>A target of a trace.</summary>
/// <param name="Place">Where it is.</param>
/// <param name="Weight">Its priority: a target of weight 3 counts as much as three of weight 1.</param>
/// <param name="Name">What the plan's reports call it, beside its row.</param>
public sealed record WeightedTarget(GeodeticPoint Place, double Weight = 1, string? Name = null);

/// <summary>How a trace is fitted and flown.</summary>
public sealed record TraceOptions
{
    internal static readonly OptionKey KeepLimitsKey = new(
        "keep_limits", "TraceOptions.KeepsLimits",
        placeholder: null, "Prefer a curve within the limits to one that covers more.");

    /// <summary>The order of the curve, 1 to 6. By default, the lowest of those that cover the most.</summary>
    public int? Order { get; init; }

    /// <summary>
    /// Xu et al.'s solution: scan each point as it comes abeam, with roll and yaw only. That fixes the number of lines.
    /// </summary>
    public bool ZeroPitch { get; init; }

    /// <summary>Whether a curve that keeps the limits goes before one that covers more and breaks them.</summary>
    public bool KeepsLimits { get; init; }
}
