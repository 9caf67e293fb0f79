using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Mapping.Stacks;

/// <summary>Measures a capture's <see cref="NoiseModel"/> on a few strips of its lines.</summary>
internal static class NoiseFit
{
    /// <summary>With fewer, the other bands cannot tell a band's texture from its noise.</summary>
    public const int LeastBandsForTexture = 10;

    private const int LeastSpots = 4;

    // Noise that is alike in neighbouring bands, as after smile correction, has directions nearly this much above the rest.
    private const double LeastSceneOverNoise = 3;

    public static bool TellsNoiseFromTexture(CubeInfo info) => info.UsableBands().Length >= LeastBandsForTexture;

    public static NoiseModel Measure(CubeInfo info, IReadOnlyList<LineBlock> strips)
    {
        List<NoiseSpot> spots = NoiseSample.Gather(strips);
        if (spots.Count < LeastSpots)
        {
            return NoiseModel.Flat(info.Shape, _ => double.NaN);
        }

        RegionStatistics moments = MomentsOf(spots, info);
        int[] bands = Array.FindAll(info.UsableBands(), band => moments.AlongTrackDeviation[band] > 0);
        return bands.Length >= LeastBandsForTexture ? OnAllGround(info, spots, moments, bands) : OnCalmGround(info, spots, bands);
    }

    private static RegionStatistics MomentsOf(List<NoiseSpot> spots, CubeInfo info)
    {
        int length = spots[0].Ripples.Length;
        float[] ripples = new float[spots.Count * length];
        for (int spot = 0; spot < spots.Count; spot++)
        {
            spots[spot].Ripples.CopyTo(ripples, spot * length);
        }

        return PrincipalDirections.MomentsOf(ripples, info.Bands);
    }

    /// <summary>Texture lies in a few spectral directions; what is left without them is noise, on any ground.</summary>
    private static NoiseModel OnAllGround(CubeInfo info, List<NoiseSpot> spots, RegionStatistics moments, int[] bands)
    {
        var directions = new PrincipalDirections(moments, NoiseRegression.Estimate(moments));
        double byChance = Math.Pow(1 + Math.Sqrt((double)bands.Length / moments.Pixels), 2);
        int count = directions.Variances.Count(variance => variance > LeastSceneOverNoise * byChance);
        SpectralBasis texture = directions.ToBasis(Math.Min(count, bands.Length / 2));
        double[] keptShares = [.. Enumerable.Range(0, info.Shape.Bands).Select(band => KeptShare(texture, band))];
        double[][] variances = [.. spots.Select(spot => VariancesWithout(texture, keptShares, spot))];

        var lines = new NoiseLine[info.Shape.Bands];
        Array.Fill(lines, NoiseLine.Unknown);
        foreach (int band in bands)
        {
            double[] signals = [.. spots.Select(spot => (double)spot.Signal[band])];
            lines[band] = NoiseLine.Fit(signals, Array.ConvertAll(variances, all => all[band]));
        }

        NoiseCurves curves = NoiseLine.ToCurves(lines);
        int[] known = Array.FindAll(bands, band => lines[band].Least > 0);
        double[] excess = [.. spots.Select((spot, index) =>
            known.Sum(band => variances[index][band] / curves.At(band, spot.Signal[band])) / known.Length)];
        return new NoiseModel(curves, AlongSlit(info.Shape.Samples, spots, excess), Array.ConvertAll(lines, line => line.Level));
    }

    /// <summary>
    /// The noise of the calmest spots stands for all ground that is as bright. Whatever the bands share there is texture, and
    /// the more of it there is, the less of the rest is believed. One band alone cannot be measured.
    /// </summary>
    private static NoiseModel OnCalmGround(CubeInfo info, List<NoiseSpot> spots, int[] bands)
    {
        // A geometric mean, which is 0 in clipped or filled areas: those have no noise to measure.
        double Roughness(NoiseSpot spot) => Math.Exp(bands.Sum(band => Math.Log(MeanSquare(spot.Ripples, band))) / bands.Length);

        List<NoiseSpot> rippled = spots.FindAll(spot => Roughness(spot) > 0);
        double most = 3 * Statistics.Quantile([.. rippled.Select(Roughness)], 0.05);
        List<NoiseSpot> calm = rippled.FindAll(spot => Roughness(spot) <= most);
        if (bands.Length < 2 || calm.Count < 2)
        {
            return NoiseModel.Flat(info.Shape, _ => double.NaN);
        }

        RegionStatistics moments = MomentsOf(calm, info);
        double[] noise = NoiseRegression.Estimate(moments);
        NoiseLine LineOf(int band) => NoiseLine.AtLeast(
            variance: Math.Pow(noise[band] * noise[band] / moments.AlongTrackDeviation[band], 2),
            level: calm.Average(spot => spot.Signal[band]),
            info.DarkLevel);

        NoiseLine[] lines =
            [.. Enumerable.Range(0, info.Shape.Bands).Select(band => bands.Contains(band) ? LineOf(band) : NoiseLine.Unknown)];
        return new NoiseModel(
            NoiseLine.ToCurves(lines), [.. Enumerable.Repeat(1f, info.Shape.Samples)], Array.ConvertAll(lines, one => one.Level));
    }

    /// <summary>The share of a band's noise that is left once the directions are taken out.</summary>
    private static double KeptShare(SpectralBasis basis, int band) => 1 - Enumerable.Range(0, basis.Count).Sum(direction =>
        basis.Into[band * SpectralBasis.MostDirections + direction] * basis.Back[direction * basis.Stride + band]);

    private static double[] VariancesWithout(SpectralBasis texture, double[] keptShares, NoiseSpot spot)
    {
        using var scratch = new Scratch<float>(NoiseSample.PixelsPerSpot * texture.Stride);
        Span<float> rest = scratch.Span;
        rest.Clear();
        PaddedSpectra.Pad(spot.Ripples, keptShares.Length, rest);
        ZeroMissing(rest);
        Span<float> amounts = stackalloc float[NoiseSample.PixelsPerSpot * SpectralBasis.MostDirections];
        Directions.Project(rest, rest, texture, amounts, stackalloc float[amounts.Length]);
        Directions.Subtract(rest, texture, amounts);

        // On smooth ground the ripple itself is the better figure, since taking directions out mixes the bands' noise.
        double[] variances = new double[keptShares.Length];
        for (int band = 0; band < variances.Length; band++)
        {
            variances[band] = Math.Min(MeanSquare(spot.Ripples, band), MeanSquare(rest, band) / keptShares[band]);
        }

        return variances;
    }

    private static void ZeroMissing(Span<float> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = float.IsFinite(values[i]) ? values[i] : 0;
        }
    }

    private static double MeanSquare(ReadOnlySpan<float> spectra, int band)
    {
        double sum = 0;
        for (int at = band, stride = spectra.Length / NoiseSample.PixelsPerSpot; at < spectra.Length; at += stride)
        {
            sum += (double)spectra[at] * spectra[at];
        }

        return sum / NoiseSample.PixelsPerSpot;
    }

    /// <summary>Linear between the zones' medians. Vignetting and smile correction change the noise by tens of percent.</summary>
    private static float[] AlongSlit(int samples, List<NoiseSpot> spots, double[] excess)
    {
        int zones = NoiseSample.Zones(samples);
        double[] factors = [.. Enumerable.Range(0, zones)
            .Select(zone => Statistics.Median([.. excess.Where((_, spot) => spots[spot].Zone == zone)]))
            .Select(factor => double.IsNaN(factor) ? 1 : Math.Clamp(factor, 0.3, 1.5))];
        return [.. Enumerable.Range(0, samples).Select(sample =>
        {
            double zone = Math.Clamp((sample + 0.5) * zones / samples - 0.5, 0, zones - 1);
            return (float)double.Lerp(factors[(int)zone], factors[Math.Min((int)zone + 1, zones - 1)], zone % 1);
        })];
    }
}
