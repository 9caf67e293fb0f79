using System.Text.Json.Nodes;
using Pushbroom.Batch;
using Pushbroom.Formats;
using Pushbroom.Geometry;
using Pushbroom.Planning;

namespace Pushbroom.Tests.Formats;

/// <summary>What a message's metadata says of its rows, and the forms in which orbital elements come.</summary>
public sealed class MessageMeaningTests : IDisposable
{
    private static readonly string Attitude = File.ReadAllText(Repository.TestData("inputs/pass.aem"));

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("STARTRACKER_1")]
    [InlineData("STARTRACKER_BODY")]
    [InlineData("GYRO_FRAME_1")]
    [InlineData("RTN")]
    [InlineData("TOD")]
    public void Another_frame_is_not_taken_for_the_body(string frame) =>
        Assert.Contains(frame, Assert.Throws<BadFileException>(() => Read(Attitude.Replace("SC_BODY_1", frame))).Message);

    [Theory]
    [InlineData("SC_BODY_1", "SC_BODY_2")]
    [InlineData("2023-000A", "2023-000B")]
    public void Rows_of_two_bodies_are_not_merged_from_one_file_or_two(string own, string other)
    {
        string second = Attitude.Replace(own, other);
        Assert.Contains(other, Assert.Throws<BadFileException>(() => Read(Attitude + "\n" + second)).Message);
        Assert.Contains(other, Assert.Throws<BadFileException>(() => Read(Attitude, second)).Message);
    }

    [Fact]
    public void Rows_outside_the_usable_times_are_left_out()
    {
        const string Limits = "USEABLE_START_TIME = 2023-08-08T10:00:35\nUSEABLE_STOP_TIME = 2023-220T10:00:39\nMETA_STOP";
        TelemetryRows rows = Read(Attitude.Replace("META_STOP", Limits));

        // The message is on TAI, 37 s ahead.
        Instant middle = Instant.Parse("2023-08-08T10:00:00Z");
        Assert.Equal([-2, -1, 0, 1, 2], rows.Attitudes.Select(row => Math.Round(row.Time - middle, 3)));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("spreadsheet")]
    [InlineData("kvn")]
    [InlineData("kvn without a header")]
    public void Elements_are_the_same_in_every_form(string form)
    {
        string json = Repository.TestData("planning/example-omm.json");
        JsonObject fields = JsonNode.Parse(File.ReadAllText(json))[0].AsObject();
        string table = $"{string.Join(',', fields.Select(field => field.Key))}\r\n"
            + string.Join(',', fields.Select(field => field.Value.ToString()));
        string keywords = string.Concat(fields.Select(field => $"{field.Key} = {field.Value}\n"));
        string path = folder.Write("elements.txt", form switch
        {
            "csv" => table,
            "spreadsheet" => table.Replace(',', ';').Replace(".000000", "").Replace('.', ','),
            "kvn without a header" => keywords.Replace("EXAMPLE-1", "OTHER") + keywords,
            _ => "CCSDS_OMM_VERS = 2.0\nORIGINATOR =\nREF_FRAME = TEME\n" + keywords.Replace("15.19", "15.19 [rev/day]"),
        });
        Assert.Equal(TleFile.Read(json).Elements, TleFile.Read(path, "EXAMPLE-1").Elements);
        Assert.Equal(path, TelemetryFile.Read([path], new TelemetryFormat()).TleFile);
    }

    [Theory]
    [InlineData("10:00:00", "10:25:00")]
    [InlineData("10:35:00", "11:00:00")]
    [InlineData("10:26:00", "10:27:00")]
    public void A_pass_that_the_search_cuts_is_listed_whole(string from, string until)
    {
        static Instant At(string time) => Instant.Parse($"2024-06-14T{time}Z");

        // The times are python-sgp4's.
        Pass pass = Assert.Single(Passes.Find(ExamplePass.Options.Orbit, ExamplePass.Target, At(from), At(until)));
        Assert.Equal(0, pass.Rise - At("10:24:09.084"), 0.005);
        Assert.Equal(0, pass.Set - At("10:35:46.880"), 0.005);
    }

    [Theory]
    [InlineData("--array=0-3%2 --dependency=afterok:7")]
    [InlineData("-a 0-3 -dafterok:7")]
    [InlineData("--arr 0-3 --dep afterok:7")]
    public void The_report_job_gets_neither_the_users_array_nor_their_dependency(string given)
    {
        string[] words = ["--account=sea", .. given.Split(' '), "-A", "sea", "--deadline=now"];
        Assert.Equal(["--account=sea", "-A", "sea", "--deadline=now"], SbatchOptions.ForReport(words));
        Assert.Equal("0-3", SbatchOptions.ArrayIndices(words));
    }

    [Fact]
    public void The_job_script_names_the_dotnet_that_runs_now()
    {
        string script = new SlurmBatch(["pushbroom"], [], "out").ProcessScript(["in"], 1);
        string root = script.Split('\n')
            .Single(line => line.StartsWith("export DOTNET_ROOT=", StringComparison.Ordinal)).Split('\'')[1];
        Assert.True(Directory.Exists(Path.Combine(root, "host", "fxr")), root);
    }

    private TelemetryRows Read(params string[] messages) => TelemetryFile.Read(
        [.. messages.Select((text, index) => folder.Write($"{index}.aem", text))], new TelemetryFormat());
}
