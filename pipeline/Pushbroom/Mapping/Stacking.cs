using Pushbroom.Alignment;
using Pushbroom.Analysis.Gains;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Mapping.Stacks;
using Pushbroom.Stages;

namespace Pushbroom.Mapping;

/// <summary>How captures are stacked.</summary>
public sealed record StackOptions
{
    /// <summary>
    /// Gives a capture's calibration, as a calibration folder's <c>For</c> does; null keeps its values as stored.
    /// </summary>
    public Func<CubeInfo, CalibrationSet?>? Calibration { get; init; }

    /// <summary>
    /// Where to measure noise and gain, in the reference's pixels. By default, on the most uniform shared ground.
    /// </summary>
    public Region? Region { get; init; }

    internal bool CorrectsSmile { get; init; } = true;

    internal bool Destripes { get; init; } = true;
}

/// <summary>Averages captures of the same ground into one with less noise.</summary>
public static class Stacking
{
    internal const int MostCaptures = 32;

    /// <summary>Registers the others on the reference and measures the gain. The stack is computed as it is read.</summary>
    /// <exception cref="BadFileException">A capture has no geolocation, other bands, or no ground in common.</exception>
    public static StackResult Combine(Cube reference, IReadOnlyList<Cube> others, StackOptions? options = null)
    {
        options ??= new StackOptions();
        OptionException.ThrowIfOutside("The number of captures in a stack", others.Count + 1, 2, MostCaptures);
        options.Region?.ThrowIfOutside(reference.Info);
        ComparedCapture own = Admit(reference, options);
        ComparedCapture[] captures = [.. others.Select(other => Admit(other, options))];
        CubeInfo info = own.Calibrated().Info;
        foreach (ComparedCapture capture in captures)
        {
            ThrowIfUnlike(info, capture.Calibrated().Info);
        }

        var view = Overview.Of(own.Unsmoothed());
        StackMember[] members = Array.ConvertAll(captures, capture => StackMember.Join(own, view, BinnedToMatch(capture, view)));
        var noise = new StackNoise(own, view, members, options.Region);
        Warning[] warnings = [.. own.Warnings, .. members.SelectMany(member => member.Warnings), .. Judge(info, captures)];
        var cube = new StackedCube(Describe(info, members, [.. warnings, .. noise.Warnings]), own.Calibrated(), noise.Layers);
        return new StackResult(cube, cube.CountCaptures(view.Quality))
        {
            Others = [.. members.Select((member, index) => member.Describe(noise.Layers[index].Weights))],
            Gain = noise.Gain,
            ApparentSpectralGain = noise.ApparentSpectralGain,
        };
    }

    private static ComparedCapture Admit(Cube cube, StackOptions options)
    {
        Registration.ThrowIfNotLocated(cube.Info);
        return new ComparedCapture(cube, options.Calibration?.Invoke(cube.Info))
        {
            CorrectsSmile = options.CorrectsSmile,
            Destripes = options.Destripes,
        };
    }

    private static void ThrowIfUnlike(CubeInfo reference, CubeInfo other)
    {
        string name = reference.Name;
        Fairness.ThrowIfBandCountsDiffer(reference, other);
        if (Fairness.AreInOtherUnits(reference, other))
        {
            string cause = $"it holds {other.Quantity.ToString().ToLowerInvariant()}, unlike {name}";
            throw other.Refusal(cause, "Give --calibration, or process both to the same level.");
        }

        if (Fairness.WavelengthMismatchNm(reference, other) is { } apartNm)
        {
            throw other.Refusal(
                Invariant($"its bands lie {apartNm:F1} nm from those of {name}"), "Stack captures with the same bands.");
        }
    }

    /// <summary>Interpolating a slew at a baseline's lines would throw most of its readings away.</summary>
    private static ComparedCapture BinnedToMatch(ComparedCapture capture, Overview reference)
    {
        // Rounded down from 0.6, so that the bins blur little more than the reference's own pixels do.
        static int Factor(double ratio, int most) => (int)Math.Clamp(ratio + 0.4, 1, Math.Max(1, most / 2));

        (CubeInfo info, GroundSampling wanted) = (capture.Stored.Info, reference.Sampling!);
        GroundSampling own = GroundSampling.Of(info.Geolocation!)!;
        int lines = Factor(wanted.AlongM / own.AlongM, info.Shape.Lines);
        return capture with { Binning = new Bin(lines, Factor(wanted.AcrossM / own.AcrossM, info.Shape.Samples)) };
    }

    private static IEnumerable<Warning> Judge(CubeInfo reference, ComparedCapture[] others)
    {
        if (reference.Quantity == Quantity.Counts)
        {
            yield return new Warning(
                "stack-of-counts",
                "The stack is of raw counts, so it mixes each capture's stripes and smile, and calibrating it "
                    + "afterwards cannot remove them. Give --calibration.");
        }

        string[] sources = [reference.Source, .. others.Select(other => other.Stored.Info.Source)];
        if (sources.Distinct().Count() < sources.Length)
        {
            yield return new Warning(
                "capture-repeated", "A capture was given twice. Its noise is the same both times, so that gains nothing.");
        }
    }

    private static CubeInfo Describe(CubeInfo reference, StackMember[] members, Warning[] warnings) => reference with
    {
        Encoding = null,
        IsResampled = true,
        History = [.. reference.History, $"stack with {string.Join(", ", members.Select(member => member.Capture.Name))}"],
        InputFiles =
            [.. reference.InputFiles.Concat(members.SelectMany(member => member.Overlay.Cube.Info.InputFiles)).Distinct()],
        TypedWarnings = warnings,
    };
}
