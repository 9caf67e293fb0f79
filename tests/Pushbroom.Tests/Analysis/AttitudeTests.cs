using Pushbroom.Analysis;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Tests.Analysis;

public class AttitudeTests
{
    private static readonly Rotation Command = Rotation.FromEuler(new EulerAngles(12, -20, 3));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_slew_with_a_wobble_has_its_rate_and_the_RMS_of_a_sine(bool hasGyro)
    {
        const double SlewRadPerS = -0.008, WobbleRad = 2e-3, WobbleRadPerS = Math.Tau / 10;
        var pass = new TestPass { BodyToLvlh = s => Rotation.AboutY(SlewRadPerS * s + WobbleRad * Math.Sin(WobbleRadPerS * s)) };

        // In a circular orbit LVLH turns about its -y axis at the mean motion.
        double orbitRadPerS = Math.Sqrt(Wgs84.GravityM3PerS2 / Math.Pow(TestPass.RadiusM, 3));
        double Gyro(double s) => SlewRadPerS + WobbleRad * WobbleRadPerS * Math.Cos(WobbleRadPerS * s) - orbitRadPerS;
        Telemetry telemetry = WithRates(pass, s => hasGyro ? Vector3D.UnitY * Gyro(s) : null);
        AttitudeOptions options = Around(pass, 20) with { RateBodyRadPerS = Vector3D.UnitY * SlewRadPerS };
        AttitudeResult result = Attitude.Measure(telemetry, options);

        Assert.Equal(hasGyro, result.HasMeasuredRates);
        Assert.Equal(SlewRadPerS, result.Overall.MeanRateRadPerS.Y, 1e-5);
        Assert.Equal(1, result.Overall.RateRmsdRadPerS.Y / (WobbleRad * WobbleRadPerS / Math.Sqrt(2)), 0.005);
        Assert.InRange(result.Overall.RateRmsdRadPerS.X + result.Overall.RateRmsdRadPerS.Z, 0, 1e-8);
        Assert.True(double.IsNaN(result.Overall.MeanErrorDeg));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(57.3)]
    public void Rates_that_contradict_the_attitude_are_set_aside(double wrongFactor)
    {
        var pass = new TestPass();
        AttitudeResult result =
            Attitude.Measure(WithRates(pass, _ => Vector3D.UnitY * (-0.0011 * wrongFactor)), Around(pass, 20));
        Assert.Contains("measured rates differ", Assert.Single(result.Warnings));
        Assert.InRange(result.Overall.MeanRateRadPerS.Length, 0, 1e-8);
    }

    [Fact]
    public void The_error_is_the_true_angle_and_the_papers_distance_is_half_of_it()
    {
        var pass = new TestPass { BodyToLvlh = _ => Command * Rotation.FromRotationVector(new Vector3D(3e-3, 0, 4e-3)) };
        var negated = new Rotation(-Command.W, -Command.X, -Command.Y, -Command.Z);
        FlightFigures figures = Attitude.Measure(pass.Model(100, 8), new AttitudeOptions { BodyToLvlh = negated }).Overall;
        Assert.Equal(double.RadiansToDegrees(5e-3), figures.MeanErrorDeg, 1e-7);
        Assert.Equal(double.RadiansToDegrees(3e-3), figures.MeanBoresightErrorDeg, 1e-5);
        Assert.Equal(2.5e-3, figures.QuaternionDistanceRad, 1e-9);
    }

    [Fact]
    public void Flying_backwards_is_named_and_leaves_the_boresight_error_alone()
    {
        var pass = new TestPass { BodyToLvlh = _ => Command * Rotation.AboutZ(Math.PI) };
        AttitudeResult result = Attitude.Measure(pass.Model(100, 8), new AttitudeOptions { BodyToLvlh = Command });
        Assert.Equal(0, result.Overall.MeanBoresightErrorDeg, 1e-6);
        Assert.Contains(result.Warnings, warning => warning.Contains("faced the other way", StringComparison.Ordinal));
        Assert.Null(result.Scans[0].Settled);
    }

    [Theory]
    [InlineData(1.0, true)]
    [InlineData(0.1, false)]
    public void An_exponential_approach_settles_when_its_formula_says(double limitDeg, bool isCommandKnown)
    {
        const double CommandS = -70, TauS = 8, TurnDeg = 40;
        static double ErrorRad(double s) => double.DegreesToRadians(TurnDeg) * Math.Exp(-Math.Max(0, s - CommandS) / TauS);
        var pass = new TestPass { BodyToLvlh = s => Command * Rotation.AboutX(ErrorRad(s)) };
        AttitudeOptions options = Around(pass, 10) with
        {
            BodyToLvlh = Command,
            SettledDeg = limitDeg,
            Commanded = isCommandKnown ? pass.Centre + CommandS : null,
        };
        Assert.Equal(
            TauS * Math.Log(TurnDeg / limitDeg), Attitude.Measure(pass.Telemetry(90), options).Scans[0].SettlingTimeS, 0.01);
    }

    [Fact]
    public void An_overshoot_settles_only_when_it_is_back_for_good()
    {
        // Down from 30° at 1°/s, through zero to -5°, and back to rest: within 1° for good after 39 s.
        static double ErrorDeg(double t) => t < 35 ? 30 - Math.Max(0, t) : Math.Min(0, t - 40);
        var pass = new TestPass { BodyToLvlh = s => Rotation.AboutY(double.DegreesToRadians(ErrorDeg(s + 45))) };
        AttitudeResult result = Attitude.Measure(pass.Telemetry(), Around(pass, 10) with { BodyToLvlh = Rotation.Identity });
        Assert.Equal(39, result.Scans[0].SettlingTimeS, 0.01);
        Assert.Contains("only 4.0 s into", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Over_the_equator_the_GSD_area_and_samples_follow_from_the_orbit()
    {
        // Eastwards at 500 km, across the antimeridian, with the ground turning the same way.
        var pass = new TestPass { InclinationDeg = 0, ArgumentOfLatitudeDeg = 180 };
        pass = pass with { AscendingNodeDeg = -Frames.TemeToEarth(pass.Centre).ToEuler().YawDeg };
        double turnRadPerS = Math.Sqrt(Wgs84.GravityM3PerS2 / Math.Pow(TestPass.RadiusM, 3)) - Wgs84.RotationRadPerS;
        double alongM = turnRadPerS * Wgs84.EquatorialRadiusM / 22;
        double acrossM = 500e3 * Hypso.NominalCamera.TangentPerSample;
        var box = new GroundBox(-0.1, 179.6, 0.1, -179.7);
        FlightFigures figures = Attitude.Measure(pass.Model(400, 684), new AttitudeOptions { Box = box }).Overall;

        Assert.Equal(alongM, figures.MeanGsdM, 0.01);
        Assert.Equal(alongM, figures.FixedAttitudeGsdM, 0.01);
        Assert.Equal(1, figures.AreaKm2 * 1e6 / (399 * alongM * 683 * acrossM), 0.001);
        Assert.Equal(1, figures.SamplesInBox.Value * alongM * acrossM / (box.AreaKm2 * 1e6), 0.01);
    }

    [Fact]
    public void A_box_round_the_globe_has_the_area_of_WGS_84() =>
        Assert.Equal(510_065_621.7, new GroundBox(-90, -180, 90, 180).AreaKm2, 0.1);

    [Fact]
    public void Kristiansens_slew_packs_samples_as_much_as_it_slows_the_boresight()
    {
        const double SlewRadPerS = 0.0080329;
        var nadir = new TestPass();
        SensorModel still = nadir.Model(956, 684);
        (double north, double east, _) = still.PixelToGround(478, 342).Value;
        var options = new AttitudeOptions { Box = new GroundBox(north - 0.06, east - 0.09, north + 0.06, east + 0.09) };
        FlightFigures held = Attitude.Measure(still, options).Overall;
        SensorModel slewing = (nadir with { BodyToLvlh = s => Rotation.AboutY(-SlewRadPerS * s) }).Model(956, 684);
        FlightFigures slew = Attitude.Measure(slewing, options).Overall;

        // At nadir the pitch takes its rate times the height off the boresight's speed over the ground.
        double heightM = Wgs84.ToGeodetic(nadir.StateAt(nadir.Centre).PositionTemeM).HeightM;
        double slowing = 1 - SlewRadPerS * heightM / (22 * held.MeanGsdM);
        Assert.Equal(held.MeanGsdM, slew.FixedAttitudeGsdM, 0.1);
        Assert.Equal(slowing, slew.MeanGsdM / held.MeanGsdM, 0.01);
        Assert.Equal(slowing, (double)held.SamplesInBox / slew.SamplesInBox.Value, 0.01);
    }

    [Fact]
    public void A_gap_is_named_and_left_out()
    {
        var pass = new TestPass { BodyToLvlh = s => Rotation.AboutY(-0.008 * s) };
        Telemetry whole = pass.Telemetry();
        var broken = new Telemetry(whole.Positions, whole.Attitudes.Where(row => Math.Abs(row.Time - pass.Centre) >= 5));
        AttitudeResult result = Attitude.Measure(broken, Around(pass, 20));
        Assert.Contains("lacks about 10 s", Assert.Single(result.Warnings));
        Assert.Equal(0.75, result.Overall.AreaKm2 / Attitude.Measure(whole, Around(pass, 20)).Overall.AreaKm2, 0.01);
        Assert.InRange(result.Overall.RateRmsdRadPerS.Length, 0, 1e-7);
    }

    [Fact]
    public void A_capture_is_judged_against_its_own_scan_of_a_plan_and_no_other_plan()
    {
        Plan plan = Planner.MultiAngle(ExamplePass.Scanning(100, 10), ExamplePass.Target);
        AttitudeResult result = Attitude.Measure(plan.Flown(scan: 1), new AttitudeOptions { Plan = plan });
        Assert.InRange(result.Overall.MaxErrorDeg, 0, 1e-6);
        Assert.Equal(plan.ScanFigures[1].MeanGsdM, result.Overall.MeanGsdM, 0.1);

        // At about 1°/s the last degree takes 2 s, the braking included.
        Assert.Equal(plan.Figures["maneuver_time_s"] - 0.25 - 2, result.Scans[0].SettlingTimeS, 0.05);
        var error = Assert.Throws<PushbroomException>(() => Attitude.Measure(new TestPass().Model(9, 9), new() { Plan = plan }));
        Assert.Contains("not of this capture", error.Message);
    }

    private static AttitudeOptions Around(TestPass pass, double halfS) =>
        new() { From = pass.Centre - halfS, Until = pass.Centre + halfS, FramesPerSecond = 4 };

    private static Telemetry WithRates(TestPass pass, Func<double, Vector3D?> rateAt)
    {
        Telemetry plain = pass.Telemetry();
        return new Telemetry(
            plain.Positions, plain.Attitudes.Select(row => row with { RateBodyRadPerS = rateAt(row.Time - pass.Centre) }));
    }
}
