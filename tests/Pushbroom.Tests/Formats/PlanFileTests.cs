using System.Text.Json.Nodes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Tests.Formats;

public sealed class PlanFileTests : IDisposable
{
    private static readonly string Sample = Repository.TestData("formats/v1/plan.json");

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_plan_read_back_flies_the_same_and_gives_the_same_warnings(bool hasTle)
    {
        Orbit orbit = hasTle
            ? ExamplePass.Orbit
            : new KeplerOrbit(new KeplerElements(ExamplePass.Near, 6890, 0.001, 97, 10, 20, 30));
        PlanOptions options = ExamplePass.Scanning(300, 25, Hypso.WideCamera) with { Orbit = orbit, Backwards = true };
        Plan plan = Planner.WideSwath(options, ExamplePass.Under(ExamplePass.Near, 50, orbit), scans: 3, maneuverS: 20);
        PlanFile.Write(plan, folder["plan.json"]);
        Plan read = PlanFile.Read(folder.Root);

        Assert.Equal(plan.Scans, read.Scans);
        Assert.Equal(plan.Timeline, read.Timeline);
        Assert.Equal(plan.Figures, read.Figures);
        Assert.Equal(2, plan.Warnings.Count);
        Assert.Equal(plan.Warnings, read.Warnings);
        for (Instant time = plan.Sequence.Start - 60; time < plan.Sequence.End + 60; time += 1.7)
        {
            Assert.InRange(plan.BodyToTemeAt(time).DegreesFrom(read.BodyToTemeAt(time)), 0, 1e-9);
            Assert.InRange((plan.Orbit.StateAt(time).PositionTemeM - read.Orbit.StateAt(time).PositionTemeM).Length, 0, 0.01);
        }
    }

    [Fact]
    public void The_sample_of_version_1_opens()
    {
        Plan plan = PlanFile.Read(Sample);
        PlannedScan scan = Assert.Single(plan.Scans);
        Assert.Equal((CaptureMode.Slew, 44, 22, 30), (plan.Mode, scan.Lines, scan.FramesPerSecond, scan.ExposureMs));
        Assert.Equal(Hypso.NominalCamera, scan.Camera);
        Assert.Equal(0.5, plan.BodyToLvlhAt(scan.Start).ToEuler().PitchDeg, 1e-3);
        Assert.InRange(Wgs84.DistanceM(ExamplePass.Target, plan.ScanFigures[0].Centre), 0, 1);
    }

    [Theory]
    [InlineData("format_version", "2", "format version 2")]
    [InlineData("format", "\"recipe\"", "not a plan")]
    [InlineData("scans", "[]", "1 to 50 scans")]
    [InlineData("sequence", "[{\"time\": \"2024-06-14T10:00:00Z\", \"quaternion\": [2, 0, 0, 0]}]", "unit quaternion")]
    [InlineData("orbit", "{}", "orbit has no 'sgp4'")]
    public void A_newer_or_damaged_plan_is_refused(string key, string value, string cause)
    {
        JsonNode json = JsonNode.Parse(File.ReadAllText(Sample));
        json[key] = JsonNode.Parse(value);
        string path = folder.Write("plan.json", json.ToJsonString());
        Assert.Contains(cause, Assert.Throws<BadFileException>(() => PlanFile.Read(path)).Message);
    }
}
