using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Analysis;

/// <summary>Measures the signal-to-noise ratio of a cube.</summary>
public static class Snr
{
    // With fewer, the standard error of a band's noise passes 2%.
    internal const int FewestReliablePixels = 1250;

    // With fewer, the other bands cannot predict the scene, and its texture passes for noise.
    private const int FewestReliableBands = 10;

    // Above this ratio, more of the variance is scene or stripes than noise.
    private const double MostSpreadOverNoise = 1.5;

    // A shore or a thin cloud may show in only a part of the spectrum. So many bands, so far above, are no chance.
    private const double UnevenBandShare = 0.1;
    private const double UnevenBandOverNoise = 2;

    private const string SmallKind = "snr-region-small";

    /// <summary>Measures a region, or else the most uniform unsaturated one. Pass the cube before any resampling.</summary>
    public static SnrResult Measure(Cube cube, Region? region = null) => Measure(cube, region, null);

    /// <summary>Measures a region of counts as radiance. The smile is left in, since its spline would smooth the noise.</summary>
    public static SnrResult Measure(Cube cube, Region? region, CalibrationSet? calibration) =>
        Measure(cube, region ?? RegionSurvey.Find(cube), calibration, isChosenByUs: region is null);

    internal static SnrResult Measure(Cube cube, Region region, CalibrationSet? calibration, bool isChosenByUs)
    {
        // Not disposed, since that would close the caller's cube.
        Cube part = cube.Then(new Crop(region));
        part = calibration is null ? part : part.Then(new Calibrate(calibration) { CorrectsSmile = false });
        SnrResult snr = MeasurePart(part, region);
        return isChosenByUs ? OfOwnChoice(snr) : snr;
    }

    /// <summary>How many corners of a region miss the Earth. Those in a gap in the telemetry do not count.</summary>
    internal static int CornersInSpace(CubeInfo info, Region region)
    {
        bool Misses(int line, int sample) => info.Geolocation is { } places && places.PixelToEarth(line, sample) is null
            && (places is not SensorModel model || model.PoseAt(line).IsKnown);
        int OnLine(int line) => (Misses(line, region.FirstSample) ? 1 : 0) + (Misses(line, region.EndSample - 1) ? 1 : 0);
        return OnLine(region.FirstLine) + OnLine(region.EndLine - 1);
    }

    /// <summary>Measures all of a cube that was cut from <paramref name="region"/> of another, and perhaps binned.</summary>
    internal static SnrResult MeasurePart(Cube part, Region region)
    {
        RegionStatistics statistics = RegionStatistics.Of(part);
        if (statistics.Pixels < 3)
        {
            throw part.Info.Refusal(
                $"the region {region} holds fewer than 3 pixels that are neither saturated nor missing", "Choose another.");
        }

        double[] noise = NoiseRegression.Estimate(statistics);
        double[] mean = Array.ConvertAll(statistics.Mean, value => value - part.Info.DarkLevel);
        return new SnrResult(region, mean, statistics.StandardDeviation, noise)
        {
            Pixels = statistics.Pixels,
            WavelengthsNm = part.Info.WavelengthsNm,
            Units = part.Info.Units,
            TypedWarnings = [.. Judge(part.Info, statistics, noise)],
        };
    }

    /// <summary>Our own region has few pixels only where the cube offers no more, so there is no larger one to advise.</summary>
    internal static SnrResult OfOwnChoice(SnrResult snr)
    {
        var few = new Warning(
            "snr-few-pixels",
            Invariant($"The cube offers only {snr.Pixels} pixels for the SNR, so a band's noise is uncertain by over 2%."));
        return snr with { TypedWarnings = [.. snr.TypedWarnings.Select(warning => warning.Kind == SmallKind ? few : warning)] };
    }

    /// <summary>The deviation over the noise, in the bands that show a region to be uneven; null if it is even.</summary>
    private static double? Unevenness(double[] deviation, double[] noise)
    {
        double[] ratios = Array.FindAll(SnrResult.Ratio(deviation, noise), double.IsFinite);
        double[] uneven = Array.FindAll(ratios, ratio => ratio > UnevenBandOverNoise);
        return Statistics.Median(ratios) is > MostSpreadOverNoise and var median ? median
            : uneven.Length > UnevenBandShare * ratios.Length ? Statistics.Median(uneven)
            : null;
    }

    private static IEnumerable<Warning> Judge(CubeInfo info, RegionStatistics statistics, double[] noise)
    {
        if (info.Geolocation is SensorModel && CornersInSpace(info, Region.Whole(info.Shape)) > 0)
        {
            yield return new Warning("snr-region-in-space", "The SNR region looks past the horizon, where there is no signal.");
        }

        long leftOut = (long)info.Shape.Lines * info.Shape.Samples - statistics.Pixels;
        if (leftOut > 0)
        {
            yield return new Warning(
                "snr-pixels-left-out", Invariant($"{leftOut} saturated or missing pixels of the SNR region were left out."));
        }

        if (statistics.Pixels < FewestReliablePixels)
        {
            double errorPercent = 100 / Math.Sqrt(2.0 * statistics.DegreesOfFreedom);
            yield return new Warning(
                SmallKind,
                Invariant($"The SNR region is small: its {statistics.Pixels} pixels give a band's noise ")
                    + Invariant($"to {errorPercent:F0}% at best. {FewestReliablePixels} or more are better."));
        }

        if (noise.Count(level => level > 0) is > 0 and < FewestReliableBands)
        {
            yield return new Warning(
                "snr-few-bands",
                Invariant($"With fewer than {FewestReliableBands} bands, texture cannot be told from noise: ")
                    + "the spectral SNR reads low unless the region is flat.");
        }

        double? spread = Unevenness(statistics.StandardDeviation, noise);
        if (spread is not null && Unevenness(statistics.AlongTrackDeviation, noise) is not null)
        {
            yield return new Warning(
                "snr-region-not-uniform",
                Invariant($"The SNR region is not uniform: it varies {spread:F1} times as much as its ")
                    + "noise, so the spatial SNR reads low.");
        }
        else if (spread is not null)
        {
            yield return info.Quantity == Quantity.Counts
                ? new Warning(
                    "snr-stripes",
                    "Stripes in the raw counts, or a gradient along the slit, lower the spatial SNR. "
                        + "Calibration removes the stripes.")
                : new Warning(
                    "snr-region-not-uniform", "The SNR region is not uniform along the slit, so the spatial SNR reads low.");
        }

        if (info.IsResampled)
        {
            yield return new Warning(
                "snr-of-resampled-cube",
                "The cube was resampled, which smooths noise and flatters the SNR. Measure on the raw capture.");
        }
    }
}
