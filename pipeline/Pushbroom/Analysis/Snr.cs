using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Analysis;

/// <summary>Measures the signal-to-noise ratio of a cube.</summary>
public static class Snr
{
    // With fewer, the standard error of a band's noise passes 2%.
    private const int FewestReliablePixels = 1250;

    // With fewer, the other bands cannot predict the scene, and its texture passes for noise.
    private const int FewestReliableBands = 10;

    // Above these ratios, more of the variance is scene or stripes than noise.
    private const double MostTextureOverNoise = 1.5;
    private const double MostStripesOverTexture = 1.5;

    /// <summary>Measures a region, or else the most uniform unsaturated one. Pass the cube before any resampling.</summary>
    public static SnrResult Measure(Cube cube, Region? region = null) => Measure(cube, region, null);

    /// <summary>Measures a region of counts as radiance. The smile is left in, since its spline would smooth the noise.</summary>
    public static SnrResult Measure(Cube cube, Region? region, CalibrationSet? calibration)
    {
        region ??= RegionSurvey.Find(cube);

        // Not disposed, since that would close the caller's cube.
        Cube part = cube.Then(new Crop(region));
        part = calibration is null ? part : part.Then(new Calibrate(calibration) { CorrectsSmile = false });
        return MeasurePart(part, region);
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

    private static IEnumerable<Warning> Judge(CubeInfo info, RegionStatistics statistics, double[] noise)
    {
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
                "snr-region-small",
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

        double texture = Statistics.Median(SnrResult.Ratio(statistics.AlongTrackDeviation, noise));
        double stripes = Statistics.Median(SnrResult.Ratio(statistics.StandardDeviation, statistics.AlongTrackDeviation));
        if (texture > MostTextureOverNoise)
        {
            yield return new Warning(
                "snr-region-not-uniform",
                Invariant($"The SNR region is not uniform: it varies {texture * stripes:F1} times as much as its ")
                    + "noise, so the spatial SNR reads low.");
        }
        else if (stripes > MostStripesOverTexture)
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
