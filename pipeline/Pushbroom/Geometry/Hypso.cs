namespace Pushbroom.Geometry;

/// <summary>The imager of HYPSO-1 and HYPSO-2, from NTNU SmallSat Lab's published figures.</summary>
public static class Hypso
{
    internal const double FieldOfViewDeg = 8.135;
    internal const int SensorRows = 1216;
    internal const int Bands = 120;
    internal const int NominalSamples = 684;
    internal const int NominalFirstRow = 266;
    internal const int WideSamples = 1092;
    internal const int WideFirstRow = 62;
    internal const int NominalFirstColumn = 428;
    internal const int NominalBinFactor = 9;
    internal const int DarkCountsPerColumn = 8;
    internal const int FullCountsPerColumn = 4095;
    internal const double BandWidthNm = 5.5;
    internal const double AlongTrackBlurM = 520;
    internal const double AcrossTrackBlurM = 142;

    /// <summary>684 samples from sensor row 266, at up to 22 lines a second.</summary>
    public static SlitCamera NominalCamera { get; } = Camera(NominalFirstRow, 1, NominalSamples);

    /// <summary>1092 samples from sensor row 62, at up to 12 lines a second.</summary>
    public static SlitCamera WideCamera { get; } = Camera(WideFirstRow, 1, WideSamples);

    internal static SlitCamera Camera(double firstRow, double rowsPerSample, int samples) =>
        SlitCamera.FromSensor(FieldOfViewDeg, SensorRows, firstRow, rowsPerSample, samples);

    /// <summary>A band's centre without calibration files, for any first sensor column and bin factor.</summary>
    internal static double WavelengthNm(
        bool isHypso2, int band, int firstColumn = NominalFirstColumn, int binFactor = NominalBinFactor)
    {
        double centreColumn = firstColumn + band * binFactor + (binFactor - 1) / 2.0;
        double b = (centreColumn - NominalFirstColumn - (NominalBinFactor - 1) / 2.0) / NominalBinFactor;
        return isHypso2
            ? 379.827318 + b * (3.52732899 - 0.000582932764 * b)
            : 387.847497 + b * (3.55717882 - 0.000609676555 * b);
    }
}
