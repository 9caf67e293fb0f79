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
            throw info.Refusal(
                "its bands or samples are no longer the sensor's own",
                "Calibrate before selecting or binning bands and samples.");
        }

        if (calibration.Samples != info.SensorShape.Samples || calibration.Bands != info.Shape.Bands)
        {
            throw info.Refusal(
                Invariant($"it has {info.SensorShape.Samples} samples x {info.Shape.Bands} bands, ")
                    + Invariant($"but the calibration {calibration.Samples} x {calibration.Bands}"),
                "Use the calibration of this camera mode.");
        }

        return info.SensorGrid.FirstSample;
    }

    /// <summary>
    /// The cube's rows of a matrix times <paramref name="scale"/>; NaN where the matrix holds no positive number.
    /// </summary>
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

    /// <summary>value = (value - dark) × factor. A sample that has no factor for a usable band is flagged as invalid.</summary>
    public static Action<LineBlock> Multiplier(CubeInfo output, float dark, float[] factors)
    {
        int[] deadSamples = DeadSamples(output, factors);
        return block =>
        {
            for (int line = 0; line < block.Lines; line++)
            {
                Radiometric.Apply(block.Line(line), dark, factors);
                foreach (int sample in deadSamples)
                {
                    block.LineQuality(line)[sample] |= PixelQuality.Invalid;
                }
            }
        };
    }

    private static int[] DeadSamples(CubeInfo info, float[] factors)
    {
        var dead = new List<int>();
        int[] usable = info.UsableBands();
        for (int sample = 0, bands = info.Shape.Bands; sample < info.Shape.Samples; sample++)
        {
            bool isDead = false;
            foreach (int band in usable)
            {
                isDead |= float.IsNaN(factors[sample * bands + band]);
            }

            if (isDead)
            {
                dead.Add(sample);
            }
        }

        return [.. dead];
    }
}
