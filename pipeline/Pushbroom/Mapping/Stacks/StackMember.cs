using Pushbroom.Alignment;
using Pushbroom.Analysis.Gains;
using Pushbroom.Cubes;

namespace Pushbroom.Mapping.Stacks;

/// <summary>A capture that has been registered on the reference, compared with it and matched to its brightness.</summary>
internal sealed record StackMember(
    ComparedCapture Capture, RegisteredCapture Registered, Overlay Overlay, BrightnessMatch[] Matches)
{
    private const double LeastUsualShareOfOverlap = 0.5;
    private const double MostUsualDegradedShare = 0.1;

    public double UsedShare { get; } = (double)Overlay.IsUsed.AsSpan().Count(true) / Overlay.IsUsed.Length;

    public double? DegradedShare { get; private init; }

    public IEnumerable<Warning> Warnings => [.. Capture.Warnings, .. Registered.Registration.TypedWarnings, .. Judge()];

    public static StackMember Join(ComparedCapture reference, Overview referenceView, ComparedCapture capture)
    {
        var view = Overview.Of(capture.Unsmoothed());
        RegistrationResult registration = Registration.Align(referenceView, view);
        if (!registration.Overlaps)
        {
            throw view.Info.Refusal(
                $"it does not overlap {reference.Name}", "Stack captures of the same ground; mosaic joins others.");
        }

        var map = new PixelMap(referenceView.Info.Geolocation!, registration.Geolocation);
        var registered = new RegisteredCapture(view, registration);
        var agreement = new Agreement(referenceView, registered, map);
        var overlay = new Overlay(capture.Calibrated(), map, agreement.IsSame);
        (BrightnessMatch[] matches, SpectrumPair[] spectra) = BandMatching.Fit(reference.Calibrated(), overlay, agreement);

        // Raw counts differ by their stripes and smile, of which the reference has as much.
        bool isRaw = referenceView.Info.Quantity == Quantity.Counts;
        return new StackMember(capture, registered, overlay, matches)
        {
            DegradedShare = isRaw ? null : Misfit.DegradedShare(spectra, matches, referenceView.Info.UsableBands()),
        };
    }

    /// <summary>Its own pixels on the ground of a region of the reference; null unless it shows all of that.</summary>
    public Patch? Cut(Overview reference, Region region)
    {
        (int lines, int samples, _) = Capture.Binning;
        return Registered.Counterpart(reference, region) is var (top, bottom, left, right)
            ? Capture.Cut(new Region(top * lines, bottom * lines, left * samples, right * samples))
            : null;
    }

    public StackedCapture Describe(double[] weights) => new(Capture.Stored.Info.Source, Registered.Registration)
    {
        BinLines = Capture.Binning.Lines,
        BinSamples = Capture.Binning.Samples,
        UsedShare = UsedShare,
        DegradedShare = DegradedShare,
        BrightnessFactor = InMedianBand(band => Matches[band].Gain),
        Weight = InMedianBand(band => weights[band]),
    };

    private IEnumerable<Warning> Judge()
    {
        double share = UsedShare / Registered.Registration.OverlapShare;
        if (share < LeastUsualShareOfOverlap)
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
                    + "reference by more than stacking removes, as on land with detail finer than the pixels. "
                    + "The gain holds on smooth ground; elsewhere the reference alone is truer.");
        }
    }

    private double InMedianBand(Converter<int, double> value) =>
        Statistics.Median(Array.ConvertAll(Overlay.Cube.Info.UsableBands(), value));
}
