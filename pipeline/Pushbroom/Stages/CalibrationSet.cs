namespace Pushbroom.Stages;

/// <summary>An imager's calibration for one window of its sensor. Every matrix is samples x bands, row by row.</summary>
public sealed class CalibrationSet
{
    private readonly Lazy<SmileWeights> smileWeights;
    private bool areSmileWeightsBegun;

    internal CalibrationSet(int samples, int bands, double[] coefficients)
    {
        (Samples, Bands, Coefficients) = (samples, bands, coefficients);
        smileWeights = new Lazy<SmileWeights>(() => new SmileWeights(this));
    }

    /// <summary>The name of its set, such as <c>moved</c>; null if it was not read from files.</summary>
    public string? Name { get; internal init; }

    /// <summary>How it was chosen, and which steps it lacks for this window.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    internal int Samples { get; }

    internal int Bands { get; }

    /// <summary>Radiance per count per second and column; 0 where there is no calibration.</summary>
    internal double[] Coefficients { get; }

    /// <summary>The smile: each sample's own band centres.</summary>
    internal double[]? SampleWavelengthsNm { get; init; }

    internal double[]? DestripingFactors { get; init; }

    /// <summary>One centre per band, used where there is no smile matrix.</summary>
    internal double[]? BandWavelengthsNm { get; init; }

    /// <summary>The names of the other sets in its folder that fit the same captures.</summary>
    internal IReadOnlyList<string> OtherSets { get; init; } = [];

    internal CalibrationSources? Sources { get; init; }

    /// <summary>The files it was read from.</summary>
    internal IReadOnlyList<string> Files => [.. (Sources?.ByStep() ?? []).Select(step => step.Path).OfType<string>()];

    /// <summary>Worked out once, for all the captures of a batch.</summary>
    internal SmileWeights SmileWeights => smileWeights.Value;

    /// <summary>The first thread to call works out the weights; the others go on at once.</summary>
    internal void BeginSmileWeights()
    {
        if (!Interlocked.Exchange(ref areSmileWeightsBegun, true))
        {
            _ = SmileWeights;
        }
    }
}

/// <summary>The file that each part of a calibration was read from.</summary>
internal sealed record CalibrationSources(string Radiometric, string? Smile, string? Destriping, string? Wavelengths)
{
    public (string Step, string? Path)[] ByStep() =>
        [("radiometric", Radiometric), ("smile", Smile), ("destriping", Destriping), ("wavelengths", Wavelengths)];
}
