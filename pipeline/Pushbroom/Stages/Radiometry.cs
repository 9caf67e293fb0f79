using Pushbroom.Cubes;

namespace Pushbroom.Stages;

/// <summary>Radiance = (counts - dark) × coefficient / (exposure × bin factor). A coefficient of 0 gives no-data.</summary>
/// <param name="Calibration">The matrices.</param>
public sealed record Radiometry(CalibrationSet Calibration) : IStage
{
    // A few dead pixels do not make a band bad.
    private const double MostUncalibratedShare = 0.02;

    /// <inheritdoc/>
    public string Description => "radiometric calibration";

    /// <inheritdoc/>
    public Cube Apply(Cube input)
    {
        CubeInfo info = input.Info;
        if (info.Quantity != Quantity.Counts || info.Capture?.Trusted(info.Source) is not { ExposureMs: > 0 } capture)
        {
            throw info.Refusal("it does not hold raw counts with a known exposure", "Leave the calibration out.");
        }

        double scale = 1 / (capture.ExposureMs / 1000 * capture.BinFactor);
        float[] gains = CalibrationWindow.Factors(Calibration, info, Calibration.Coefficients, scale);
        float dark = (float)info.DarkLevel;
        CubeInfo radiance = info with
        {
            Quantity = Quantity.Radiance,
            Units = CubeInfo.RadianceUnits,
            DarkLevel = 0,
            SaturationLevel = null,
            Bands = [.. info.Bands.Select(Describe)],
            InputFiles = [.. info.InputFiles, .. Calibration.Files],
        };
        return DerivedCube.InPlace(this, input, radiance, CalibrationWindow.Multiplier(radiance, dark, gains));
    }

    private Band Describe(Band band, int index)
    {
        int uncalibrated = 0;
        for (int i = index; i < Calibration.Coefficients.Length; i += Calibration.Bands)
        {
            uncalibrated += Calibration.Coefficients[i] > 0 ? 0 : 1;
        }

        double? middleSampleNm = Calibration.SampleWavelengthsNm?[Calibration.Samples / 2 * Calibration.Bands + index];
        return band with
        {
            WavelengthNm = middleSampleNm ?? Calibration.BandWavelengthsNm?[index] ?? band.WavelengthNm,
            IsBad = band.IsBad || uncalibrated > MostUncalibratedShare * Calibration.Samples,
        };
    }
}
