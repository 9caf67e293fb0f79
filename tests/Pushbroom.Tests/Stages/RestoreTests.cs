using System.Globalization;
using MathNet.Numerics.Distributions;
using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Stages;

public class RestoreTests
{
    private const double BlurSigmaM = 520 / 2.3548;
    private static readonly Restore Slew = new(520, 400) { LineSpacingM = 117 };

    [Theory]
    [InlineData(450, 2.8)]
    [InlineData(400, 2.8)]
    [InlineData(380, 2.9)]
    [InlineData(330, 30)]
    public void A_blurred_edge_comes_out_at_the_named_width(double toM, double mostGain)
    {
        using Cube cube = TestCubes.From(
            TestCubes.Info(80, 60, 1), (line, sample, _) => Normal.CDF(0, BlurSigmaM, 117 * (line - 38 - 0.05 * sample)));
        Restore stage = Slew with { ToM = toM, MostNoiseGain = mostGain };

        SharpnessResult measured = Sharpness.Measure(cube.Then(stage), new SharpnessOptions { PixelSize = (117, 60) });

        Assert.Equal(toM, measured.Along.WidthM.Value, 0.02 * toM);
        Assert.Equal(toM, stage.Assess(cube.Info).WidthM, 0.01 * toM);
        Assert.Empty(stage.Assess(cube.Info).Warnings);
        Assert.All(cube.Then(stage).ToArray().Cast<float>(), value => Assert.InRange(value, -0.02, 1.02));
    }

    [Theory]
    [InlineData(420)]
    [InlineData(200)]
    public void The_reported_noise_gain_is_that_of_white_noise_and_within_the_limit(double toM)
    {
        var random = new Random(0);
        using Cube cube = TestCubes.From(TestCubes.Info(300, 40, 5), (_, _, _) => random.NextGaussian());
        Restore stage = Slew with { ToM = toM };

        double gain = Math.Sqrt(cube.Then(stage).ToArray().Cast<float>().Average(value => value * value));

        RestoreOutcome outcome = stage.Assess(cube.Info);
        Assert.Equal(gain, outcome.NoiseGain, 0.03 * gain);
        Assert.InRange(gain, 1, 2.9);
        Assert.Equal(toM == 200, outcome.Warnings.Any(warning => warning.Contains("MostNoiseGain", StringComparison.Ordinal)));
    }

    [Fact]
    public void Short_of_the_width_it_comes_close_and_names_the_noise_limit_that_reaches_it()
    {
        CubeInfo info = TestCubes.Info(80, 2, 1);
        Restore stage = Slew with { ToM = 350 };

        RestoreOutcome limited = stage.Assess(info);

        Assert.InRange(limited.WidthM, 357, 375);
        string advice = Assert.Single(limited.Warnings).Split("Restore.MostNoiseGain ")[1];
        double needed = double.Parse(advice.Split(' ')[0], CultureInfo.InvariantCulture);
        Assert.Equal(350, (stage with { MostNoiseGain = needed }).Assess(info).WidthM, 2.0);
    }

    [Fact]
    public void The_lines_of_a_baseline_scan_still_allow_a_little()
    {
        using Cube cube = TestCubes.From(
            TestCubes.Info(60, 60, 1), (line, sample, _) => Normal.CDF(0, BlurSigmaM, 320 * (line - 28 - 0.05 * sample)));

        SharpnessResult measured = Sharpness.Measure(cube.Then(new Restore(520, 450) { LineSpacingM = 320 }));

        Assert.Equal(450, 320 * measured.Along.WidthPixels, 9.0);
    }

    [Fact]
    public void Uneven_spacing_is_taken_from_the_telemetry()
    {
        // The pitch rate swings, so that lines lie from 60 to 180 m apart.
        SensorModel model = Pitching(seconds => -0.009 * seconds + 0.0015 * Math.Sin(2 * seconds));
        double[] placesM = [.. Enumerable.Range(0, 200)
            .Select(line => (model.PixelToEarth(line, 1.5).Value - model.PixelToEarth(-200, 1.5).Value).Length)];
        double Wave(int line) => Math.Sin(Math.Tau * placesM[line] / 1500);
        using Cube cube = TestCubes.From(TestCubes.Info(200, 4, 1) with { Geolocation = model }, (line, _, _) => Wave(line));

        // A wave on the ground must come out as the same wave, only taller.
        (double Height, double Distortion) Restored(Restore stage)
        {
            float[,,] values = cube.Then(stage).ToArray();
            int[] lines = [.. Enumerable.Range(20, 160)];
            double height = lines.Sum(line => values[line, 1, 0] * Wave(line)) / lines.Sum(line => Wave(line) * Wave(line));
            return (height, lines.Max(line => Math.Abs(values[line, 1, 0] - height * Wave(line))));
        }

        (double height, double distortion) = Restored(Slew with { LineSpacingM = null });
        Assert.Equal(Math.Exp(0.5 * Math.Pow(Math.Tau / 2.3548 / 1500, 2) * (520 * 520 - 400 * 400)), height, 0.1);
        Assert.InRange(distortion, 0, 0.04);
        Assert.InRange(Restored(Slew).Distortion, 0.15, 2);
    }

    [Fact]
    public void Saturated_and_missing_pixels_stay_as_they_are_and_do_not_ring()
    {
        CubeInfo info = TestCubes.Info(150, 30, 40) with { SaturationLevel = 4000 };
        info = info with { Bands = [new Band { IsBad = true }, .. info.Bands.Skip(1)] };
        static double Value(int line, int sample, int band) =>
            band == 0 || line == 64 || (line, sample, band) == (20, 3, 7) ? double.NaN
                : line is > 90 and < 95 && sample > 20 ? 4095
                : 100 + band;
        using Cube cube = TestCubes.From(info, Value).Then(Slew);

        float[,,] values = cube.ToArray();

        Assert.All(Enumerable.Range(0, values.Length), i =>
            Assert.Equal(Value(i / 1200, i / 40 % 30, i % 40), values[i / 1200, i / 40 % 30, i % 40], 0.001));
        using LineBlock saturated = cube.ReadLines(92, 1);
        Assert.Equal([PixelQuality.Good, PixelQuality.Saturated], saturated.Quality[20..22].ToArray());
    }

    [Fact]
    public void An_empty_band_that_is_not_marked_bad_does_not_stop_the_others()
    {
        static double Bump(int line) => Normal.PDF(30, 1.9, line);
        using Cube whole = TestCubes.From(TestCubes.Info(60, 2, 2), (line, _, _) => Bump(line));
        using Cube holed = TestCubes.From(TestCubes.Info(60, 2, 2), (line, _, band) => band == 0 ? double.NaN : Bump(line));

        float peak = holed.Then(Slew).ToArray()[30, 0, 1];

        Assert.Equal(whole.Then(Slew).ToArray()[30, 0, 1], peak);
        Assert.True(peak > 1.2 * Bump(30));
    }

    [Fact]
    public void A_scan_that_stops_and_reverses_is_left_alone_only_where_it_stands()
    {
        SensorModel model = Pitching(seconds => -0.0139 * seconds - 0.0006 * seconds * seconds);
        var random = new Random(0);
        using Cube cube = TestCubes.From(
            TestCubes.Info(200, 4, 1) with { Geolocation = model }, (_, _, _) => random.NextGaussian());
        var stage = new Restore(520, 400);

        (float[,,] before, float[,,] after) = (cube.ToArray(), cube.Then(stage).ToArray());

        int[] unchanged = [.. Enumerable.Range(0, 200).Where(line => before[line, 0, 0] == after[line, 0, 0])];
        Assert.InRange(unchanged[0], 60, 105);
        Assert.InRange(unchanged[^1], 95, 140);
        Assert.Equal(unchanged.Length, stage.Assess(cube.Info).UnchangedLines);
        Assert.All(after.Cast<float>(), value => Assert.InRange(value, -12, 12));
    }

    [Fact]
    public void Lines_beyond_the_telemetry_are_left_alone_and_named()
    {
        var pass = new TestPass();
        var model = new SensorModel(
            pass.Telemetry(halfSpanS: 5), LineClock.Steady(pass.Centre, 22, 1000), Hypso.Camera(600, 1, 4));
        using Cube cube = TestCubes.From(TestCubes.Info(1000, 4, 1) with { Geolocation = model }, (line, _, _) => line % 2);

        Cube restored = cube.Then(new Restore(520, 450));

        float[,,] values = restored.ToArray();
        Assert.True(values[51, 0, 0] > 1.1);
        Assert.Equal(1, values[951, 0, 0]);
        Assert.Contains(restored.Info.Warnings, warning => warning.Contains("no place on the ground", StringComparison.Ordinal));
    }

    [Fact]
    public void A_run_reads_each_line_about_once_and_any_order_gives_the_same_values()
    {
        var random = new Random(0);
        using Cube source = TestCubes.From(TestCubes.Info(120, 700, 120), (_, _, _) => random.NextDouble());
        int linesRead = 0;
        using Cube restored = new DerivedCube(source, source.Info, block =>
        {
            Interlocked.Add(ref linesRead, block.Lines);
            source.Read(block);
        }).Then(Slew);

        float[,,] streamed = restored.ToArray();

        Assert.InRange(linesRead, 120, 160);
        foreach (int line in new[] { 119, 0, 57, 8 })
        {
            using LineBlock block = restored.ReadLines(line, 1);
            Assert.Equal(
                Enumerable.Range(0, 700).Select(sample => streamed[line, sample, 77]),
                block.Values.ToArray().Where((_, i) => i % 120 == 77));
        }
    }

    [Fact]
    public void What_cannot_be_done_is_refused_with_the_cause()
    {
        using Cube cube = TestCubes.From(TestCubes.Info(20, 2, 1), (_, _, _) => 1);

        Assert.Contains(
            "below", Assert.Throws<OptionException>(() => cube.Then(Slew with { ToM = 520 })).Message, StringComparison.Ordinal);
        Assert.Throws<OptionException>(() => cube.Then(Slew with { ToM = -1 }));
        Assert.Throws<OptionException>(() => cube.Then(Slew with { LineSpacingM = 0 }));
        Assert.Contains(
            "Restore.LineSpacingM",
            Assert.Throws<BadFileException>(() => cube.Then(new Restore(520, 350))).Message,
            StringComparison.Ordinal);
        Assert.Contains(
            "apart",
            Assert.Throws<BadFileException>(() => cube.Then(Slew with { PsfM = 4, ToM = 3 })).Message,
            StringComparison.Ordinal);
    }

    private static SensorModel Pitching(Func<double, double> pitchRad) =>
        new TestPass { BodyToLvlh = seconds => Rotation.AboutY(pitchRad(seconds)) }.Model(200, 4);
}
