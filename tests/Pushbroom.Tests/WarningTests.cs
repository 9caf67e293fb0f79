using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Tests.Batch;

namespace Pushbroom.Tests;

public sealed partial class WarningTests : IDisposable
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

    [Fact]
    public void A_wrong_option_keeps_its_cause_and_remedy_apart_in_a_recipe_too()
    {
        OptionException region = Assert.Throws<OptionException>(() => Region.Parse("north"));
        Assert.Equal("'north' is not a region", region.Cause);
        Assert.StartsWith("Write LINE0:LINE1", region.Remedy);

        string path = lab.Folder.Write("recipe.toml", "bin_lines = 0");
        BadFileException error = Assert.Throws<BadFileException>(() => Recipe.Read(path));
        Assert.Contains("'bin_lines' is 0", error.Cause);
        Assert.StartsWith("Give a value from 1 to", error.Remedy);
    }

    /// <summary>A C# caller or a recipe gave no flag. A message holds the option's key, which prints as it was given.</summary>
    [Fact]
    public void No_text_of_the_library_spells_out_a_flag()
    {
        // Slurm is reached by flags alone, and two pages teach the command line. So may a whole command in quotes.
        string[] exempt = ["OptionKey.cs", "SlurmBatch.cs", "SbatchOptions.cs", "DemoPage.cs", "AlignmentSections.cs"];
        string library = Path.Combine(Repository.Root, "pipeline", "Pushbroom");
        Assert.Matches(FlagInText(), """Say("The file's lines fit --samples too.");""");
        IEnumerable<string> found =
            from path in Directory.GetFiles(library, "*.cs", SearchOption.AllDirectories)
            where !exempt.Contains(Path.GetFileName(path))
            from line in File.ReadLines(path)
            where FlagInText().IsMatch(line)
            select $"{Path.GetFileName(path)}: {line.Trim()}";
        Assert.Empty(found);
    }

    [GeneratedRegex("""^(?!\s*//)[^"]*("[^"]*"[^"]*)*"([^"]*[ (])?(?<!'pushbroom [a-z ]*)--[a-z]""")]
    private static partial Regex FlagInText();

    private static List<string> Strings(JsonNode array) => [.. array.AsArray().Select(item => (string)item)];

    private IReadOnlyList<Warning> Resumed()
    {
        CaptureResult capture = Assert.Single(lab.Process().Captures);
        Assert.Equal(CaptureStatus.UpToDate, capture.Status);
        return capture.TypedWarnings;
    }
}
