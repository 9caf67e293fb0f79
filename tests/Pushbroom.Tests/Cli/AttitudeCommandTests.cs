using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Pushbroom.Tests.Cli;

public sealed class AttitudeCommandTests : IDisposable
{
    private static readonly string Flown = Repository.TestData("planning/flown.csv");

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_simulated_flight_has_the_wobble_and_the_settling_that_it_was_made_with()
    {
        JsonNode result = CommandLine.Json("attitude", Flown, "--plan", Plan("multi-angle"), "-o", folder["report"]);

        // Three sines of 0.6 mrad; and 63.4° (1 + t/6) exp(-t/6) is 1° at 36.6 s, after a delay of 1 s.
        Assert.Equal(double.RadiansToDegrees(6e-4 * Math.Sqrt(1.5)), (double)result["rms_error_deg"], 0.002);
        Assert.Equal(6e-4 * Math.Tau / 13 / Math.Sqrt(2), (double)result["rate_rmsd_rad_s"][0], 1e-5);
        Assert.Equal(37.6, (double)result["scans"][1]["settling_time_s"], 0.3);
        Assert.True(JsonNode.DeepEquals(result, JsonNode.Parse(File.ReadAllText(folder["report/attitude.json"]))));
        Assert.Equal(1 + 2 * 299, File.ReadAllLines(folder["report/gsd.csv"]).Length);

        string[] ids =
            [.. Regex.Matches(File.ReadAllText(folder["report/attitude.html"]), " id=\"[^\"]+\"").Select(id => id.Value)];
        Assert.Equal(ids.Distinct(), ids);
    }

    [Fact]
    public void Every_key_of_format_version_1_is_still_written()
    {
        JsonNode sample = JsonNode.Parse(File.ReadAllText(Repository.TestData("formats/v1/attitude.json")));
        JsonNode result = CommandLine.Json("attitude", Flown);
        static IEnumerable<string> Keys(JsonNode node) => node.AsObject().Select(pair => pair.Key);
        Assert.Empty(Keys(sample).Except(Keys(result)));
        Assert.Empty(Keys(sample["scans"][0]).Except(Keys(result["scans"][0])));
    }

    [Theory]
    [InlineData("plan.aem")]
    [InlineData("plan.csv")]
    public void A_plans_own_attitudes_read_back_without_error(string file)
    {
        string plan = Plan("slew");
        JsonNode result = CommandLine.Json("attitude", Path.Combine(plan, file), "--plan", plan);
        Assert.InRange((double)result["max_error_deg"], 0, 1e-6);
        Assert.Equal(double.DegreesToRadians(-20.0 / 25), (double)result["mean_rate_rad_s"][1], 2e-5);
    }

    [Theory]
    [InlineData("inputs/pass.aem", "", 1, "no positions")]
    [InlineData("inputs/pass.oem", "", 1, "rows of attitude")]
    [InlineData("analysis/corner.hdr", "", 1, "no telemetry")]
    [InlineData("formats/v1/plan.json", "", 1, "--plan")]
    [InlineData("planning/flown.csv", "--from 2025-01-01", 1, "does not cover")]
    [InlineData("planning/flown.csv", "--quaternion 1,1,0,0", 2, "length of the quaternion")]
    [InlineData("planning/flown.csv", "--box 64,8,63,9", 2, "north of the box")]
    [InlineData("planning/flown.csv", "--fps 5000", 2, "number of lines")]
    public void What_cannot_be_judged_gets_one_line(string file, string options, int exitCode, string cause)
    {
        string[] words = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        CommandLine run = CommandLine.Run(["attitude", Repository.TestData(file), .. words]);
        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(cause, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Fact]
    public void Columns_of_flags_do_not_hide_the_header()
    {
        string rows = string.Concat(Enumerable.Range(0, 3).Select(second => $"2024-06-14T10:30:0{second}Z,1,0,0,0,0,1,1,0\n"));
        string input = folder.Write("flags.csv", "time,quat_0,quat_1,quat_2,quat_3,a,b,c,d\n" + rows);
        Assert.Equal(3, (int)CommandLine.Json("attitude", input, "--tle", ExamplePass.TlePath)["rows"]);
    }

    [Fact]
    public void The_telemetry_is_never_overwritten()
    {
        string input = folder.Write("attitude.csv", File.ReadAllText(Flown));
        Assert.Equal(1, CommandLine.Run("attitude", input, "-o", folder.Root).ExitCode);
        Assert.Equal([input], Directory.GetFiles(folder.Root));
        Assert.Equal(File.ReadAllText(Flown), File.ReadAllText(input));
    }

    private string Plan(string mode)
    {
        CommandLine.Json(
            "plan", mode, "--tle", ExamplePass.TlePath, "--near", ExamplePass.Near.ToString(), "--target=63.8,8.7",
            "--lines", "300", "--fps", "12", "-o", folder["plan"]);
        return folder["plan"];
    }
}
