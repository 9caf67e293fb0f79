using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Mapping;

/// <summary>A stack on the reference's pixels, and how it was made.</summary>
public sealed record StackResult
{
    internal StackResult(Cube cube, byte[] counts)
    {
        (Cube, CountLayer) = (cube, counts);
    }

    /// <summary>The stack. The captures must stay open while it is read, and it does not dispose them.</summary>
    public Cube Cube { get; private init; }

    /// <summary>How many captures go into each pixel, line by line.</summary>
    public ReadOnlyMemory<byte> CaptureCounts => CountLayer;

    /// <summary>The captures other than the reference, in the order given.</summary>
    public IReadOnlyList<StackedCapture> Others { get; internal init; } = [];

    /// <summary>The gain over the reference, net of interpolation; null if no shared ground was fit to measure it on.</summary>
    public GainResult? Gain { get; internal init; }

    /// <summary>The spectral gain of the interpolated stack, which also counts the smoothing of noise. Do not quote it.</summary>
    public double? ApparentSpectralGain { get; internal init; }

    /// <summary>What the user should know.</summary>
    public IReadOnlyList<string> Warnings => TypedWarnings.Texts();

    /// <summary>The same warnings, each with its kind.</summary>
    public IReadOnlyList<Warning> TypedWarnings => Cube.Info.TypedWarnings;

    internal byte[] CountLayer { get; private init; }

    /// <summary>Whether stages have since cropped or binned it, so that its pixels are no longer the reference's.</summary>
    internal bool IsRegridded { get; private init; }

    /// <summary>The share of the pixels that two or more captures go into.</summary>
    internal double StackedShare =>
        1 - (double)(CountLayer.AsSpan().Count((byte)0) + CountLayer.AsSpan().Count((byte)1)) / CountLayer.Length;

    /// <summary>The result with a cube that stages made of the stack. A binned pixel takes the count at its middle.</summary>
    internal StackResult After(Cube staged)
    {
        (PixelGrid before, PixelGrid after) = (Cube.Info.SensorGrid, staged.Info.SensorGrid);
        if (before == after)
        {
            return this with { Cube = staged };
        }

        byte[] counts = new byte[after.Lines * after.Samples];
        for (int pixel = 0; pixel < counts.Length; pixel++)
        {
            (int line, int sample) = Math.DivRem(pixel, after.Samples);
            PixelPosition middle = before.FromParent(new PixelPosition(after.ParentLine(line), after.ParentSample(sample)));
            counts[pixel] = CountLayer[(int)middle.Line * before.Samples + (int)middle.Sample];
        }

        return this with { Cube = staged, CountLayer = counts, IsRegridded = true };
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
    /// The share of those pixels in which it differs from the reference by more than averaging removes.
    /// Null for raw counts, or with under 10 bands.
    /// </summary>
    public double? DegradedShare { get; internal init; }

    /// <summary>What its signal was multiplied by to match the reference's, in the median band.</summary>
    public double BrightnessFactor { get; internal init; }

    /// <summary>Its weight in the median band, where the reference's is 1.</summary>
    public double Weight { get; internal init; }
}
