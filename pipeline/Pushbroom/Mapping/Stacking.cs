using Pushbroom.Alignment;
using Pushbroom.Analysis.Gains;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Mapping.Stacks;
using Pushbroom.Stages;

namespace Pushbroom.Mapping;

/// <summary>Combines captures of the same ground into one with less noise.</summary>
public static class Stacking
{
    internal const int MostCaptures = 32;

    /// <summary>Registers the others on the reference and measures their noise. The stack is computed as it is read.</summary>
    /// <exception cref="BadFileException">A capture has no geolocation, other bands, or no ground in common.</exception>
    public static StackResult Combine(Cube reference, IReadOnlyList<Cube> others, StackOptions? options = null)
    {
        options ??= new StackOptions();
        OptionException.ThrowIfOutside("The number of captures in a stack", others.Count + 1, 2, MostCaptures);
        options.Validate();
        options.Region?.ThrowIfOutside(reference.Info);
        ComparedCapture own = Admit(reference, options);
        ComparedCapture[] captures = [.. others.Select(other => BinnedToMatch(Admit(other, options), own, options.Refine))];
        Cube calibrated = own.Calibrated();
        CubeInfo info = calibrated.Info;
        foreach (ComparedCapture capture in captures)
        {
            ThrowIfUnlike(info, capture.Calibrated().Info);
        }

        var view = Overview.Of(own.Unsmoothed());
        using var strips = new ReferenceStrips(calibrated);
        StackMember[] members = Array.ConvertAll(captures, capture => StackMember.Join(strips, view, capture, options));
        var fusion = Fusion.Of(info, members, options.Method);
        var gain = new StackGain(own, view, members, fusion, options.Region);
        Refiner? refiner = options.Refine > 1 ? new Refiner(calibrated, members, fusion, options) : null;
        Warning[] warnings =
        [
            .. own.Warnings, .. members.SelectMany(member => member.Warnings), .. Judge(info, captures), .. gain.Warnings,
            .. refiner?.Warnings ?? [],
        ];

        CubeInfo described = Describe(info, members, options.Method) with { TypedWarnings = warnings };
        var cube = new StackedCube(described, calibrated, fusion);
        byte[] counts = cube.CountCaptures(view.Quality);
        bool isGainKnown = Array.TrueForAll(
            members, member => member.UsedShare == 0 || (member.CanGain && NoiseFit.TellsNoiseFromTexture(info)));
        var layers = new PixelLayers(info.Shape.Samples, counts, isGainKnown ? cube.Gains : cube.UnknownGains);

        // The plain mean is there to be compared with others' figures, which are those of a calm region.
        var result = new StackResult(cube, layers, gain.Measured, isGainLocal: options.Region is not null || fusion.IsPlainMean)
        {
            Captures = [reference, .. others],
            Method = options.Method,
            Others = Array.ConvertAll(members, member => member.Describe()),
            ApparentSpectralGain = gain.ApparentSpectralGain,
        };
        return refiner is null ? result : result.RefinedBy(refiner);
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
        Array.ForEach([reference, other], info => info.ThrowIfLabels("stacked"));
        Fairness.ThrowIfBandCountsDiffer(reference, other);
        if (Fairness.AreInOtherUnits(reference, other))
        {
            string cause = $"it holds {other.Quantity.ToString().ToLowerInvariant()}, unlike {name}";
            throw other.Refusal(cause, $"Give {InputKeys.Calibration}, or process both to the same level.");
        }

        if (Fairness.WavelengthMismatchNm(reference, other) is { } apartNm)
        {
            throw other.Refusal(
                Invariant($"its bands lie {apartNm:F1} nm from those of {name}"), "Stack captures with the same bands.");
        }
    }

    /// <summary>Interpolating a slew at a baseline's lines would throw most of its readings away.</summary>
    private static ComparedCapture BinnedToMatch(ComparedCapture capture, ComparedCapture reference, int refine)
    {
        // Rounded down from 0.6, so that the bins blur little more than the reference's own pixels do.
        static int Factor(double ratio, int most) => (int)Math.Clamp(ratio + 0.4, 1, Math.Max(1, most / 2));

        (CubeInfo info, GroundSampling wanted) = (capture.Stored.Info, GroundSampling.Of(reference.Stored.Info.Geolocation!)!);
        GroundSampling own = GroundSampling.Of(info.Geolocation!)!;
        int lines = Factor(wanted.AlongM / refine / own.AlongM, info.Shape.Lines);
        return capture.BinnedBy(new Bin(lines, Factor(wanted.AcrossM / own.AcrossM, info.Shape.Samples)));
    }

    private static IEnumerable<Warning> Judge(CubeInfo reference, ComparedCapture[] others)
    {
        if (reference.Quantity == Quantity.Counts)
        {
            yield return new Warning(
                "stack-of-counts",
                "The stack is of raw counts, so it mixes each capture's stripes and smile, and calibrating it "
                    + $"afterwards cannot remove them. Give {InputKeys.Calibration}.");
        }

        string[] sources = [reference.Source, .. others.Select(other => other.Stored.Info.Source)];
        if (sources.Distinct().Count() < sources.Length)
        {
            yield return new Warning(
                "capture-repeated", "A capture was given twice. Its noise is the same both times, so that gains nothing.");
        }
    }

    private static CubeInfo Describe(CubeInfo reference, StackMember[] members, StackMethod method) => reference with
    {
        Encoding = null,
        IsResampled = true,
        History =
        [
            .. reference.History,
            $"stack by {(method == StackMethod.Mean ? "plain mean" : "fusing")} with "
                + string.Join(", ", members.Select(member => member.Capture.Name)),
        ],
        InputFiles =
            [.. reference.InputFiles.Union(members.SelectMany(member => member.Look.Overlay.Cube.Info.InputFiles))],
    };
}
