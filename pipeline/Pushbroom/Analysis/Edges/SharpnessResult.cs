namespace Pushbroom.Analysis;

/// <summary>The blur of a cube. At least one direction is there.</summary>
public sealed class SharpnessResult
{
    internal SharpnessResult(EdgeSharpness? along, EdgeSharpness? across, IReadOnlyList<Warning> warnings) =>
        (Along, Across, TypedWarnings) = (along, across, warnings);

    /// <summary>From line to line; null without an edge that runs roughly along the slit.</summary>
    public EdgeSharpness? Along { get; }

    /// <summary>From sample to sample; null without an edge that runs roughly along the track.</summary>
    public EdgeSharpness? Across { get; }

    /// <summary>What could not be measured, and what was assumed.</summary>
    public IReadOnlyList<string> Warnings => TypedWarnings.Texts();

    /// <summary>The same warnings, each with its kind.</summary>
    public IReadOnlyList<Warning> TypedWarnings { get; }
}
