using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Kernels;
using Pushbroom.Stages;

namespace Pushbroom.Simulation;

/// <summary>
/// The simulated camera's sensitivity, smile and stripes: of the kind that HYPSO-1 has, but not its figures. They depend on no
/// seed, so one calibration folder serves every simulated capture.
/// </summary>
internal static class MadeUpCalibration
{
    private const string Ending = "_simulated.npz";
    private const int UncalibratedBands = 3;
    private const double BestCoefficient = 0.0014;

    public static CalibrationSet For(CaptureSettings capture, int samples) =>
        Window(capture.FirstRow, capture.RowsPerSample, samples);

    /// <summary>Writes the wide mode's matrices, which hold every window. The names cannot be those of real files.</summary>
    public static void Write(string folder)
    {
        ThrowIfAnotherIsIn(folder);
        CalibrationSet wide = Window(Hypso.WideFirstRow, 1, Hypso.WideSamples);
        void Save(string kind, double[] matrix) =>
            NpzFile.Write(Path.Combine(folder, $"{kind}_matrix_HYPSO-1_wide{Ending}"), matrix, wide.Samples, wide.Bands);

        Save("radiometric_calibration", wide.Coefficients);
        Save("smile_correction", wide.SampleWavelengthsNm!);
        Save("destriping", wide.DestripingFactors!);
    }

    /// <summary>In one folder, real and simulated captures would be given each other's matrices.</summary>
    private static void ThrowIfAnotherIsIn(string folder)
    {
        string[] matrices = Directory.Exists(folder) ? Directory.GetFiles(folder, "*.npz") : [];
        if (Array.Exists(matrices, path => !path.EndsWith(Ending, StringComparison.Ordinal)))
        {
            throw new BadFileException(
                folder,
                "it holds another calibration, which the made-up one must not be mixed with",
                $"Write to another folder, or simulate with that calibration ({InputKeys.Calibration}).");
        }
    }

    private static CalibrationSet Window(int firstRow, int rowsPerSample, int samples)
    {
        double[] Matrix(Func<int, int, double> valueAt)
        {
            double[] matrix = new double[samples * Hypso.Bands];
            for (int cell = 0; cell < matrix.Length; cell++)
            {
                matrix[cell] = valueAt(firstRow + cell / Hypso.Bands * rowsPerSample, cell % Hypso.Bands);
            }

            return matrix;
        }

        return new CalibrationSet(samples, Hypso.Bands, Matrix(Coefficient))
        {
            SampleWavelengthsNm = Matrix(WavelengthNm),
            DestripingFactors = Matrix(DestripingFactor),
        };
    }

    /// <summary>The camera is most sensitive in the green and in the middle of the slit.</summary>
    private static double Coefficient(int row, int band)
    {
        double fromGreen = (band - 42) / 76.0;
        double spectral = 1 + 2.2 * fromGreen * fromGreen + 6 * Math.Exp(-band / 6.0);
        double vignetting = 1 + 0.3 * OffAxis(row) * OffAxis(row);
        return band < UncalibratedBands ? 0 : BestCoefficient * spectral * vignetting * (1 + 0.008 * Scatter(row, band, 0));
    }

    private static double WavelengthNm(int row, int band) =>
        Hypso.WavelengthNm(isHypso2: false, band) - (1 + 0.004 * band) * OffAxis(row) * OffAxis(row) - 0.4 * OffAxis(row);

    /// <summary>Dust on the slit dims a sample in every band; each element also has a small error of its own.</summary>
    private static double DestripingFactor(int row, int band)
    {
        double dust = Scatter(row, 0, 1);
        return 1 + 0.01 * Scatter(row, 0, 2) + (dust > 0.97 ? 2 * (dust - 0.97) : 0) + 0.003 * Scatter(row, band, 3);
    }

    /// <summary>From -1 at one end of the slit to 1 at the other.</summary>
    private static double OffAxis(int row) => 2.0 * row / (Hypso.SensorRows - 1) - 1;

    /// <summary>Evenly spread from -1 to 1.</summary>
    private static double Scatter(int row, int band, int purpose) =>
        (long)Scramble.Key(row, band, purpose) / (double)long.MaxValue;
}
