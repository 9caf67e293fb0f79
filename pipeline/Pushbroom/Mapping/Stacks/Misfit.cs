namespace Pushbroom.Mapping.Stacks;

/// <summary>
/// Tells where a capture, interpolated onto the reference, differs from it by more than averaging the two removes. An error of
/// interpolation is smooth from band to band and noise is not, so each pixel's spectrum shows both.
/// </summary>
internal static class Misfit
{
    // Smile correction makes the noise of adjacent bands alike, so every second band is compared.
    private const int Lag = 2;

    // The mean of two equal captures is worse than one once they differ by 2 σ. Noise alone parts them by about 1.25 σ.
    private const double MostDifferenceOverNoise = 1.6;

    /// <summary>
    /// The share of the pixels that a plain mean with the capture makes worse; null with too few bands to tell.
    /// </summary>
    public static double? DegradedShare(float[][] differences, int[] bands) =>
        bands.Length < NoiseFit.LeastBandsForTexture || differences.Length == 0
            ? null
            : (double)differences.Count(spectrum => IsDegraded(spectrum, bands)) / differences.Length;

    private static bool IsDegraded(float[] spectrum, int[] bands)
    {
        double[] differences = Array.ConvertAll(bands, band => (double)spectrum[band]);
        double[] noise = new double[bands.Length - 2 * Lag];
        for (int i = 0; i < noise.Length; i++)
        {
            noise[i] = Math.Abs(differences[i] - 2 * differences[i + Lag] + differences[i + 2 * Lag]) / Math.Sqrt(6);
        }

        // A median of few bands scatters, and that must not pass for a misfit.
        double most = MostDifferenceOverNoise * (1 + 40.0 / (bands.Length * Math.Sqrt(bands.Length)));
        return Statistics.Median(Array.ConvertAll(differences, Math.Abs)) > most * Statistics.Median(noise);
    }
}
