using Pushbroom.Cubes;
using Pushbroom.Mapping;

namespace Pushbroom.Tests.Mapping;

/// <summary>The truth is the reference rendered without noise, and the noise that each capture was given.</summary>
public class StackingTests
{
    private const double Noise = 0.5;

    // Noise and interpolation over the brightest fields; a cloud stands 200 above the ground.
    private const double MostError = 5;

    // The rolls make up for the Earth's turn between the scans.
    private static readonly SceneCapture Ahead = new() { Name = "ahead", DelayS = -25, RollDeg = -0.9 };
    private static readonly SceneCapture Behind =
        new() { Name = "behind", DelayS = 25, RollDeg = 0.9, Seed = 1, Error = new(0.2, -0.3, 0.2) };

    private static readonly Cube AheadCube = Ahead.Cube();
    private static readonly StackOptions Mean = new() { Method = StackMethod.Mean };

    [Fact]
    public void Two_captures_a_degree_apart_gain_the_root_of_two_net_of_interpolation()
    {
        StackResult stack = Stacking.Combine(AheadCube, [(Behind with { Error = new(0.7, 0.7, 0.3) }).Cube()]);

        Assert.Equal(Math.Sqrt(2), stack.Gain.Expected, 1e-12);
        Assert.Equal(Math.Sqrt(2), stack.Gain.Spectral.Value, 0.04);
        Assert.Equal(Math.Sqrt(2), stack.Gain.Spatial.Value, 0.06);
        Assert.True(stack.ApparentSpectralGain > stack.Gain.Spectral.Value + 0.05);
        Assert.InRange(ErrorWhere(stack, Ahead, count: 2), 0, Noise / Math.Sqrt(2));
        Assert.InRange(stack.Others[0].UsedShare / stack.Others[0].Registration.OverlapShare, 0.95, 1);
    }

    [Fact]
    public void Three_captures_gain_the_root_of_three_and_pixels_nobody_else_saw_stay_as_they_were()
    {
        SceneCapture above = Behind with { Name = "above", DelayS = 0, RollDeg = 0, Seed = 2, IsBackwards = true };
        StackResult stack = Stacking.Combine(AheadCube, [Behind.Cube(), above.Cube()]);

        Assert.Equal(Math.Sqrt(3), stack.Gain.Expected, 1e-12);
        Assert.Equal(Math.Sqrt(3), stack.Gain.Spectral.Value, 0.05);
        Assert.InRange(ErrorWhere(stack, Ahead, count: 3), 0, 1.05 * Noise / Math.Sqrt(3));
        Assert.Equal(0, Rms(Differences(stack, AheadCube, count: 1)));
    }

    [Fact]
    public void A_darker_hazier_noisier_capture_is_matched_and_weighted_by_its_inverse_variance()
    {
        // At half the brightness and the same noise, the matched noise is double: a weight of 1/4, and a gain of √(5/4).
        StackResult stack = Stacking.Combine(AheadCube, [(Behind with { Brightness = 0.5, Haze = 4 }).Cube()]);

        Assert.Equal(2, stack.Others[0].BrightnessFactor, 0.03);
        Assert.Equal(0.25, stack.Others[0].Weight, 0.03);
        Assert.Equal(Math.Sqrt(1.25), stack.Gain.Spectral.Value, 0.03);
        Assert.Equal(0, Differences(stack, Clean(Ahead), count: 2).Average(), 0.02);
        Assert.InRange(ErrorWhere(stack, Ahead, count: 2), 0, Noise / Math.Sqrt(1.25));
    }

    [Theory]
    [InlineData(0.01, true)]
    [InlineData(1.5, false)]
    public void A_mean_that_is_further_from_the_truth_than_its_reference_says_so(double noise, bool isWorse)
    {
        StackResult stack =
            Stacking.Combine((Ahead with { Noise = noise }).Cube(), [(Behind with { Noise = noise }).Cube()], Mean);

        Assert.Equal(isWorse, ErrorWhere(stack, Ahead, count: 2) > noise);
        Assert.Equal(isWorse, stack.Warnings.Any(warning => warning.Contains("reference alone is truer")));
    }

    [Fact]
    public void Raw_counts_are_not_judged_by_how_they_differ()
    {
        static Cube Raw(SceneCapture scene) =>
            scene.Cube((_, _, _, value) => value, info => info with { Quantity = Quantity.Counts });

        Assert.Null(Stacking.Combine(Raw(Ahead), [Raw(Behind)], Mean).Others[0].DegradedShare);
    }

    [Fact]
    public void Relief_leaves_no_double_image()
    {
        SceneCapture reference = Ahead with { HillM = 1000 };
        StackResult stack = Stacking.Combine(reference.Cube(), [(Behind with { HillM = 1000 }).Cube()]);

        Assert.InRange(ErrorWhere(stack, reference, count: 2), 0, 0.85 * Noise);
        Assert.InRange(stack.Others[0].UsedShare / stack.Others[0].Registration.OverlapShare, 0.9, 1);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_cloud_that_moved_leaves_no_ghost(bool isAllWater)
    {
        SceneCapture reference = Ahead with { CloudAlongM = 11e3, IsAllWater = isAllWater };
        Cube other = (Behind with { CloudAlongM = 14e3, IsAllWater = isAllWater }).Cube();
        StackResult stack = Stacking.Combine(reference.Cube(), [other], isAllWater ? Mean : null);

        Assert.InRange(Differences(stack, Clean(reference)).Max(Math.Abs), 0, MostError);
        Assert.InRange(stack.Others[0].UsedShare, 0.6, 0.95);
        Assert.Equal(isAllWater, stack.Warnings.Any(warning => warning.Contains("fell back on telemetry")));
        Assert.Equal(isAllWater, stack.Gain is null);
    }

    [Fact]
    public void Saturated_and_missing_pixels_are_left_out_and_filled_from_the_other_capture()
    {
        static Cube Spoiled(SceneCapture scene, int top) => scene.Cube((line, at, band, value) => (line - top, at, band) switch
        {
            ( >= 0 and < 4, >= 50 and < 60, 3) => 1000,
            ( >= 0 and < 4, >= 90 and < 100, _) => double.NaN,
            _ => value,
        });
        StackResult stack = Stacking.Combine(Spoiled(Ahead, 20), [Spoiled(Behind, 100)]);
        using LineBlock spoiledLine = stack.Cube.ReadLines(21, 1);

        Assert.DoesNotContain(Differences(stack, Clean(Ahead)), difference => !(Math.Abs(difference) < MostError));
        Assert.All(spoiledLine.Quality.ToArray(), quality => Assert.Equal(PixelQuality.Good, quality));
        Assert.Equal(
            [1, 2, 1], new[] { 55, 75, 95 }.Select(sample => (int)stack.CaptureCounts.Span[21 * Ahead.Samples + sample]));
    }

    [Fact]
    public void Land_that_saturates_the_reference_is_still_registered_and_then_filled()
    {
        static CubeInfo Overexposed(CubeInfo info) => info with { SaturationLevel = 110 };
        StackResult stack = Stacking.Combine(Ahead.Cube((_, _, _, value) => value, Overexposed), [Behind.Cube()]);
        using LineBlock land = stack.Cube.ReadLines(21, 1);

        Assert.Equal(-0.3, stack.Others[0].Registration.AttitudeCorrection.Value.PitchDeg, 0.005);
        Assert.InRange(land.Quality.ToArray().Count(quality => quality == PixelQuality.Good), 0.8 * Ahead.Samples, Ahead.Samples);
    }

    [Fact]
    public void Saturated_clouds_over_water_are_neither_registered_on_nor_filled_with_water()
    {
        static Cube Cloudy(SceneCapture scene, double alongM) => (scene with { IsAllWater = true, CloudAlongM = alongM })
            .Cube((_, _, _, value) => Math.Min(value, 200), info => info with { SaturationLevel = 200 });
        Cube reference = Cloudy(Ahead, 8e3);
        StackResult stack = Stacking.Combine(reference, [Cloudy(Behind, 14e3)], Mean);

        Assert.True(stack.Others[0].Registration.FellBackOnTelemetry);
        Assert.InRange(Differences(stack, reference).Max(Math.Abs), 0, MostError);
    }

    [Fact]
    public void Land_that_could_not_be_registered_is_left_as_the_reference_shows_it()
    {
        StackResult stack = Stacking.Combine(AheadCube, [(Behind with { Error = new(0, 5, 0) }).Cube()]);

        Assert.True(stack.Others[0].Registration.FellBackOnTelemetry);
        Assert.InRange(Rms(Differences(stack, Clean(Ahead))), 0, 1.1 * Noise);
        Assert.Contains(stack.Warnings, warning => warning.Contains("behind was left out"));
    }

    [Fact]
    public void A_slew_is_binned_first_so_that_all_its_lines_count()
    {
        SceneCapture slew = Behind with { DelayS = 0, RollDeg = 0, Lines = 300, PitchRateRadPerS = -0.009 };
        StackResult stack = Stacking.Combine(AheadCube, [slew.Cube()]);

        Assert.Equal(3, stack.Others[0].BinLines);
        Assert.Equal(2, stack.Gain.Expected, 1e-12);
        Assert.InRange(stack.Gain.Spectral.Value, 1.7, Noise / ErrorWhere(stack, Ahead, count: 2));
    }

    [Fact]
    public void Captures_on_either_side_of_the_reference_are_each_weighed_on_their_own_ground()
    {
        SceneCapture water = Behind with { IsAllWater = true, Error = default };
        Cube[] sides = [(water with { RollDeg = -1.1, Noise = 1 }).Cube(), (water with { RollDeg = 2.9, Seed = 2 }).Cube()];
        StackResult stack = Stacking.Combine((Ahead with { IsAllWater = true }).Cube(), sides, Mean);

        Assert.Equal(0.25, stack.Others[0].Weight, 0.03);
        Assert.Equal(1, stack.Others[1].Weight, 0.1);
    }

    [Fact]
    public void A_capture_stacked_on_itself_gains_nothing_and_says_why()
    {
        StackResult stack = Stacking.Combine(AheadCube, [AheadCube]);

        Assert.Equal(1, stack.Gain.Spectral.Value, 0.01);
        Assert.Contains(stack.Warnings, warning => warning.Contains("given twice"));
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(3, 5)]
    [InlineData(40, 3)]
    [InlineData(4, 60)]
    public void Tiny_captures_are_stacked_without_harm(int lines, int samples)
    {
        SceneCapture reference = Ahead with { Lines = lines, Samples = samples, DelayS = 0 };
        StackResult stack = Stacking.Combine(reference.Cube(), [(reference with { Name = "again", Seed = 1 }).Cube()]);

        Assert.InRange(Rms(Differences(stack, Clean(reference))), 0, 1.3 * Noise);
    }

    [Fact]
    public void Captures_that_cannot_be_stacked_are_refused_by_name()
    {
        static string Refusal(Cube other) => Assert.Throws<BadFileException>(() => Stacking.Combine(AheadCube, [other])).Message;
        Band[] shifted = [.. AheadCube.Info.Bands.Select(band => band with { WavelengthNm = band.WavelengthNm + 20 })];

        Assert.StartsWith("behind: it does not overlap ahead", Refusal((Behind with { RollDeg = 8 }).Cube()));
        Assert.Contains("20.0 nm", Refusal(AheadCube.With(AheadCube.Info with { Bands = shifted })));
        Assert.Contains("holds counts", Refusal(AheadCube.With(AheadCube.Info with { Quantity = Quantity.Counts })));
        Assert.Contains("TelemetryFiles", Refusal(AheadCube.With(AheadCube.Info with { Geolocation = null })));
        Assert.Throws<OptionException>(() => Stacking.Combine(AheadCube, []));
    }

    private static Cube Clean(SceneCapture scene) => (scene with { Noise = 0 }).Cube();

    private static double Rms(double[] values) => Math.Sqrt(values.Average(value => value * value));

    private static double ErrorWhere(StackResult stack, SceneCapture reference, int count) =>
        Rms(Differences(stack, Clean(reference), count));

    /// <summary>The stack less another cube, in all pixels or in those that a number of captures went into.</summary>
    private static double[] Differences(StackResult stack, Cube other, int? count = null) =>
    [
        .. stack.Cube.ToArray().Cast<float>().Zip(other.ToArray().Cast<float>(), (stacked, value) => (double)stacked - value)
            .Where((_, index) => count is null || stack.CaptureCounts.Span[index / SceneCapture.Bands] == count),
    ];
}
