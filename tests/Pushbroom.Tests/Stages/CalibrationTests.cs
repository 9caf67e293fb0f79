using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Stages;

public class CalibrationTests
{
    private const int Samples = 7;
    private const int Bands = 40;
    private static readonly CaptureSettings Settings = new(ExposureMs: 25, LinesPerSecond: 22);

    private static readonly CalibrationSet Calibration = new(Samples, Bands, Matrix((s, b) => b < 3 ? 0 : Coefficient(s, b)))
    {
        SampleWavelengthsNm = Matrix(WavelengthNm),
        DestripingFactors = Matrix((s, _) => 1 + 0.01 * s),
    };

    [Fact]
    public void The_spline_matches_SciPy()
    {
        // scipy.interpolate.CubicSpline, whose default end condition is not-a-knot.
        double[] x = [0, 1.1, 2, 3.2, 4, 5.1, 6.3], workspace = new double[x.Length * CardinalSpline.WorkspacePerKnot];
        double[] y = [1, 3, 2, 5, 4, 8, 3];
        double[] theirs =
        [
            -2.0864809407483143, 3.0305331020773907, 2.2503870596207944,
            4.650415498257777, 7.409195277699016, -2.965102286715247,
        ];
        Assert.All(new[] { -0.3, 0.4, 1.5, 3.5, 5.9, 6.6 }.Zip(theirs), pair =>
        {
            double[] weights = new double[y.Length];
            new CardinalSpline(x, workspace).Weigh(pair.First, 0, weights);
            Assert.Equal(pair.Second, weights.Zip(y, (weight, value) => weight * value).Sum(), 1e-9);
        });
    }

    [Fact]
    public void Counts_of_a_known_spectrum_come_back_as_that_spectrum()
    {
        using Cube cube = Counts().Then(new Calibrate(Calibration));
        float[,,] radiance = cube.ToArray();
        Assert.Equal(Enumerable.Range(0, Bands).Select(band => WavelengthNm(Samples / 2, band)), cube.Info.WavelengthsNm);
        Assert.Equal([0, 1, 2], Enumerable.Range(0, Bands).Where(band => cube.Info.Bands[band].IsBad));
        for (int i = 0; i < Samples * Bands; i++)
        {
            (int sample, int band) = Math.DivRem(i, Bands);
            double expected = band < 3 ? double.NaN : Spectrum(WavelengthNm(Samples / 2, band));
            Assert.Equal(expected, radiance[4, sample, band], 1e-3); // The cut-off costs 1e-5.
        }
    }

    [Fact]
    public void A_missing_count_neither_spreads_nor_rings()
    {
        float[,,] whole = Counts().Then(new Calibrate(Calibration)).ToArray();
        float[,,] holed = Counts(missing: (2, 0, 20)).Then(new Calibrate(Calibration)).ToArray();
        Assert.All(Enumerable.Range(3, Bands - 3), band =>
            Assert.Equal(band == 20 ? double.NaN : whole[2, 0, band], holed[2, 0, band], 0.02));
    }

    [Fact]
    public void A_dead_detector_pixel_is_flagged_but_an_uncalibrated_band_is_not()
    {
        const int Wide = 100;
        double[] coefficients = [.. Enumerable.Range(0, Wide * Bands).Select(i => i % Bands < 3 ? 0 : 0.004)];
        coefficients[17 * Bands + 20] = 0;
        using Cube radiance = TestCubes.From(Settings.DescribeCounts("counts", new CubeShape(2, Wide, Bands)), (_, _, _) => 900)
            .Then(new Calibrate(new CalibrationSet(Wide, Bands, coefficients)));
        using LineBlock block = radiance.ReadLines(1, 1);
        Assert.Equal([17], Enumerable.Range(0, Wide).Where(sample => block.Quality[sample] == PixelQuality.Invalid));
    }

    [Fact]
    public void A_crop_is_calibrated_with_its_own_part_of_the_matrices()
    {
        var crop = new Crop(new Region(1, 4, 4, 7));
        Assert.Equal(
            Counts().Then(new Calibrate(Calibration)).Then(crop).ToArray(),
            Counts().Then(crop).Then(new Calibrate(Calibration)).ToArray());
    }

    [Fact]
    public void Binned_or_calibrated_cubes_are_refused()
    {
        Assert.Throws<BadFileException>(() => Counts().Then(new Bin(Samples: 2)).Then(new Calibrate(Calibration)));
        Assert.Throws<BadFileException>(() => Counts().Then(new Calibrate(Calibration)).Then(new Calibrate(Calibration)));
    }

    private static double WavelengthNm(int sample, int band) =>
        400 + 3.5 * band - 0.001 * band * band + 0.2 * Math.Pow(sample - 3, 2);

    private static double Coefficient(int sample, int band) => 0.004 + 1e-4 * sample + 2e-5 * band;

    // A cubic, which a not-a-knot spline reproduces exactly.
    private static double Spectrum(double nm) =>
        60 + 0.1 * (nm - 450) - 2e-3 * Math.Pow(nm - 450, 2) + 1e-5 * Math.Pow(nm - 450, 3);

    private static double[] Matrix(Func<int, int, double> valueAt) =>
        [.. Enumerable.Range(0, Samples * Bands).Select(i => valueAt(i / Bands, i % Bands))];

    private static Cube Counts((int, int, int)? missing = null) =>
        TestCubes.From(Settings.DescribeCounts("counts", new CubeShape(5, Samples, Bands)), (l, s, b) => (l, s, b) == missing
            ? double.NaN
            : 72 + Spectrum(WavelengthNm(s, b)) * 0.025 * 9 / Coefficient(s, b) / (1 + 0.01 * s));
}
