using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Stages;

/// <summary>What the calibration stages share: finding a cube's part of the matrices, and applying a factor per value.</summary>
internal static class CalibrationWindow
{
    /// <summary>The matrices' row for the cube's sample 0. Refuses a cube whose pixels are no longer the sensor's.</summary>
    public static int FirstSample(CalibrationSet calibration, CubeInfo info)
    {
        if (info.HasAlteredBands || info.SensorGrid.SamplesPerPixel != 1)
        {
            throw info.Refusal("its bands or samples are no longer the sensor's own", "Calibrate before selecting or binning bands and samples.");
        }

        if (calibration.Samples != info.SensorShape.Samples || calibration.Bands != info.Shape.Bands)
        {
            throw info.Refusal(
                Invariant($"it has {info.SensorShape.Samples} samples x {info.Shape.Bands} bands, but the calibration {calibration.Samples} x {calibration.Bands}"),
                "Use the calibration of this camera mode.");
        }

        return info.SensorGrid.FirstSample;
    }

    /// <summary>The cube's rows of a matrix times <paramref name="scale"/>; NaN where the matrix holds no positive number.</summary>
    public static float[] Factors(CalibrationSet calibration, CubeInfo info, double[] matrix, double scale)
    {
        int start = FirstSample(calibration, info) * calibration.Bands;
        float[] factors = new float[info.Shape.ValuesPerLine];
        for (int i = 0; i < factors.Length; i++)
        {
            factors[i] = matrix[start + i] > 0 ? (float)(matrix[start + i] * scale) : float.NaN;
        }

        return factors;
    }

    public static void Multiply(LineBlock block, float dark, float[] factors)
    {
        for (int line = 0; line < block.Lines; line++)
        {
            Radiometric.Apply(block.Line(line), dark, factors);
        }
    }
}
