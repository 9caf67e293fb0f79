using System.Globalization;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Formats;

public sealed class CalibrationFolderTests : IDisposable
{
    private const string Nominal = "radiometric_calibration_matrix_HYPSO-1_nominal";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Reads_what_NumPy_wrote()
    {
        // savez_compressed(asfortranarray(array([[1, 2, 3], [4, 5, 6.5]], '>f4')))
        NumberMatrix matrix = NpzFile.Read(Repository.TestData("inputs/numpy-fortran-big-endian.npz"));
        Assert.Equal((2, 3), (matrix.Rows, matrix.Columns));
        Assert.Equal([1, 2, 3, 4, 5, 6.5], matrix.Values);
    }

    [Fact]
    public void Reads_NTNUs_files_as_NumPy_does()
    {
        var calibration = new CalibrationFolder(Repository.SharedData("hypso1-calibration"));
        CalibrationSet nominal = calibration.For(Capture(684, 266));
        Assert.Equal(0.006910270175246933, nominal.Coefficients.Max());
        Assert.Equal(388.73089136511385, nominal.SampleWavelengthsNm.Min());
        Assert.Equal(802.5181471871496, nominal.BandWavelengthsNm[^1]);
        Assert.Equal(0.7105007171630859, calibration.For(Capture(1092, 62)).DestripingFactors.Min());
        Assert.Same(nominal, calibration.For(Capture(684, 266)));
    }

    [Fact]
    public void A_capture_gets_its_own_window_of_the_wide_matrix()
    {
        Write("h2_radiometric_calibration_matrix_wide.npz", 1092);
        var calibration = new CalibrationFolder(folder.Root);
        Assert.Equal(204 + 5 + 0.007, calibration.For(Capture(684, 266, isHypso2: true)).Coefficients[5 * 120 + 7], 1e-9);
        CubeInfo sparse = new CaptureSettings(30, 22) { IsHypso2 = true, FirstRow = 100, RowsPerSample = 2, FirstColumn = 446 }
            .DescribeCounts("x", new CubeShape(1, 10, 20));
        Assert.Equal(38 + 10 + 0.009, calibration.For(sparse).Coefficients[5 * 20 + 7], 1e-9);
        Assert.Contains("no radiometric matrix for HYPSO-1", Refusal(Capture(684, 266)));
        Assert.Contains("rows 0 to 683", Refusal(Capture(684, 0, isHypso2: true)));
        Assert.Contains("exposure", Refusal(TestCubes.Info(1, 684, 120)));
    }

    [Fact]
    public void The_highest_version_wins_and_may_be_a_spreadsheets_CSV()
    {
        Write($"{Nominal}_v2.npz", 684);
        string row = string.Join(
            ';', Enumerable.Range(0, 120).Select(band => (band / 8.0).ToString(CultureInfo.InvariantCulture)));
        string csv = folder.Write($"{Nominal}_v10.csv", string.Concat(Enumerable.Repeat(row.Replace('.', ',') + "\r\n", 684)));
        CalibrationSet set = new CalibrationFolder(folder.Root).For(Capture(684, 266));
        Assert.Equal([csv], set.Files);
        Assert.Equal(9 / 8.0, set.Coefficients[3 * 120 + 9]);
    }

    [Fact]
    public void Unsound_files_are_named()
    {
        Assert.Contains("no calibration files", Refusal(Capture(684, 266)));
        Write($"{Nominal}_v1.npz", 683);
        Assert.Contains("683 x 120", Refusal(Capture(684, 266)));
        Write($"{Nominal}_v1.npz", 684);
        Write("smile_correction_matrix_HYPSO-1_nominal_v1.npz", 684);
        Assert.Contains("nanometres", Refusal(Capture(684, 266)));
        Write("h1_radiometric_calibration_matrix_nominal_v1.npz", 684);
        Assert.Contains("same version", Refusal(Capture(684, 266)));
    }

    private static CubeInfo Capture(int samples, int firstRow, bool isHypso2 = false) =>
        new CaptureSettings(30, 22) { FirstRow = firstRow, IsHypso2 = isHypso2 }.DescribeCounts(
            "x.nc", new CubeShape(1, samples, 120));

    private string Refusal(CubeInfo info) =>
        Assert.Throws<BadFileException>(() => new CalibrationFolder(folder.Root).For(info)).Message;

    /// <summary>Each value is its row plus a thousandth of its band.</summary>
    private void Write(string name, int rows) =>
        NpzFile.Write(folder[name], [.. Enumerable.Range(0, rows * 120).Select(i => i / 120 + i % 120 / 1000.0)], rows, 120);
}
