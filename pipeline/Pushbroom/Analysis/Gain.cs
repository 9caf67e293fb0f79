using Pushbroom.Alignment;
using Pushbroom.Analysis.Gains;
using Pushbroom.Cubes;
using Pushbroom.Mapping;
using Pushbroom.Stages;

namespace Pushbroom.Analysis;

/// <summary>How two captures are compared. What is left out is found from the captures.</summary>
public sealed record GainOptions
{
    internal static readonly OptionKey BinLinesKey = new(
        "bin_lines", "GainOptions.BinLines", "N", "The candidate's lines to average. Default: from the line spacings.")
    {
        Range = (1, 1000),
    };

    internal static readonly OptionKey BaselineRegionKey = new(
        "region", "GainOptions.BaselineRegion", RegionOrArea.Form,
        "Where to measure the baseline. Default: on uniform, cloud-free ground in both.");

    internal static readonly OptionKey CandidateRegionKey = new(
        "candidate_region", "GainOptions.CandidateRegion", RegionOrArea.Form,
        "Where to measure the candidate, before binning. Default: on the same ground.");

    /// <summary>
    /// Gives a capture's calibration, as a calibration folder's <c>For</c> does; null keeps its values as stored.
    /// </summary>
    public Func<CubeInfo, CalibrationSet?>? Calibration { get; init; }

    /// <summary>The candidate's lines to average. By default, the ratio of the two line spacings, rounded.</summary>
    public int? BinLines { get; init; }

    /// <summary>Where to measure the baseline. By default, on the most uniform cloud-free ground that both show.</summary>
    public Region? BaselineRegion { get; init; }

    /// <summary>Where to measure the candidate, in its own unbinned pixels. By default, on the same ground.</summary>
    public Region? CandidateRegion { get; init; }

    internal void Validate() => BinLinesKey.Check(BinLines);
}

/// <summary>Measures how much higher one capture's signal-to-noise ratio is than another's.</summary>
public static class Gain
{
    private static string NameBothRegions =>
        $"Check the files, or name a region in each with {GainOptions.BaselineRegionKey} and {GainOptions.CandidateRegionKey}.";

    /// <summary>
    /// Bins the candidate, usually a slew, to the baseline's line spacing and compares them on the same ground.
    /// </summary>
    /// <exception cref="BadFileException">Their bands differ, or they share no cloud-free ground.</exception>
    public static GainResult Measure(Cube baseline, Cube candidate, GainOptions? options = null)
    {
        options ??= new GainOptions();
        options.Validate();
        options.BaselineRegion?.ThrowIfOutside(baseline.Info);
        options.CandidateRegion?.ThrowIfOutside(candidate.Info);
        Fairness.ThrowIfBandCountsDiffer(baseline.Info, candidate.Info);
        var first = new ComparedCapture(baseline, options.Calibration?.Invoke(baseline.Info));
        var second = new ComparedCapture(candidate, options.Calibration?.Invoke(candidate.Info));
        List<Warning> warnings = [.. first.Warnings, .. second.Warnings];
        warnings.AddRange(PointToStack(baseline.Info, candidate.Info));
        var bin = new Bin(options.BinLines ?? ChooseBinLines(first, second, warnings));

        (Region baselineRegion, Region candidateRegion) = ChooseRegions(first, second, options, bin.Lines, warnings);
        Patch plain = first.Cut(baselineRegion);
        Patch binned = second.BinnedBy(bin).Cut(InWholeBins(candidate.Info, candidateRegion, bin.Lines));
        return GainEstimate.Between(plain, binned) with
        {
            BinLines = bin.Lines,
            Expected = Math.Sqrt(binned.SensorPixelsPerPixel / plain.SensorPixelsPerPixel),
            BaselineScene = new GainScene(first.Unsmoothed(), plain),
            CandidateScene = new GainScene(second.Unsmoothed(), binned),
            TypedWarnings =
            [
                .. warnings.Distinct(),
                .. Fairness.Judge(plain, binned, areChosenByUs: options is { BaselineRegion: null, CandidateRegion: null }),
            ],
        };
    }

    private static Warning[] PointToStack(CubeInfo baseline, CubeInfo candidate)
    {
        bool areLooks = Viewing.Of(baseline) is { } first && Viewing.Of(candidate) is { } second
            && new Pairing([first, second]).Sets.Any();
        string text = "These are two looks from one pass, and neither gains over the other. "
            + $"To measure what they gain together, run: pushbroom stack {baseline.Source} {candidate.Source} -o DIR";
        return areLooks ? [new Warning("multi-angle-pair", text)] : [];
    }

    private static int ChooseBinLines(ComparedCapture baseline, ComparedCapture candidate, List<Warning> warnings)
    {
        double ratio = LineSpacingM(baseline.Stored.Info) / LineSpacingM(candidate.Stored.Info);
        if (ratio < 1 / 1.5)
        {
            warnings.Add(
                "sparser-candidate",
                Invariant($"The candidate's lines lie {1 / ratio:F1} times as far apart as the baseline's. ")
                    + "Are the two in the wrong order?");
        }

        return (int)Math.Clamp(Math.Round(ratio), 1, candidate.Stored.Info.Shape.Lines);
    }

    private static double LineSpacingM(CubeInfo info) => Registration.IsLocated(info)
        ? Geometry.GroundSampling.Of(info.Geolocation!)!.AlongM
        : throw info.Refusal(
            "without geolocation its line spacing is unknown", $"Give {InputKeys.Telemetry}, or {GainOptions.BinLinesKey}.");

    private static (Region Baseline, Region Candidate) ChooseRegions(
        ComparedCapture baseline, ComparedCapture candidate, GainOptions options, int binLines, List<Warning> warnings)
    {
        if (options is { BaselineRegion: { } first, CandidateRegion: { } second })
        {
            return (first, second);
        }

        if (!Registration.IsLocated(baseline.Stored.Info) || !Registration.IsLocated(candidate.Stored.Info))
        {
            warnings.Add(
                "other-ground",
                "Without geolocation each capture is measured where it is most uniform, which may be other ground.");
            return (
                options.BaselineRegion ?? RegionSurvey.Find(baseline.Stored),
                options.CandidateRegion ?? MostUniformWhenBinned(candidate.Stored, binLines));
        }

        if (options.CandidateRegion is { } given)
        {
            return (SameGround(candidate, baseline, given, warnings).Other, given);
        }

        return SameGround(baseline, candidate, options.BaselineRegion, warnings);
    }

    private static Region MostUniformWhenBinned(Cube cube, int binLines)
    {
        Region binned = RegionSurvey.Find(cube.Then(new Bin(binLines)));
        return binned with { FirstLine = binned.FirstLine * binLines, EndLine = binned.EndLine * binLines };
    }

    private static (Region Own, Region Other) SameGround(
        ComparedCapture own, ComparedCapture other, Region? region, List<Warning> warnings)
    {
        (Overview view, Overview otherView) = (Overview.Of(own.Unsmoothed()), Overview.Of(other.Unsmoothed()));
        var registered = new RegisteredCapture(otherView, Registration.Align(view, otherView));
        if (!registered.Registration.Overlaps)
        {
            throw otherView.Info.Refusal($"it does not overlap {own.Name}", NameBothRegions);
        }

        // A residual of a pixel does no harm on uniform ground, so only the fallback is worth a word.
        warnings.AddRange(registered.Registration.FellBackOnTelemetry ? registered.Registration.TypedWarnings : []);
        region ??= CalmGround.Find(view, [registered])
            ?? throw otherView.Info.Refusal(
                $"it shares too little cloud-free, unsaturated ground with {own.Name}", NameBothRegions);
        return (region, registered.Counterpart(view, region)
            ?? throw otherView.Info.Refusal($"it does not show all of the region {region} of {own.Name}", NameBothRegions));
    }

    private static Region InWholeBins(CubeInfo info, Region region, int binLines) => region.Lines >= binLines
        ? region with { EndLine = region.EndLine - region.Lines % binLines }
        : throw info.Refusal(
            Invariant($"the {region.Lines} lines of the region {region} do not fill one bin of {binLines}"),
            $"Use a smaller {GainOptions.BinLinesKey}, or a longer {GainOptions.CandidateRegionKey}.");
}
