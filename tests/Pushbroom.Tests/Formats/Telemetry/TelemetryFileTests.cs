using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Formats;

/// <summary>
/// The samples in testdata/inputs hold <see cref="TestPass"/>, turned to other frames and time systems with ERFA.
/// </summary>
public sealed class TelemetryFileTests : IDisposable
{
    private const string Row = "1691488800,6878137,0,0,0.8,0.6,0,0";

    private readonly TemporaryFolder folder = new();
    private readonly TestPass pass = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("pass.csv")]
    [InlineData("pass.oem", "pass.aem")]
    public void Every_form_gives_the_same_pass(params string[] names)
    {
        TelemetryRows rows = TelemetryFile.Read(
            [.. names.Select(name => Repository.TestData($"inputs/{name}"))], new TelemetryFormat());
        Assert.Empty(rows.Warnings);
        Assert.Equal((pass.Centre, pass.Centre), (rows.Positions[4].Time, rows.Attitudes[4].Time));
        Assert.All(
            rows.Positions, row => Assert.InRange((row.PositionTemeM - pass.StateAt(row.Time).PositionTemeM).Length, 0, 0.15));
        Assert.All(
            rows.Attitudes, row => Assert.InRange((row.BodyToTeme.Inverse() * pass.BodyToTemeAt(row.Time)).AngleRad, 0, 1e-7));
    }

    [Fact]
    public void An_ECOSTRESS_file_has_the_times_that_it_states_and_flies_level()
    {
        string path = Repository.SharedData("telemetry/iss-ecostress-attitude.h5");
        Assert.True(EcostressTelemetry.IsOne(path));
        TelemetryRows rows = TelemetryFile.Read([path], new());
        Assert.Equal((1263, 1263), (rows.Positions.Count, rows.Attitudes.Count));
        Assert.Equal(0, rows.Positions[0].Time - Instant.Parse("2019-02-27T09:46:59.014085Z"), 1e-3); // Its RangeBeginningTime.
        Assert.Contains("J2000", Assert.Single(rows.Warnings).Text);

        // The station holds its z axis within a few degrees of the nadir.
        Assert.All(rows.Positions.Zip(rows.Attitudes), pair =>
        {
            Vector3D placeM = pair.First.PositionTemeM;
            Assert.InRange(pair.Second.BodyToTeme.Apply(Vector3D.UnitZ).Dot(placeM) / placeM.Length, -1, -0.99);
        });
    }

    [Fact]
    public void Other_HDF5_is_named_for_what_it_is() => Assert.Contains(
        "it is HDF5, but has no Ephemeris",
        Assert.Throws<BadFileException>(() => TelemetryFile.Read([Repository.TestData("netcdf/neon.h5")], new())).Message);

    [Fact]
    public void An_ephemeris_with_rows_four_minutes_apart_is_good_to_a_metre()
    {
        string Line(int step)
        {
            (Vector3D r, Vector3D v) = pass.StateAt(pass.Centre + 240 * step);
            double[] km = [r.X / 1000, r.Y / 1000, r.Z / 1000, v.X / 1000, v.Y / 1000, v.Z / 1000];
            return $"{pass.Centre + 240 * step} {string.Join(' ', km.Select(x => FormattableString.Invariant($"{x}")))}\n";
        }

        const string Header = "CCSDS_OEM_VERS = 2.0\nMETA_START\nREF_FRAME = TEME\nTIME_SYSTEM = UTC\nMETA_STOP\n";
        var telemetry = new Telemetry(Read(Header + string.Concat(Enumerable.Range(-5, 11).Select(Line))).Positions, []);
        Instant time = pass.Centre + 95;
        Assert.Empty(telemetry.Repairs);
        Assert.InRange((telemetry.StateAt(time).Value.PositionTemeM - pass.StateAt(time).PositionTemeM).Length, 0, 1);
    }

    [Fact]
    public void Earth_fixed_velocities_gain_the_Earths_rotation()
    {
        PositionSample row = Read("utc,x_ecef_km,y_ecef_km,z_ecef_km,vx [m/s],vy [m/s],vz [m/s]\n"
            + "2023-08-08 10:00:00,4893.638202,314.762769,4823.069369,5350.6655,-1392.2438,-5338.0933").Positions[0];
        Assert.InRange((row.PositionTemeM - pass.StateAt(pass.Centre).PositionTemeM).Length, 0, 0.01);
        Assert.InRange((row.VelocityTemeMPerS.Value - pass.StateAt(pass.Centre).VelocityTemeMPerS).Length, 0, 0.001);
    }

    [Theory]
    [InlineData("time,x,y,z,qw,qx,qy,qz", "TelemetryFormat.Frame")]
    [InlineData("time,eci_x_km,eci_y_km,eci_z_km,qw,qx,qy,qz", "where nothing orbits")]
    [InlineData("time,teme x,teme y,teme z,q1,q2,q3,q4", "TelemetryFormat.QuaternionOrder")]
    [InlineData("time,ecef x,ecef y,ecef z,quat_0,quat_1,quat_2,quat_3", "TelemetryFormat.Frame")]
    [InlineData("time,x [ft],y [ft],z [ft],a,b,c,d", "unit 'ft'")]
    [InlineData("time,eci x [m],eci y [m],h,a,b,c,d", "lacks one of its other axes")]
    [InlineData("time,a,b,c,d,e,f,g", "no position or quaternion")]
    [InlineData("time [GPS],teme x,teme y,teme z,a,b,c,d", "unknown start")]
    public void Nothing_is_guessed(string header, string expected) =>
        Assert.Contains(expected, Assert.Throws<BadFileException>(() => Read($"{header}\n{Row}")).Message);

    [Fact]
    public void Options_and_notes_fill_in_what_the_columns_leave_unsaid()
    {
        const string Table = $"t,x,y,z,q1,q2,q3,q4\n{Row}";
        var format = new TelemetryFormat { Frame = TelemetryFrame.Teme, QuaternionOrder = QuaternionOrder.Xyzw };
        TelemetryRows flagged = Read(Table, format);
        Assert.Equal(new Rotation(0, 0.8, 0.6, 0), flagged.Attitudes[0].BodyToTeme);
        Assert.Contains("by their size they are in m", Assert.Single(flagged.Warnings).Text);

        TelemetryRows noted = Read($"# frame: TEME\n# units: m\n# quaternion order: scalar first\n{Table}", format);
        Assert.Equal(new Rotation(0.8, 0.6, 0, 0), noted.Attitudes[0].BodyToTeme);
        Assert.Contains("TelemetryFormat.QuaternionOrder xyzw is not applied", Assert.Single(noted.Warnings).Text);
    }

    // SciPy: Rotation.from_euler("ZXY", [30, 20, 10], degrees=True) is (0.94371436, 0.14487813, 0.12767944, 0.26853582).
    [Theory]
    [InlineData("2.0", "TEME", "SC_BODY_1", "ATTITUDE_TYPE = QUATERNION", "0.14487813 0.12767944 0.26853582 0.94371436")]
    [InlineData("2.0", "SC_BODY_1", "TEME", "ATTITUDE_TYPE = QUATERNION", "0.14487813 0.12767944 0.26853582 -0.94371436")]
    [InlineData("2.0", "TEME", "SC_BODY_1", "ATTITUDE_TYPE = EULER_ANGLE\nEULER_ROT_SEQ = ZXY", "30 20 10")]
    [InlineData(
        "1.0", "SC_BODY_1", "TEME", "ATTITUDE_TYPE = QUATERNION/RATE\nQUATERNION_TYPE = FIRST\nATTITUDE_DIR = B2A",
        "0.94371436 0.14487813 0.12767944 0.26853582 0 0 0")]
    public void Attitude_messages_are_read_in_their_own_direction_and_order(
        string version, string a, string b, string keys, string values)
    {
        AttitudeSample row =
            Read($"CCSDS_AEM_VERS = {version}\nMETA_START\nREF_FRAME_A = {a}\nREF_FRAME_B = {b}\nTIME_SYSTEM = UTC\n{keys}\n"
            + $"META_STOP\nDATA_START\n2023-220T10:00:00 {values}\nDATA_STOP").Attitudes.Single();
        Assert.Equal(pass.Centre, row.Time);
        Assert.InRange(
            (row.BodyToTeme.Inverse() * new Rotation(0.94371436, 0.14487813, 0.12767944, 0.26853582)).AngleRad, 0, 1e-7);
    }

    [Theory]
    [InlineData("pass.oem", "EME2000", "TOD", "REF_FRAME = 'TOD'")]
    [InlineData("pass.oem", "= EARTH", "= MARS", "CENTER_NAME")]
    [InlineData("pass.oem", "= GPS", "= TDB", "UTC, TAI, GPS or TT")]
    [InlineData("pass.oem", "OEM_VERS", "OPM_VERS", "another kind")]
    [InlineData("pass.aem", "QUATERNION_TYPE = LAST", "", "does not give QUATERNION_TYPE")]
    [InlineData("pass.aem", "ITRF-97", "LVLH", "relates 'LVLH'")]
    public void Messages_that_cannot_be_used_say_why(string name, string old, string replacement, string expected)
    {
        string text = File.ReadAllText(Repository.TestData($"inputs/{name}")).Replace(old, replacement);
        Assert.Contains(expected, Assert.Throws<BadFileException>(() => Read(text)).Message);
    }

    private TelemetryRows Read(string text, TelemetryFormat format = null) =>
        TelemetryFile.Read([folder.Write("telemetry.txt", text)], format ?? new TelemetryFormat());
}
