using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Tests.Cli;

public sealed class PlanCommandTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("baseline --target=63.8,8.7 --fov 10 --samples 500 --backwards", 1)]
    [InlineData("slew --target=63.8,8.7 --pitch=10,-10", 1)]
    [InlineData("multi-target --target=63.8,8.7 --target=62.5,6.2 --lines 956,585 --fps 22,11.5 --camera-mode nominal,wide", 2)]
    [InlineData("multi-angle --target=63.8,8.7 --lines 100,200,100", 3)]
    [InlineData("wide-swath --target=63.8,8.7 --camera wide --lines 300", 2)]
    [InlineData("low-latency --target=63.8,8.7", 1)]
    [InlineData("dynamic --path @path.csv --curve bezier", 1)]
    [InlineData("trace --targets @targets.csv", 1)]
    [InlineData("whiskbroom --path @coast.geojson", 1)]
    public void Every_mode_prints_the_document_that_it_writes_with_its_other_files(string words, int scans)
    {
        CommandLine run = Plan(words, "--json", "-o", folder.Root);
        Assert.Equal(0, run.ExitCode);
        Assert.Equal(File.ReadAllText(folder["plan.json"]), run.Output);

        Plan plan = PlanFile.Read(folder.Root);
        JsonArray features = JsonNode.Parse(File.ReadAllText(folder["plan.geojson"]))["features"].AsArray();
        Assert.Equal(scans, plan.Scans.Count);
        Assert.Equal(scans, features.Count(feature => (string)feature["properties"]["kind"] == "footprint"));
        Assert.Equal(plan.Sequence.BodyToLvlh.Count + 1, File.ReadAllLines(folder["plan.csv"]).Length);
        Assert.Empty(plan.Warnings);

        string[] ids = [.. Regex.Matches(File.ReadAllText(folder["index.html"]), " id=\"[^\"]+\"").Select(match => match.Value)];
        Assert.Equal(ids.Distinct(), ids);
    }

    [Theory]
    [InlineData("multi-target", "--targets")]
    [InlineData("trace", "--targets")]
    [InlineData("dynamic", "--path")]
    [InlineData("whiskbroom", "--path")]
    public void A_row_that_starts_like_a_comment_is_warned_of_once(string mode, string flag)
    {
        string path = folder.Write("places.csv", "name,lat,lon\nA,65.4,11.9\n#1 Oslo,59.9,10.7\nB,63.9,9.4\nC,62.3,6.4\n");
        CommandLine run = Plan(mode, flag, path, "--json");
        Assert.Single(Regex.Matches(run.Error, "places.csv, line 3 looks like a row.*double quotes"));
        Assert.Contains("line 3 looks like a row", (string)JsonNode.Parse(run.Output)["warnings"].AsArray()
            .Single(warning => ((string)warning).Contains("places.csv")));
    }

    [Fact]
    public void The_AEM_and_the_CSV_hold_the_slew_that_was_asked_for()
    {
        Plan("slew --target=63.8,8.7 --pitch=10,-10 --lines 880", "-o", folder.Root);
        string[] aem = File.ReadAllLines(folder["plan.aem"]);
        string[] first = aem[Array.IndexOf(aem, "DATA_START") + 1 + 120].Split(' ');
        double[] q = Array.ConvertAll(first[1..], text => double.Parse(text, CultureInfo.InvariantCulture));
        Assert.Equal(("CCSDS_AEM_VERS = 1.0", "DATA_STOP"), (aem[0], aem[^1]));
        Assert.Contains("OBJECT_ID = 2024-999A", aem);
        Assert.Equal(PlanFile.Read(folder.Root).Scans[0].Start, Instant.Parse(first[0]));
        Assert.Equal(10, new Rotation(q[0], q[1], q[2], q[3]).ToEuler().PitchDeg, 0.001);

        var table = TextTable.Read(folder["plan.csv"], "time", "pitch_deg");
        Assert.Equal(-10, table.Numbers(table.Require("pitch_deg"))[^1], 0.001);
        Assert.Equal(-0.5, table.Numbers(table.Require("pitch_rate_deg_s"))[200], 1e-5);
        Assert.Equal(63.8, table.Numbers(table.Require("lat"))[200], 1e-4);
    }

    [Fact]
    public void A_broken_limit_is_a_warning_and_the_plan_is_still_given()
    {
        CommandLine run = Plan("multi-angle --target=63.8,8.7 --lines 300 --fps 12 --maneuver-time 55 --json");
        Assert.Equal(0, run.ExitCode);
        Assert.StartsWith("warning: The rate reaches 1.09", run.Error);
        Assert.Equal("rate", (string)JsonNode.Parse(run.Output)["violations"][0]["limit"]);
    }

    [Theory]
    [InlineData("baseline --target=93,8", 2, "latitude is 93")]
    [InlineData("baseline --target=63.8", 2, "--target takes 2 numbers")]
    [InlineData("baseline --target=63.8,8.7 --lines 100,200", 2, "2 settings")]
    [InlineData("baseline --target=63.8,8.7 --exposure 50", 2, "exposure")]
    [InlineData("baseline --target=63.8,8.7 --fps 0", 2, "frame rate")]
    [InlineData("baseline --target=63.8,8.7 --fov 5", 2, "--samples")]
    [InlineData("baseline --target=63.8,8.7 --satellite other", 1, "no satellite 'other'")]
    [InlineData("slew --target=63.8,8.7 --gain 2 --pitch=5,-5", 2, "only one of")]
    [InlineData("multi-angle --target=63.8,8.7 --lines 1,2,3 --fps 4,5", 2, "--fps has 2 values")]
    [InlineData("trace --targets @targets.csv --order 7", 2, "1 to 6")]
    [InlineData("trace --targets @path.csv --order 5", 1, "Too few targets")]
    [InlineData("dynamic --path @targets.csv", 1, "doubles back")]
    public void A_mistake_is_one_line(string words, int exitCode, string cause)
    {
        CommandLine run = Plan(words);
        Assert.Equal((exitCode, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, Assert.Single(run.Error.TrimEnd().Split('\n')));
    }

    [Fact]
    public void An_input_is_never_overwritten()
    {
        string path = folder.Write("plan.csv", File.ReadAllText(Repository.TestData("planning/path.csv")));
        Assert.Equal(1, Plan("dynamic", "--path", path, "-o", folder.Root).ExitCode);
        Assert.Equal([path], Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void A_satellites_name_stays_text_on_the_page()
    {
        string tle = folder.Write("x.tle", File.ReadAllText(ExamplePass.TlePath).Replace("EXAMPLE-1", "<script>"));
        CommandLine.Json("plan", "baseline", "--tle", tle, "--near", "2024-07-14", "--target=63.8,8.7", "-o", folder.Root);
        Assert.DoesNotContain("<script>", File.ReadAllText(folder["index.html"]));
    }

    [Fact]
    public void Passes_are_filtered_by_angle_and_daylight()
    {
        JsonNode json = CommandLine.Json(
            "passes", "--tle", ExamplePass.TlePath, "--target=63.8,8.7", "--from", "2024-06-14", "--days", "1",
            "--max-off-nadir", "45", "--min-sun", "20");
        Assert.Equal("2024-06-14T10:29:59.161Z", (string)Assert.Single(json["passes"].AsArray())["culmination"]);
    }

    /// <summary>A word that starts with @ is a file in testdata/planning.</summary>
    private static CommandLine Plan(string words, params string[] more) => CommandLine.Run(
    [
        "plan", .. words.Split(' ').Select(word => word[0] == '@' ? Repository.TestData("planning/" + word[1..]) : word),
        "--tle", ExamplePass.TlePath, "--near", "2024-06-14T10:30Z", .. more,
    ]);
}
