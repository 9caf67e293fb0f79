namespace Pushbroom.Stages;

/// <summary>What restoring a cube gains, and what it costs.</summary>
public sealed record RestoreOutcome
{
    internal RestoreOutcome(double widthM, double noiseGain, double lineSpacingM, int unchangedLines) =>
        (WidthM, NoiseGain, LineSpacingM, UnchangedLines) = (widthM, noiseGain, lineSpacingM, unchangedLines);

    /// <summary>The blur's width at half maximum afterwards: the median over the restored lines.</summary>
    public double WidthM { get; }

    /// <summary>The factor by which random noise grows, and SNR falls: the root mean square over those lines.</summary>
    public double NoiseGain { get; }

    /// <summary>The median distance between lines, square to the slit.</summary>
    public double LineSpacingM { get; }

    /// <summary>Lines left as they were: in a telemetry gap, or where the scan stands still.</summary>
    public int UnchangedLines { get; }

    /// <summary>Where and why the result falls short of what was asked.</summary>
    public IReadOnlyList<string> Warnings => TypedWarnings.Texts();

    /// <summary>The same warnings, each with its kind.</summary>
    public IReadOnlyList<Warning> TypedWarnings { get; internal init; } = [];
}
