using System.Text.Json.Nodes;
using Pushbroom.Analysis.Gains;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Tests.Batch;

/// <summary>The truth is how each capture was flown, and the roots of 3 lines and of 2 looks.</summary>
public sealed class CampaignTests : IDisposable
{
    private static readonly SceneCapture Nadir = new() { Lines = 96, Samples = 128 };
    private static readonly SceneCapture Slew = Nadir with { Lines = 240, PitchRateRadPerS = -0.009, Seed = 1 };
    private static readonly SceneCapture Ahead = Elsewhere(Nadir, 20) with { DelayS = -25, RollDeg = -0.9, Seed = 2 };
    private static readonly SceneCapture Behind = Ahead with { DelayS = 25, RollDeg = 0.9, Seed = 3, Error = new(0.1, -0.2, 0) };

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_folder_gives_its_pairs_their_reports_and_the_reasons_of_the_rest_but_no_cube()
    {
        SaveTwoPairs();
        Save("=far <b>", Elsewhere(Nadir, 40));
        Save("lone-slew", Elsewhere(Slew, 60));
        Save("z-copy", Nadir);
        File.WriteAllText(folder["in/broken.nc"], "no cube");
        CommandLine run = CommandLine.Run("gains", folder["in"], "-o", folder["out"], "--json");
        JsonNode result = JsonNode.Parse(run.Output);
        JsonNode[] pairs = [.. result["pairs"].AsArray()];
        var reasons = result["unpaired"].AsArray().ToDictionary(row => (string)row["name"], row => (string)row["reason"]);

        Assert.Equal(1, run.ExitCode);
        Assert.Equal(
            ["multi-angle b a", "slew c d"], pairs.Select(pair => $"{pair["kind"]} {pair["reference"]} {pair["other"]}"));
        Assert.Equal(
            [Math.Sqrt(2), Math.Sqrt(3)], pairs.Select(pair => (double)pair["spectral"]), (a, b) => Math.Abs(a - b) < 0.09);
        Assert.All(pairs, pair => Assert.True(File.Exists(folder[$"out/{pair["report"]}"])));
        Assert.Equal(["=far <b>", "broken", "lone-slew", "z-copy"], reasons.Keys);
        Assert.Equal("No baseline covers its ground.", reasons["lone-slew"]);
        Assert.Contains("same capture as c.nc", reasons["z-copy"]);
        Assert.Empty(Directory.GetFiles(folder["out"], "*.nc", SearchOption.AllDirectories));
        Assert.Contains("'=far <b>", File.ReadAllText(folder["out/gains.csv"]));
        Assert.Contains("=far &lt;b&gt;", File.ReadAllText(folder["out/gains.html"]));
    }

    [Fact]
    public void Shards_share_the_pairs_and_a_later_run_redoes_only_what_changed()
    {
        SaveTwoPairs();
        JsonNode Run(params string[] more) => CommandLine.Json(["gains", folder["in"], "-o", folder["out"], .. more]);
        static (int, int) Counts(JsonNode result) => ((int)result["processed"], (int)result["up_to_date"]);

        Assert.Equal((1, 0), Counts(Run("--shard", "1/2")));
        Assert.Contains(",waiting,", File.ReadAllText(folder["out/gains.csv"]));
        Assert.Equal((1, 0), Counts(Run("--shard", "0/2")));
        string sharded = File.ReadAllText(folder["out/gains.csv"]);
        Assert.DoesNotContain(",waiting,", sharded);
        Assert.Equal((0, 2), Counts(Run()));
        Assert.Equal(sharded, File.ReadAllText(folder["out/gains.csv"]));
        Assert.Equal((1, 1), Counts(Run("--stack")));
        Assert.True(File.Exists(folder["out/pairs/b-stack.nc"]));
        Save("c", Nadir with { Seed = 9 });
        Assert.Equal((1, 1), Counts(Run("--stack")));
    }

    [Fact]
    public void A_slew_takes_the_baseline_that_is_most_like_it()
    {
        SurveyedCapture[] captures =
            [Surveyed("slew", Slew), Surveyed("aslant", Nadir with { DelayS = 15 }), Surveyed("alike", Nadir)];
        PlannedPair pair = new CampaignPlan(captures).Pairs.Single(pair => pair.Kind == CaptureMode.Slew);

        Assert.Equal(["alike", "aslant"], pair.Partners.Select(partner => partner.Name));
    }

    [Fact]
    public void Strips_side_by_side_are_a_wide_swath_and_three_looks_one_set()
    {
        SceneCapture[] scenes =
        [
            Nadir with { DelayS = -25, RollDeg = -2 }, Nadir with { DelayS = 25, RollDeg = 2 },
            Behind, Ahead, Ahead with { DelayS = 0, RollDeg = 0 }, Slew with { IsBackwards = true },
        ];
        var pairing = new Pairing(Array.ConvertAll(scenes, scene => Surveyed("", scene).Viewing));

        Assert.Equal(
            ["wide-swath", "wide-swath", "multi-angle", "multi-angle", "multi-angle", "slew"],
            pairing.Maneuvers.Select(maneuver => maneuver.Name()));
        Assert.Equal([3, 4, 2], pairing.Sets.Single());
    }

    [Fact]
    public void Scans_of_one_pass_with_the_camera_set_otherwise_are_no_set()
    {
        Viewing look = Surveyed("", Ahead).Viewing with { LinesPerSecond = 12 };
        Viewing[] others =
        [
            look with { Start = look.Start + 20, Maneuver = CaptureMode.WideSwath },
            look with { Start = look.Start + 40, Maneuver = CaptureMode.Baseline, LinesPerSecond = 22 },
            look with { Start = look.Start + 60 },
        ];

        Assert.Equal([0, 3], new Pairing([look, .. others]).Sets.Single());
    }

    [Fact]
    public void Among_a_thousand_captures_only_near_ones_are_compared()
    {
        static SurveyedCapture At(int index)
        {
            (double north, double east) = (index / 2 / 25 * 8 - 80, index / 2 % 25 * 14.4 + 179.9);
            GeodeticPoint[] outline =
                [new(north, east), new(north, east + 0.3), new(north + 1, east + 0.3), new(north + 1, east)];
            var viewing =
                new Viewing(index % 2 == 0 ? CaptureMode.Slew : CaptureMode.Baseline, new(1e9 + 1e4 * index), 0, outline);
            return new SurveyedCapture(new Capture($"{index}.nc"), viewing);
        }

        var plan = new CampaignPlan([.. Enumerable.Range(0, 1000).Select(At)]);

        Assert.Equal(500, plan.Comparisons);
        Assert.Equal(
            500, plan.Pairs.Count(pair => int.Parse(pair.Partners.Single().Name, null) == int.Parse(pair.Lead.Name, null) + 1));
    }

    [Fact]
    public void The_batch_table_has_the_maneuver_and_the_view_angle_and_gain_points_to_stack()
    {
        SaveTwoPairs();
        CommandLine.Json("process", folder["in"], "-o", folder["out"]);
        string[][] rows = [.. File.ReadLines(folder["out/captures.csv"]).Select(line => line.Split(','))];

        Assert.Equal(["maneuver", "multi-angle", "multi-angle", "baseline", "slew"], rows.Select(row => row[^2]));
        Assert.Equal(double.RadiansToDegrees(Math.Atan(25 * 7060 / 510e3)), double.Parse(rows[1][^1], null), 0.2);
        Assert.Contains("pushbroom stack", CommandLine.Run("gain", folder["in/b.nc"], folder["in/a.nc"]).Error);
        Assert.DoesNotContain("pushbroom stack", CommandLine.Run("gain", folder["in/c.nc"], folder["in/d.nc"]).Error);
    }

    private static SceneCapture Elsewhere(SceneCapture scene, double furtherDeg) => scene with
    {
        Pass = scene.Pass with { ArgumentOfLatitudeDeg = scene.Pass.ArgumentOfLatitudeDeg + furtherDeg },
    };

    private static SurveyedCapture Surveyed(string name, SceneCapture scene)
    {
        var info = new CubeInfo(name, new CubeShape(scene.Lines, scene.Samples, 1)) { Geolocation = scene.Told() };
        return new SurveyedCapture(new Capture($"{name}.nc"), Viewing.Of(info));
    }

    private void SaveTwoPairs()
    {
        Save("a", Behind);
        Save("b", Ahead);
        Save("c", Nadir);
        Save("d", Slew);
    }

    private void Save(string name, SceneCapture scene) => CubeFile.Write(scene.Cube(), folder[$"in/{name}.nc"]);
}
