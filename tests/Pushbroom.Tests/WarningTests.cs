using System.Text.Json.Nodes;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Tests.Batch;

namespace Pushbroom.Tests;

public sealed class WarningTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_stage_that_adds_a_plain_text_leaves_the_other_kinds_as_they_were()
    {
        CubeInfo info = TestCubes.Info(1, 1, 1).WithWarning("night", "It is dark.");
        info = info with { Warnings = [.. info.Warnings, "It is cold."] };

        Assert.Equal([new("night", "It is dark."), new("other", "It is cold.")], info.TypedWarnings);
        Assert.Equal(["It is dark.", "It is cold."], info.Warnings);
    }

    [Fact]
    public void Json_gives_the_kinds_in_the_order_of_the_texts()
    {
        JsonNode json = CommandLine.Json("info", lab.Capture("in/a-l1b.nc", isLocated: false));

        int index = Strings(json["warning_kinds"]).IndexOf("no-geolocation");
        Assert.StartsWith("No geolocation: the cube has no telemetry", Strings(json["warnings"])[index]);
    }

    [Fact]
    public void A_resumed_capture_keeps_its_kinds_and_a_summary_without_them_still_serves()
    {
        lab.Capture("in/a-l1b.nc", isLocated: false);
        IReadOnlyList<Warning> first = Assert.Single(lab.Process().Captures).TypedWarnings;
        Assert.Contains(first, warning => warning.Kind == "no-geolocation");
        Assert.Equal(first, Resumed());

        JsonObject summary = lab.Summary("a").AsObject();
        Assert.True(summary.Remove("warning_kinds"));
        lab.Folder.Write("out/a-summary.json", summary.ToJsonString());
        Assert.Equal(first.Select(warning => warning with { Kind = "other" }), Resumed());
    }

    [Fact]
    public void An_error_keeps_its_file_cause_and_remedy_apart()
    {
        string path = lab.Folder.Write("plan.json", """{ "format": "pushbroom-plan", "format_version": 9 }""");

        BadFileException error = Assert.Throws<BadFileException>(() => PlanFile.Read(path));

        Assert.Equal((path, "Update Pushbroom."), (error.Path, error.Remedy));
        Assert.Equal($"{path}: {error.Cause}. Update Pushbroom.", error.Message);
    }

    private static List<string> Strings(JsonNode array) => [.. array.AsArray().Select(item => (string)item)];

    private IReadOnlyList<Warning> Resumed()
    {
        CaptureResult capture = Assert.Single(lab.Process().Captures);
        Assert.Equal(CaptureStatus.UpToDate, capture.Status);
        return capture.TypedWarnings;
    }
}
