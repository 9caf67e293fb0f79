using Pushbroom.Geometry;

namespace Pushbroom.Tests.Geometry;

public class TelemetryTests
{
    private static readonly TestPass Pass = new() { BodyToLvlh = t => Rotation.AboutY(-0.009 * t) };

    [Fact]
    public void Untidy_rows_are_mended_and_the_repairs_named()
    {
        Telemetry clean = Pass.Telemetry(10);
        (List<PositionSample> positions, List<AttitudeSample> attitudes) = ([.. clean.Positions], [.. clean.Attitudes]);
        positions[0] = positions[0] with { Time = new Instant(4.2e18) };
        positions[^1] = positions[^1] with { Time = new Instant(0) };
        positions[30] = positions[30] with { PositionTemeM = Vector3D.NaN };
        positions[50] = positions[50] with { PositionTemeM = -positions[50].PositionTemeM };
        positions.Insert(20, positions[20]);
        (attitudes[40], attitudes[42]) = (attitudes[42], attitudes[40]);
        attitudes[35] = attitudes[35] with { BodyToTeme = default };
        Rotation q = attitudes[60].BodyToTeme;
        attitudes[60] = attitudes[60] with { BodyToTeme = new Rotation(-q.W, -q.X, -q.Y, -q.Z) };

        var mended = new Telemetry(positions, attitudes);
        for (Instant time = Pass.Centre - 9; time < Pass.Centre + 9; time += 0.11)
        {
            Assert.InRange((mended.StateAt(time).Value.PositionTemeM - Pass.StateAt(time).PositionTemeM).Length, 0, 0.02);
            Assert.InRange((mended.BodyToTemeAt(time).Value.Inverse() * Pass.BodyToTemeAt(time)).AngleRad, 0, 1e-8);
        }

        Assert.Contains("dropped 4 corrupt rows, dropped 1 repeated time", mended.Repairs[0]);
        Assert.Contains("sorted 2 misplaced rows, undid 2 changes of sign", mended.Repairs[1]);
        Assert.Empty(clean.Repairs);
    }

    [Theory]
    [InlineData(true, 0.1)]
    [InlineData(false, 2.5)] // The test orbit ignores the Earth's flattening, which derived velocities allow for.
    public void Rows_30_s_apart_follow_the_orbit(bool hasVelocity, double mostM)
    {
        Telemetry rows = Pass.Telemetry(120, 30);
        var sparse = new Telemetry(
            rows.Positions.Select(row => hasVelocity ? row : row with { VelocityTemeMPerS = null }), rows.Attitudes);
        double MissM(Instant time) => (sparse.StateAt(time).Value.PositionTemeM - Pass.StateAt(time).PositionTemeM).Length;
        Assert.All([-115.0, -45, 7, 15, 110], offsetS =>
            Assert.InRange(MissM(Pass.Centre + offsetS), 0, mostM));
    }

    [Fact]
    public void A_hole_of_16_s_is_bridged_and_marked_and_one_of_50_s_is_not()
    {
        SensorModel whole = new TestPass { BodyToLvlh = seconds => Rotation.AboutY(-0.008 * seconds) }.Model(1320, 4);
        SensorModel Holed(double halfS) => new(
            new(whole.Telemetry.Positions, whole.Telemetry.Attitudes.Where(row => Math.Abs(row.Time - Pass.Centre) >= halfS)),
            whole.Clock,
            whole.Camera);
        (SensorModel bridged, SensorModel broken) = (Holed(8), Holed(25));
        Assert.All(Enumerable.Range(0, whole.Lines), line =>
        {
            double awayS = Math.Abs(whole.Clock.TimeAt(line) - Pass.Centre);
            Assert.InRange((bridged.PixelToEarth(line, 1) - whole.PixelToEarth(line, 1)).Value.Length, 0, 0.1);
            Assert.Equal((awayS < 8, false), (bridged.IsBridged(line), broken.IsBridged(line)));
            Assert.Equal(awayS < 25, broken.PixelToEarth(line, 1) is null);
        });
    }

    [Fact]
    public void A_lone_row_does_not_hide_a_hole()
    {
        Telemetry whole = Pass.Telemetry(10);
        var gappy = new Telemetry(whole.Positions, whole.Attitudes.Where(row => Math.Abs(row.Time - Pass.Centre) is 0 or >= 4));
        Assert.Equal([true, true, false], new[] { -2, 2, 4.1 }.Select(offsetS => gappy.IsBridgedAt(Pass.Centre + offsetS)));
    }

    [Theory]
    [InlineData(22.0, 0.15)]
    [InlineData(22.0, 0.3)]
    [InlineData(null, 0.1)]
    [InlineData(null, 0.25)]
    public void The_clock_is_found_where_many_frames_are_dropped(double? nominal, double droppedShare)
    {
        var random = new Random(8);
        int[] frames = [.. Enumerable.Range(0, 900).Where(_ => random.NextDouble() > droppedShare)];
        double[] truth = Array.ConvertAll(frames, frame => 1.69e9 + frame / 22.0);
        double[] stamps = Array.ConvertAll(truth, time => time + 0.0015 * random.NextGaussian());
        var notes = new List<Warning>();
        LineClock clock = ClockFit.Fit(stamps, nominal, 0, notes);
        Assert.All(truth.Index(), line => Assert.Equal(line.Item, clock.TimeAt(line.Index).UnixSeconds, 5e-4));
        Assert.Contains("dropped frames", Assert.Single(notes).Text);
    }

    [Fact]
    public void Stamps_that_fit_no_steady_clock_are_warned_of()
    {
        double[] stamps = [.. Enumerable.Range(0, 400).Select(line => 1.69e9 + line / 22.0 + 0.1 * Math.Sin(line / 60.0))];
        var notes = new List<Warning>();
        ClockFit.Fit(stamps, 22, 0, notes);
        Assert.Contains(notes, note => note.Text.Contains("scatter"));
    }

    [Theory]
    [InlineData(22.0, 22.0)]
    [InlineData(22.0, 21.99)]
    [InlineData(null, 12.0)]
    public void The_clock_is_found_under_jitter_drops_and_corrupt_stamps(double? nominal, double trueRate)
    {
        var random = new Random(5);
        double Truth(int line) => 1.69e9 + (line + (line >= 300 ? 1 : 0) + (line >= 700 ? 3 : 0)) / trueRate;
        double[] stamps = [.. Enumerable.Range(0, 956).Select(line => Truth(line) + 0.015 + 0.0015 * random.NextGaussian())];
        (stamps[0], stamps[955], stamps[500]) = (4e18, 0, stamps[500] + 0.04);
        var notes = new List<Warning>();
        LineClock clock = ClockFit.Fit(stamps, nominal, 0.030, notes);
        Assert.All(Enumerable.Range(0, 956), line => Assert.Equal(Truth(line), clock.TimeAt(line).UnixSeconds, 3e-4));
        Assert.Contains(notes, note => note.Text.Contains("4 dropped frames"));
    }

    [Fact]
    public void Stamps_that_are_not_Unix_time_give_no_clock() =>
        Assert.Null(ClockFit.Fit([2346929, 2392383, 2437838], 22, 0.03, []));
}
