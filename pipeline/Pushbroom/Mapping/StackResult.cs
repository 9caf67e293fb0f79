using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Mapping.Stacks;

namespace Pushbroom.Mapping;

/// <summary>A stack on the reference's pixels, and how it was made.</summary>
public sealed record StackResult
{
    private readonly Lazy<GainResult?> gain;

    internal StackResult(Cube cube, PixelLayers layers, GainResult? measured, bool isGainLocal)
    {
        (Cube, Layers, OnReference) = (cube, layers, layers);
        gain = new Lazy<GainResult?>(() => measured is null ? null : layers.Hold(measured, isGainLocal));
    }

    /// <summary>The stack. The captures must stay open while it is read, and it does not dispose them.</summary>
    public Cube Cube { get; private init; }

    /// <summary>How the captures were combined.</summary>
    public StackMethod Method { get; internal init; }

    /// <summary>How many captures go into each pixel, line by line.</summary>
    public ReadOnlyMemory<byte> CaptureCounts => Layers.Counts;

    /// <summary>
    /// For each pixel, an estimate of the reference's error over the stack's, as root mean squares over the bands. NaN where the
    /// reference is flagged or has no line, or the noise is not known. If the cube has not been read yet, this computes it.
    /// </summary>
    public ReadOnlyMemory<float> PixelGains => Layers.Gains;

    /// <summary>The captures other than the reference, in the order given.</summary>
    public IReadOnlyList<StackedCapture> Others { get; internal init; } = [];

    /// <summary>
    /// The gain over the reference, net of interpolation and no more than the <see cref="PixelGains"/> bear out, which it
    /// computes. Null if nothing was registered, or if noise could not be measured.
    /// </summary>
    public GainResult? Gain => gain.Value;

    /// <summary>The spectral gain of an interpolated mean, which also counts the smoothing of noise. Do not quote it.</summary>
    public double? ApparentSpectralGain { get; internal init; }

    /// <summary>What the new lines reach; null unless the stack was refined.</summary>
    public Refinement? Refinement { get; private init; }

    /// <summary>What the user should know.</summary>
    public IReadOnlyList<string> Warnings => TypedWarnings.Texts();

    /// <summary>The same warnings, each with its kind.</summary>
    public IReadOnlyList<Warning> TypedWarnings => Cube.Info.TypedWarnings;

    /// <summary>As they were given, the reference first.</summary>
    internal Cube[] Captures { get; init; } = [];

    /// <summary>On the pixels of <see cref="Cube"/>.</summary>
    internal PixelLayers Layers { get; private init; }

    /// <summary>On the reference's pixels, before any refining or stage.</summary>
    internal PixelLayers OnReference { get; }

    /// <summary>Whether stages have since cropped or binned it, so that its pixels are no longer the reference's.</summary>
    internal bool IsRegridded { get; private init; }

    internal StackResult RefinedBy(Refiner refiner) => this with
    {
        Cube = refiner.Apply(Cube),
        Layers = Layers.Refined(refiner.Result.Factor),
        Refinement = refiner.Result,
    };

    /// <summary>The result with a cube that stages made of the stack. A binned pixel takes the numbers at its middle.</summary>
    internal StackResult After(Cube staged)
    {
        (PixelGrid before, PixelGrid after) = (Cube.Info.SensorGrid, staged.Info.SensorGrid);
        (int Line, int Sample) Middle(int line, int sample)
        {
            PixelPosition middle = before.FromParent(new PixelPosition(after.ParentLine(line), after.ParentSample(sample)));
            return ((int)middle.Line, (int)middle.Sample);
        }

        return before == after
            ? this with { Cube = staged }
            : this with { Cube = staged, Layers = Layers.Picked(after.Lines, after.Samples, Middle), IsRegridded = true };
    }
}

/// <summary>What one capture gave to a stack.</summary>
public sealed record StackedCapture
{
    internal StackedCapture(string source, RegistrationResult registration)
    {
        (Source, Registration) = (source, registration);
    }

    /// <summary>The file it came from.</summary>
    public string Source { get; }

    /// <summary>How it lies on the reference, in its pixels after any binning.</summary>
    public RegistrationResult Registration { get; }

    /// <summary>Its lines that were averaged to come near the reference's line spacing.</summary>
    public int BinLines { get; internal init; }

    /// <summary>The same for its samples.</summary>
    public int BinSamples { get; internal init; }

    /// <summary>The share of the reference's pixels it went into: the overlap, less what changed or is flagged.</summary>
    public double UsedShare { get; internal init; }

    /// <summary>
    /// The share of those pixels in which it differs from the reference by more than a plain mean removes.
    /// Null unless the method is that mean; also for raw counts, or with under 10 bands.
    /// </summary>
    public double? DegradedShare { get; internal init; }

    /// <summary>What its signal was multiplied by to match the reference's, in the median band.</summary>
    public double BrightnessFactor { get; internal init; }

    /// <summary>Its weight in the median band, where the reference's is 1; 0 if it was left out.</summary>
    public double Weight { get; internal init; }
}
