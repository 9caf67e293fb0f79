using Pushbroom.Cubes;
using Pushbroom.Kernels;
using Pushbroom.Stages;

namespace Pushbroom.Simulation;

/// <summary>Turns light into raw counts: the inverse of <see cref="Calibrate"/>, then noise, dark level and saturation.</summary>
internal sealed class Detector
{
    public const double ElectronsPerCount = 3;
    public const double ReadNoiseCounts = 6;

    // Bands without a coefficient still see light, but little of it.
    private const double UncalibratedCoefficient = 0.02;

    private readonly int bands;
    private readonly Readout readout;

    /// <summary>The counts from a unit of each material, by sample, material and band.</summary>
    private readonly float[] response;

    public Detector(CubeInfo info, CalibrationSet calibration, double noiseScale)
    {
        CaptureSettings capture = info.Capture!;
        bands = calibration.Bands;
        readout = new Readout(
            (float)capture.DarkCounts,
            (float)Math.Pow(noiseScale * ReadNoiseCounts, 2),
            (float)(noiseScale * noiseScale / ElectronsPerCount),
            (float)capture.SaturationCounts);
        response = new float[calibration.Samples * Spectra.Materials * bands];
        for (int cell = 0; cell < calibration.Coefficients.Length; cell++)
        {
            (int sample, int band) = Math.DivRem(cell, bands);
            double wavelengthNm = calibration.SampleWavelengthsNm?[cell]
                ?? calibration.BandWavelengthsNm?[band]
                ?? info.Bands[band].WavelengthNm!.Value;
            double coefficient = calibration.Coefficients[cell] * (calibration.DestripingFactors?[cell] ?? 1);
            double gain =
                capture.ExposureMs / 1000 * capture.BinFactor / (coefficient > 0 ? coefficient : UncalibratedCoefficient);
            for (int material = 0; material < Spectra.Materials; material++)
            {
                response[(sample * Spectra.Materials + material) * bands + band] =
                    (float)(gain * Spectra.Radiance((Material)material, wavelengthNm));
            }
        }
    }

    /// <summary>One line of counts, from what <see cref="Optics.Gather"/> found. The key decides the noise.</summary>
    public void Expose(ReadOnlySpan<float> amounts, ulong key, Span<float> counts)
    {
        const int Materials = Spectra.Materials;
        for (int sample = 0; sample < counts.Length / bands; sample++)
        {
            ReadOnlySpan<float> spectra = response.AsSpan(sample * Materials * bands, Materials * bands);
            LineFilter.Apply(spectra, bands, amounts.Slice(sample * Materials, Materials), counts.Slice(sample * bands, bands));
        }

        SensorNoise.Apply(counts, key, readout);
    }
}
