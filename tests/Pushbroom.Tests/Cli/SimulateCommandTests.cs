using System.Text.Json.Nodes;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;
using Pushbroom.Tests.Simulation;

namespace Pushbroom.Tests.Cli;

public sealed class SimulateCommandTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    [Theory]
    [InlineData("baseline", "--target=63.8,8.7", "--backwards", "--lines=6", "--camera=wide")]
    [InlineData("slew", "--target=63.8,8.7", "--pitch=0.1,-0.1", "--lines=8")]
    [InlineData("multi-target", "--target=63.8,8.7", "--target=60.4,5.3", "--lines=4,6")]
    [InlineData("multi-angle", "--target=63.8,8.7", "--lines=4", "--backwards")]
    [InlineData("wide-swath", "--target=63.8,8.7", "--lines=4", "--fov=5", "--samples=50")]
    [InlineData("low-latency", "--target=63.8,8.7", "--lines=4")]
    [InlineData("dynamic", "--path=planning/path.csv", "--lines=9", "--fps=0.2")]
    [InlineData("trace", "--targets=planning/targets.csv", "--fps=1")]
    public void Every_slit_mode_gives_files_whose_scans_lie_where_they_were_planned(string mode, params string[] flags)
    {
        flags = Array.ConvertAll(
            flags, flag => flag.Replace("planning/", Repository.TestData("planning") + "/", StringComparison.Ordinal));
        CommandLine.Json(
            ["plan", mode, "--tle", ExamplePass.TlePath, "--near", "2024-06-14T10:30:00Z", "-o", folder["plan"], .. flags]);
        Plan plan = PlanFile.Read(folder["plan"]);
        JsonArray captures =
            CommandLine.Json("simulate", folder["plan"], "-o", folder.Root, "--control-error=0")["captures"].AsArray();

        Assert.Equal(plan.Scans.Count, captures.Count);
        foreach ((JsonNode capture, PlannedScan scan, ScanFigures planned) in captures.Zip(plan.Scans, plan.ScanFigures))
        {
            using Cube cube = CubeFile.Open((string)capture["file"]);
            (int lines, int samples, _) = cube.Info.Shape;
            GeodeticPoint At(double sample) => cube.Info.Geolocation.PixelToGround((lines - 1) / 2, sample).Value;
            Vector3D plannedM =
                ScanFigures.Ground(plan.PoseAt(scan.Clock().TimeAt((lines - 1) / 2)), scan.Camera.TangentAt(-0.5));
            Assert.Equal(scan.Lines, lines);
            Assert.InRange(Wgs84.DistanceM(At(-0.5), Wgs84.ToGeodetic(plannedM)), 0, 25);
            Assert.Equal(1, Wgs84.DistanceM(At(-0.5), At(samples - 0.5)) / 1000 / planned.SwathKm, 0.02);
            Assert.Equal("true", cube.Info.Metadata.Attributes["simulated"]);
            Assert.InRange(cube.Plane(50).Min(), 80, 36855);
            Assert.NotNull(new CalibrationFolder(folder["calibration"]).For(cube.Info));
        }
    }

    [Fact]
    public void The_made_up_calibration_is_not_put_among_real_matrices()
    {
        Directory.CreateDirectory(folder["calibration"]);
        string real = folder.Write("calibration/radiometric_calibration_matrix_HYPSO-1_nominal_v1.npz", "");
        var run = CommandLine.Run("simulate", SmallPlan(), "-o", folder.Root);
        Assert.Equal(1, run.ExitCode);
        Assert.Contains("another calibration", run.Error);
        Assert.Single(Directory.GetFiles(Path.GetDirectoryName(real)));
        Assert.Empty(Directory.GetFiles(folder.Root, "*.nc"));
    }

    [Fact]
    public void The_same_seed_gives_the_same_bytes_and_another_does_not()
    {
        byte[] Bytes(string seed)
        {
            CommandLine.Json("simulate", SmallPlan(), "-o", folder.Root, "--name", "fjord", "--seed", seed);
            return File.ReadAllBytes(folder["fjord-l1a.nc"]);
        }

        Assert.Equal(Bytes("7"), Bytes("7"));
        Assert.NotEqual(Bytes("7"), Bytes("8"));
    }

    [Theory]
    [InlineData("--clouds=30", 2, "cloud cover is 30, but must be from 0 to 1")]
    [InlineData("--psf=520,142,9", 2, "--psf takes one number, or two")]
    [InlineData("--jitter=-1", 2, "jitter")]
    [InlineData("--name=a/b", 2, "without a folder")]
    [InlineData("--calibration=nowhere", 1, "nowhere: there is no such folder")]
    public void A_bad_option_gets_one_line_and_nothing_is_written(string flag, int exitCode, string message)
    {
        CommandLine run = CommandLine.Run("simulate", SmallPlan(), "-o", folder["out"], flag);
        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(message, Assert.Single(run.Error.TrimEnd().Split('\n')), StringComparison.Ordinal);
        Assert.False(Directory.Exists(folder["out"]));
    }

    [Fact]
    public void A_file_that_is_no_plan_is_named()
    {
        CommandLine run = CommandLine.Run("simulate", folder.Write("list.json", "{}"), "-o", folder["out"]);
        Assert.Equal(1, run.ExitCode);
        Assert.Contains("list.json", run.Error, StringComparison.Ordinal);
    }

    public void Dispose() => folder.Dispose();

    private string SmallPlan()
    {
        PlanFile.Write(Planner.Baseline(SmallFlight.Of(8, 16), ExamplePass.Target), folder["plan.json"]);
        return folder["plan.json"];
    }
}
