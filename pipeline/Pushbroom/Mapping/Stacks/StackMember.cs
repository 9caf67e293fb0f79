using Pushbroom.Alignment;
using Pushbroom.Analysis.Gains;
using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Mapping.Stacks;

/// <summary>A capture that has been registered on the reference, compared with it and matched to its brightness.</summary>
/// <param name="Capture">As it was given.</param>
/// <param name="Registered">How it lies on the reference.</param>
/// <param name="Look">What the stack takes from it.</param>
/// <param name="ReferenceNoise">The reference's noise, as measured on the ground that the two share.</param>
internal sealed record StackMember(ComparedCapture Capture, RegisteredCapture Registered, Look Look, NoiseModel ReferenceNoise)
{
    private const double LeastUsualShareOfOverlap = 0.5;
    private const double MostUsualDegradedShare = 0.1;

    public double UsedShare { get; } = (double)Look.Overlay.IsUsed.AsSpan().Count(true) / Look.Overlay.IsUsed.Length;

    public bool IsRegistered => !Registered.Registration.FellBackOnTelemetry;

    /// <summary>Whether it is registered, in use, and of known noise.</summary>
    public bool CanGain => IsRegistered && UsedShare > 0 && Look.Noise.IsMeasured && ReferenceNoise.IsMeasured;

    /// <summary>A sample of its matched spectra less the reference's.</summary>
    public float[][] Differences { get; private init; } = [];

    /// <summary>
    /// Per pixel of the reference, whether it may add detail between the lines. Empty unless the stack is refined.
    /// </summary>
    public bool[] HasTrueDetail { get; private init; } = [];

    public IEnumerable<Warning> Warnings => [.. Capture.Warnings, .. Registered.Registration.TypedWarnings, .. Judge()];

    private double? DegradedShare { get; init; }

    private Warning? Doubt { get; init; }

    public static StackMember Join(
        ReferenceStrips reference, Overview referenceView, ComparedCapture capture, StackOptions options)
    {
        Cube unsmoothed = capture.Unsmoothed();
        var view = Overview.Of(options.MasksOthers ? unsmoothed.Then(new FindSurface { IsOptional = true }) : unsmoothed);
        (RegistrationResult registration, PixelMap map) =
            Parallelism.WithChores(reference.Chores, () => Registration.AlignAndMap(referenceView, view));
        if (!registration.Overlaps)
        {
            throw view.Info.Refusal(
                $"it does not overlap {referenceView.Info.Name}", "Stack captures of the same ground; mosaic joins others.");
        }

        (Cube own, Cube other) = (reference.Cube, capture.Calibrated());
        if (options.MasksOthers && view.Info.Surface is { } surface)
        {
            // Only now, since snow passes for cloud and may be all there is to register on.
            view.HideCloud(surface);
            other = other.With(other.Info with { Surface = surface }).Then(new Mask());
        }

        var registered = new RegisteredCapture(view, registration);
        var agreement = new Agreement(referenceView, registered, map);
        var overlay = new Overlay(other, map, agreement.IsSame);

        using var strips = new SharedStrips(reference, overlay);
        (BrightnessMatch[] matches, NoiseModel ownNoise, NoiseModel noise) = ([], null!, null!);
        Parallelism.Invoke(
            () => ownNoise = NoiseFit.Measure(own.Info, strips.OfReference),
            () => noise = NoiseFit.Measure(other.Info, strips.OfOther),
            () => matches = BandMatching.Fit(strips, agreement, own.Info, other.Info));

        // A band that the reference lacks cannot be matched, so it is not filled either.
        noise = noise.With(band => own.Info.Bands[band].IsBad ? double.NaN : null);
        bool isMean = options.Method == StackMethod.Mean;
        bool isMeasured = strips.Pixels.Count == 0 || (noise.IsMeasured && ownNoise.IsMeasured);
        bool isLeftOut = !isMean && (registration.FellBackOnTelemetry || !isMeasured);
        overlay = isLeftOut ? overlay with { IsUsed = new bool[overlay.IsUsed.Length] } : overlay;
        float[][] differences = strips.Differences(matches);

        // Raw counts differ by their stripes and smile, of which the reference has as much.
        bool isJudged = isMean && own.Info.Quantity != Quantity.Counts;
        return new StackMember(capture, registered, new Look(overlay, matches, noise), ownNoise)
        {
            Differences = differences,
            HasTrueDetail = options.Refine > 1 && !isLeftOut ? agreement.FindTrueDetail() : [],
            DegradedShare = isJudged ? Misfit.DegradedShare(differences, own.Info.UsableBands()) : null,
            Doubt = isLeftOut ? LeftOut(capture.Name, registration) : isMeasured ? null : Unweighed(capture.Name),
        };
    }

    public StackedCapture Describe() => new(Capture.Stored.Info.Source, Registered.Registration)
    {
        BinLines = Capture.Binning.Lines,
        BinSamples = Capture.Binning.Samples,
        UsedShare = UsedShare,
        DegradedShare = DegradedShare,
        BrightnessFactor =
            Statistics.Median(Array.ConvertAll(Look.Overlay.Cube.Info.UsableBands(), band => Look.Matches[band].Gain)),
        Weight = UsedShare == 0 ? 0 : Look.WeightBeside(ReferenceNoise) is > 0 and var weight ? weight : 1,
    };

    private static Warning LeftOut(string name, RegistrationResult registration) => new(
        "capture-left-out",
        $"{name} was left out, since "
            + (registration.FellBackOnTelemetry ? "it could not be registered" : "noise could not be told from the scene")
            + $". {StackOptions.MethodKey} mean averages it in wherever the two look alike.");

    private static Warning Unweighed(string name) =>
        new("noise-not-measured", $"The noise of {name} could not be measured, so it counts as much as the reference.");

    private IEnumerable<Warning> Judge()
    {
        double share = UsedShare / Registered.Registration.OverlapShare;
        if (Doubt is not null)
        {
            yield return Doubt;
        }
        else if (share < LeastUsualShareOfOverlap)
        {
            yield return new Warning(
                "little-stacked",
                Invariant($"Only {100 * share:F0}% of the overlap with {Capture.Name} was stacked; ")
                    + "the rest differs, or is saturated or missing.");
        }

        if (DegradedShare > MostUsualDegradedShare)
        {
            yield return new Warning(
                "stack-degrades",
                Invariant($"In about {100 * DegradedShare:F0}% of its stacked pixels, {Capture.Name} differs from the ")
                    + "reference by more than a plain mean removes, as on land with detail finer than the pixels. "
                    + $"There the reference alone is truer. Leave out {StackOptions.MethodKey} mean to avoid this.");
        }
    }
}
