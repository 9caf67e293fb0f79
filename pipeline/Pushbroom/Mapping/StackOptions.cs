using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Mapping;

/// <summary>How the captures of a stack are combined.</summary>
public enum StackMethod
{
    /// <summary>Takes from the others only as far as they differ from the reference by noise, so no ground gets worse.</summary>
    Fuse,

    /// <summary>The plain weighted mean, as in Langer et al. It is worse than one capture on ground with fine detail.</summary>
    Mean,
}

/// <summary>How captures are stacked.</summary>
public sealed record StackOptions
{
    internal static readonly OptionKey RegionKey = new(
        "region", "StackOptions.Region", RegionOrArea.Form,
        "Where in the reference to measure the gain. Default: on uniform shared ground.");

    internal static readonly OptionKey MethodKey = new(
        "method", "StackOptions.Method", ["fuse", "mean"],
        "Default: fuse, which makes no ground worse. The plain mean is for comparisons.");

    /// <summary>
    /// Gives a capture's calibration, as a calibration folder's <c>For</c> does; null keeps its values as stored.
    /// </summary>
    public Func<CubeInfo, CalibrationSet?>? Calibration { get; init; }

    /// <summary>
    /// Where to measure the gain, in the reference's pixels. By default, on the most uniform shared ground.
    /// </summary>
    public Region? Region { get; init; }

    /// <summary>How the captures are combined.</summary>
    public StackMethod Method { get; init; }

    /// <summary>
    /// The stack's lines for each of the reference's, up to 8. Those between are rebuilt from where every capture's lines fell.
    /// </summary>
    public int Refine { get; init; } = 1;

    /// <summary>
    /// For <see cref="Refine"/>: the camera's blur along track, as a full width at half maximum. By default HYPSO's 520 m for
    /// its captures, and the reference's line spacing for others.
    /// </summary>
    public double? BlurM { get; init; }

    /// <summary>Whether to keep out of the stack what <see cref="Mask"/> takes for cloud in the other captures.</summary>
    public bool MasksOthers { get; init; }

    internal bool CorrectsSmile { get; init; } = true;

    internal bool Destripes { get; init; } = true;

    internal void Validate()
    {
        OptionException.ThrowIfOutside("The number of lines to refine each into", Refine, 1, 8);
        if (BlurM is not (null or (> 0 and < 1e6)))
        {
            throw new OptionException(Invariant($"The camera's blur is {BlurM} m. It must be above 0 and below 1000 km."));
        }
    }
}
