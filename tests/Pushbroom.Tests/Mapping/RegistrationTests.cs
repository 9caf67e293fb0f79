using Pushbroom.Cubes;
using Pushbroom.Geometry;
using Pushbroom.Mapping;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Mapping;

/// <summary>The truth is the ground that the synthetic captures were rendered from.</summary>
public class RegistrationTests
{
    private static readonly SceneCapture Ahead = new() { Name = "ahead", DelayS = -25 };
    private static readonly SceneCapture Behind = new() { Name = "behind", DelayS = 25, Seed = 1, Error = new(0.2, -0.3, 0.2) };

    [Theory]
    [InlineData(0.0, 0.0, 0.0, false)]
    [InlineData(0.7, 0.7, 0.3, false)]
    [InlineData(-0.2, -0.9, -0.6, true)]
    public void An_attitude_error_of_up_to_a_degree_is_found(double roll, double pitch, double yaw, bool isBackwards)
    {
        SceneCapture other = Behind with { Error = new(roll, pitch, yaw), IsBackwards = isBackwards, Brightness = 1.2 };
        RegistrationResult result = Align(Ahead, other);

        Assert.InRange(ErrorPx(Ahead, other, result), 0, 0.05);
        Assert.Equal(roll, result.AttitudeCorrection.Value.RollDeg, 0.005);
        Assert.Equal(pitch, result.AttitudeCorrection.Value.PitchDeg, 0.005);
        Assert.Equal(yaw, result.AttitudeCorrection.Value.YawDeg, 0.03);
        Assert.InRange(result.ResidualPx.Value, 0, 0.1);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Relief_is_corrected_locally()
    {
        (SceneCapture reference, SceneCapture other) = (Ahead with { HillM = 1000 }, Behind with { HillM = 1000 });
        RegistrationResult result = Align(reference, other);

        Assert.InRange(ErrorPx(reference, other, result), 0, 0.1);
        Assert.True(result.AttitudeResidualPx > 2 * result.ResidualPx);
        PixelPosition back = result.Geolocation.GroundToPixel(result.Geolocation.PixelToGround(95.3, 70.6).Value).Value;
        Assert.InRange(double.Hypot(back.Line - 95.3, back.Sample - 70.6), 0, 0.001);
    }

    [Fact]
    public void A_cloud_that_moved_does_not_drag_the_ground_along() =>
        AssertRegisters(Ahead with { CloudAlongM = 12e3 }, Behind with { CloudAlongM = 13e3 });

    [Fact]
    public void A_strip_a_fifth_of_the_swath_wide_is_enough()
    {
        SceneCapture left = Ahead with { Samples = 364, RollDeg = -3.7 };
        SceneCapture right = Behind with { Samples = 364, RollDeg = 3.7, Error = new(0.1, 0.5, 0.2) };
        RegistrationResult result = Align(left, right);

        Assert.InRange(result.OverlapShare, 0.1, 0.3);
        Assert.InRange(ErrorPx(left, right, result), 0, 0.1);
    }

    [Fact]
    public void Line_spacings_may_differ_threefold() =>
        AssertRegisters(Ahead with { DelayS = 0 }, Behind with { DelayS = 0, Lines = 300, PitchRateRadPerS = -0.009 });

    [Fact]
    public void Captures_may_fly_opposite_ways_across_the_antimeridian()
    {
        var pass = new TestPass();
        double longitudeDeg = pass.Model(3, 1).PixelToGround(1, 0).Value.LongitudeDeg;
        pass = pass with { AscendingNodeDeg = pass.AscendingNodeDeg + 180 - longitudeDeg };

        // Pitching back faster than the satellite flies scans the ground from south to north.
        AssertRegisters(Ahead with { Pass = pass }, Behind with { Pass = pass, DelayS = 0, PitchRateRadPerS = -0.028 });
    }

    [Fact]
    public void Open_water_falls_back_on_telemetry_and_says_so()
    {
        using Cube other = (Behind with { IsAllWater = true, CloudAlongM = 5e3 }).Cube();
        RegistrationResult result = Registration.Align((Ahead with { IsAllWater = true, CloudAlongM = 4e3 }).Cube(), other);

        Assert.True(result is { FellBackOnTelemetry: true, Overlaps: true, ResidualPx: null });
        Assert.Same(other.Info.Geolocation, result.Geolocation);
        Assert.Contains("fell back on telemetry", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Two_looks_at_one_cloud_deck_are_not_taken_for_the_ground()
    {
        static Cube Overcast(SceneCapture look, int parallaxLines) => look.Cube((line, sample, band, _) =>
        {
            double along = line + parallaxLines;
            return (300 - 11 * band) * (1 + 0.05 * Math.Sin(along * along / 400 + 2 * Math.Sin(sample * sample / 900.0)));
        });

        Assert.True(Registration.Align(Overcast(Ahead, 0), Overcast(Behind, 7)).FellBackOnTelemetry);
    }

    [Fact]
    public void Reversed_contrast_in_three_bands_keeps_a_tenth_of_a_pixel()
    {
        SceneCapture winter = Behind with { Pass = new() { Centre = new TestPass().Centre + 86164.0905 } };
        using Cube other = winter.Cube((_, _, _, value) => 500 - value, info => info with { Quantity = Quantity.Unknown });
        SelectBands three = new([1, 4, 11]);
        Assert.InRange(ErrorPx(Ahead, winter, Registration.Align(Ahead.Cube().Then(three), other.Then(three))), 0, 0.1);
    }

    [Theory]
    [InlineData(8, 283)]
    [InlineData(0, 103)]
    public void Captures_of_other_ground_are_reported_not_thrown(double rollDeg, double ascendingNodeDeg)
    {
        RegistrationResult result =
            Align(Ahead, Behind with { RollDeg = rollDeg, Pass = new() { AscendingNodeDeg = ascendingNodeDeg } });

        Assert.False(result.Overlaps);
        Assert.Contains("does not overlap", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Places_without_a_sensor_model_are_registered_too()
    {
        using Cube other =
            Behind.Cube((_, _, _, value) => value, info => info with { Geolocation = new PlacesOnly(info.Geolocation) });
        RegistrationResult result = Registration.Align(Ahead.Cube(), other);

        Assert.InRange(ErrorPx(Ahead, Behind, result), 0, 0.1);
        Assert.Null(result.AttitudeCorrection);
    }

    [Fact]
    public void A_cube_without_geolocation_is_refused()
    {
        using Cube bare = TestCubes.From(TestCubes.Info(8, 8, 3), (_, _, _) => 1);
        Assert.Contains("TelemetryFiles", Assert.Throws<BadFileException>(() => Registration.Align(bare, bare)).Message);
    }

    private static RegistrationResult Align(SceneCapture reference, SceneCapture other) =>
        Registration.Align(reference.Cube(), other.Cube());

    private static void AssertRegisters(SceneCapture reference, SceneCapture other) =>
        Assert.InRange(ErrorPx(reference, other, Align(reference, other)), 0, 0.1);

    /// <summary>
    /// The RMS distance, in the reference's pixels, between where each pixel belongs in the reference and where it is put.
    /// </summary>
    private static double ErrorPx(SceneCapture reference, SceneCapture other, RegistrationResult result)
    {
        (SensorModel model, Func<int, int, Vector3D> truth) = (reference.Told(), other.TrueGround());
        var errors = new List<double>();
        for (int pixel = 0; pixel < other.Lines * other.Samples; pixel += 37)
        {
            (int line, int sample) = Math.DivRem(pixel, other.Samples);
            PixelPosition belongs = model.EarthToPixel(truth(line, sample)).Value;
            PixelPosition put = model.EarthToPixel(result.Geolocation.PixelToEarth(line, sample).Value).Value;
            bool isLake =
                (truth(line, sample) - model.PixelToEarth(reference.Lines / 2, reference.Samples / 2).Value).Length < 6000;
            if (model.Contains(belongs) && !isLake)
            {
                errors.Add(Math.Pow(put.Line - belongs.Line, 2) + Math.Pow(put.Sample - belongs.Sample, 2));
            }
        }

        return Math.Sqrt(errors.Average());
    }

    private sealed class PlacesOnly(Geolocation model) : Geolocation(model.Lines, model.Samples)
    {
        internal override Vector3D? PixelToEarth(double line, double sample) => model.PixelToEarth(line, sample);
    }
}
