using Pushbroom.Analysis.Gains;

namespace Pushbroom.Analysis;

/// <summary>A ratio of two SNRs with its 95% confidence interval. NaN marks what could not be measured.</summary>
/// <param name="Value">The ratio.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">Its upper end.</param>
public readonly record struct GainFigure(double Value, double Low, double High)
{
    /// <summary>As <c>1.73 (1.71 to 1.75)</c>, with a third decimal if the interval is narrow.</summary>
    public override string ToString() => (High - Low) switch
    {
        double.NaN => double.IsNaN(Value) ? "-" : Invariant($"{Value:F2}"),
        < 0.03 => Invariant($"{Value:F3} ({Low:F3} to {High:F3})"),
        _ => Invariant($"{Value:F2} ({Low:F2} to {High:F2})"),
    };
}

/// <summary>The SNR of a candidate, such as a binned slew or a stack, over that of a baseline.</summary>
public sealed record GainResult
{
    internal GainResult(SnrResult baseline, SnrResult candidate)
    {
        (Baseline, Candidate) = (baseline, candidate);
    }

    /// <summary>The baseline's SNR, and where it was measured.</summary>
    public SnrResult Baseline { get; }

    /// <summary>The candidate's SNR after binning. Its region is in the candidate's unbinned pixels.</summary>
    public SnrResult Candidate { get; }

    /// <summary>The candidate's lines that were averaged.</summary>
    public int BinLines { get; internal init; } = 1;

    /// <summary>The square root of how many times as many readings went into a pixel; for a stack, as much exposure.</summary>
    public double Expected { get; internal init; }

    /// <summary>The gain in mean over standard deviation, averaged over the bands.</summary>
    public GainFigure Spatial { get; internal init; }

    /// <summary>The gain in mean over random noise, averaged over the bands.</summary>
    public GainFigure Spectral { get; internal init; }

    /// <summary>The spatial gain of each band.</summary>
    public IReadOnlyList<GainFigure> SpatialByBand { get; internal init; } = [];

    /// <summary>The spectral gain of each band.</summary>
    public IReadOnlyList<GainFigure> SpectralByBand { get; internal init; } = [];

    /// <summary>Why the comparison may be unfair, and what was repaired in the captures.</summary>
    public IReadOnlyList<string> Warnings => TypedWarnings.Texts();

    /// <summary>The same warnings, each with its kind.</summary>
    public IReadOnlyList<Warning> TypedWarnings { get; internal init; } = [];

    /// <summary>Null for a stack, as is <see cref="CandidateScene"/>.</summary>
    internal GainScene? BaselineScene { get; init; }

    internal GainScene? CandidateScene { get; init; }
}
