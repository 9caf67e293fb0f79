using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Formats;

public sealed class FullFrameTests : IDisposable
{
    private const string Moved = "h1_radiometric_calibration_matrix_full_moved.npz";
    private const string Adjusted = "radiometric_calibration_matrix_HYPSO-1_full_v1_adjusted_v11.npz";
    private const string First = "radiometric_calibration_matrix_HYPSO-1_nominal_v1.npz";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Full_frames_are_cut_and_binned_to_any_window()
    {
        // Zeros up to column 104 leave one of the first bin's four columns, and three of the second's.
        Write(Moved, 1216, 1936, (row, column) => column < 103 || column == 105 ? 0 : row + column / 1e4);
        Write("spectral_array_calibrated_poly_full.npz", 1, 1936, (_, column) => 220 + 0.4 * column);
        Write("smile_correction_matrix_HYPSO-1_nominal_v1.npz", 684, 120, (_, band) => 400 + band);
        CubeInfo odd = new CaptureSettings(30, 22) { FirstRow = 10, RowsPerSample = 3, FirstColumn = 100, BinFactor = 4 }
            .DescribeCounts("x", new CubeShape(1, 400, 300));
        CalibrationSet set = new CalibrationFolder(folder.Root).For(odd);
        Assert.Equal(10 + 3 * 399 + (100 + 4 * 299 + 1.5) / 1e4, set.Coefficients[^1], 1e-9);
        Assert.Equal(0, set.Coefficients[0]);
        Assert.Equal(10 + (104 + 106 + 107) / 3e4, set.Coefficients[1], 1e-9);
        Assert.Equal(220 + 0.4 * (100 + 4 * 7 + 1.5), set.BandWavelengthsNm[7], 1e-9);
        Assert.Contains("No smile matrix covers", Assert.Single(set.Warnings).Text);
    }

    [Fact]
    public void NTNUs_default_is_taken_with_a_warning_and_another_by_its_name()
    {
        Write(First, 684, 120, (_, _) => 1);
        Write(First.Replace("nominal", "wide"), 1092, 120, (_, _) => 1);
        Assert.Empty(Choose(null).Warnings);

        Write(Moved, 1216, 1936, (_, _) => 2);
        Write(Adjusted, 1216, 1936, (_, _) => 3);
        Assert.Equal(2, Choose(null).Coefficients[0]);
        Assert.Matches("'moved' was taken .* v1_adjusted_v11, v1.", Assert.Single(Choose(null).Warnings).Text);
        foreach ((string name, double coefficient) in
            new[] { ("adjusted", 3), ("v1", 1), ("original", 1), (First, 1), ("Moved", 2.0) })
        {
            CalibrationSet set = Choose(name);
            Assert.Equal((coefficient, 0), (set.Coefficients[0], set.Warnings.Count));
        }

        Assert.Contains("one of moved, v1_adjusted_v11, v1", Assert.Throws<BadFileException>(() => Choose("abs")).Remedy);
    }

    [Fact]
    public void Each_mode_and_satellite_gets_its_own_files_from_NTNUs_tree_of_folders()
    {
        Write("h1/data/" + First, 684, 120, (_, _) => 1);
        Write("h1/data/spectral_array_calibrated_poly_full_v3.npz", 1, 1936, (_, column) => 200 + column);
        Write("h2/data/spectral_array_calibrated_poly_full_v2.npz", 1, 1936, (_, column) => 300 + column);
        Write("h2/data/h2_radiometric_calibration_matrix_wide.npz", 1092, 120, (_, _) => 1);
        Write("h2/data/h2_radiometric_calibration_matrix_wide_v3_abs.npz", 1092, 120, (_, _) => 2);
        Write("h2/data/h2_radiometric_calibration_matrix_full_v3_abs.npz", 1216, 1936, (_, _) => 3);
        var calibration = new CalibrationFolder(folder.Root);
        (double, double) Of(bool isHypso2, int firstRow, int samples) =>
            calibration.For(Capture(isHypso2, firstRow, samples)) is var set
                ? (set.Coefficients[0], set.BandWavelengthsNm[0])
                : default;

        Assert.Equal((1, 632), Of(isHypso2: false, 266, 684));
        Assert.Equal((3, 732), Of(isHypso2: true, 266, 684));
        Assert.Equal((2, 732), Of(isHypso2: true, 62, 1092));
    }

    [Fact]
    public void Info_says_which_files_apply()
    {
        Downlink.Write(folder, "pass", new Downlink().Encoder.Stream());
        Write("matrices/" + First, 684, 120, (_, _) => 1);
        Write("matrices/" + Moved, 1216, 1936, (_, _) => 2);
        string[] info = ["info", folder["pass"], "--calibration", folder["matrices"]];
        CommandLine run = CommandLine.Run(info);
        Assert.Contains(Moved, run.Output);
        Assert.Contains("--calibration-set chooses another: v1", run.Error);

        JsonNode chosen = CommandLine.Json([.. info, "--calibration-set", "v1"])["calibration"];
        Assert.Equal(("v1", folder["matrices/" + First]), ((string)chosen["set"], (string)chosen["radiometric"]));
        Assert.Equal(("moved", null), ((string)chosen["other_sets"][0], (string)chosen["smile"]));
        Assert.Equal(2, CommandLine.Run("info", folder["pass"], "--calibration-set", "v1").ExitCode);
    }

    private static CubeInfo Capture(bool isHypso2, int firstRow, int samples) =>
        new CaptureSettings(30, 22) { FirstRow = firstRow, IsHypso2 = isHypso2 }
            .DescribeCounts("x", new CubeShape(1, samples, 120));

    private CalibrationSet Choose(string name) =>
        new CalibrationFolder(folder.Root) { SetName = name }.For(Capture(false, 266, 684));

    private void Write(string name, int rows, int columns, Func<int, int, double> value) => NpzFile.Write(
        folder[name], [.. Enumerable.Range(0, rows * columns).Select(i => value(i / columns, i % columns))], rows, columns);
}
