using System.Numerics.Tensors;
using System.Text.Json.Nodes;
using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Stages;
using static Pushbroom.Batch.CaptureStatus;

namespace Pushbroom.Tests.Batch;

public sealed class ResumeTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_rerun_does_only_what_is_missing_damaged_or_changed()
    {
        Array.ForEach(["a", "b", "c", "d", "e", "f"], name => lab.Capture($"in/{name}-l1b.nc"));
        Assert.Equal(6, lab.Process().Count(Processed));
        lab.Capture("in/a-l1b.nc", offset: 5);
        File.Delete(lab["out/b-rgb.png"]);
        File.WriteAllBytes(lab["out/c-l1c.nc"], [1, 2, 3]);
        File.WriteAllText(lab["out/d-summary.json"], "{\"format\": ");
        File.Delete(lab["out/e-summary.json"]);

        Assert.Equal([Processed, Processed, Processed, Processed, Processed, UpToDate], Statuses(lab.Process()));
        Assert.Equal(5, Lab.FirstValue(lab["out/a-l1c.nc"]));
        Assert.Equal(6, lab.Process().Count(UpToDate));
        Assert.Equal(6, lab.Process(batch: new BatchOptions { RedoesAll = true }).Count(Processed));
    }

    [Fact]
    public void Products_of_another_release_are_made_again()
    {
        lab.Capture("in/a.nc");
        lab.Capture("in/b.nc");
        lab.Process();
        JsonNode summary = lab.Summary("a");
        summary["software"] = "Pushbroom 0.0.9";
        File.WriteAllText(lab["out/a-summary.json"], summary.ToJsonString());
        Assert.Equal([Processed, UpToDate], Statuses(lab.Process()));
        Assert.Equal([UpToDate, UpToDate], Statuses(lab.Process()));
    }

    [Fact]
    public void Other_options_redo_the_work_and_remove_the_earlier_level()
    {
        lab.Capture("in/a.nc");
        lab.Process();
        Assert.Equal([Processed], Statuses(lab.Process(new ProcessOptions { Stages = [new Reflectance()] })));
        Assert.Equal(["a-l1d.nc"], lab.Outputs("*.nc"));
    }

    [Fact]
    public void A_changed_or_newer_calibration_redoes_the_captures_that_use_it()
    {
        string Matrix(string name, int value) => lab.Folder.Write(
            $"calibration/radiometric_calibration_matrix_{name}.csv",
            string.Concat(Enumerable.Repeat(string.Join(',', Enumerable.Repeat(value, 120)) + "\n", 684)));
        CaptureStatus[] Run() =>
            Statuses(lab.Process(new ProcessOptions { Calibration = new CalibrationFolder(lab["calibration"]) }));

        lab.Folder.Write("in/raw/capture-hsi0/capture_config.ini", Formats.RawCaptureFolderTests.Config);
        lab.Folder.Write("in/raw/z.bip", Formats.EnviSample.Binary());
        lab.Capture("in/z-radiance.nc");
        Matrix("HYPSO-1_nominal_v1", 1);
        Assert.Equal([Processed, Processed], Run());
        float first = Lab.FirstValue(lab["out/raw-l1b.nc"]);
        Matrix("HYPSO-2_nominal_v1", 7);
        Assert.Equal([UpToDate, UpToDate], Run());
        Matrix("HYPSO-1_nominal_v1", 10);
        Assert.Equal([Processed, UpToDate], Run());
        Matrix("HYPSO-1_nominal_v2", 2);
        Assert.Equal([Processed, UpToDate], Run());
        Assert.Equal(2, Lab.FirstValue(lab["out/raw-l1b.nc"]) / first, 1e-5);
    }

    [Fact]
    public void Every_option_is_in_the_record()
    {
        var plain = new ProcessOptions { Calibration = new CalibrationFolder("one") };
        object Other(Type type, object value) => (Nullable.GetUnderlyingType(type) ?? type) switch
        {
            var kind when kind == typeof(bool) => !(bool)value,
            var kind when kind == typeof(string) => "x",
            var kind when kind == typeof(double) => 0.5,
            var kind when kind == typeof(Region) => new Region(0, 1, 0, 1),
            var kind when kind == typeof(CalibrationFolder) => new CalibrationFolder("two"),
            var kind when kind == typeof(IReadOnlyList<string>) => new[] { "x" },
            var kind when kind == typeof(IReadOnlyList<double>) => new[] { 1.0, 2, 3 },
            var kind when kind == typeof(IReadOnlyList<IStage>) => new[] { new Bin(2) },
            var kind when kind == typeof(InputOptions) => new InputOptions { Variable = "x" },
            var kind when kind == typeof(TelemetryFormat) => new TelemetryFormat { Units = LengthUnit.Km },
            var kind when kind == typeof(NetCdfLayout) => NetCdfLayout.Flat,
            var kind when kind == typeof(GroundArea) => new GroundArea("bay", [new(0, 0), new(0, 1), new(1, 1)]),
            var kind => Activator.CreateInstance(kind),
        };

        void Check<T>(Func<ProcessOptions, T> part) => Assert.All(typeof(T).GetProperties(), property =>
        {
            ProcessOptions changed = plain with { Input = new InputOptions() };
            property.SetValue(part(changed), Other(property.PropertyType, property.GetValue(part(changed))));
            Assert.NotEqual(OptionsRecord.Of(plain).ToJsonString(), OptionsRecord.Of(changed).ToJsonString());
        });

        Check(options => options);
        Check(options => options.Input);
    }

    [Fact]
    public void Cancelling_keeps_the_earlier_product_and_a_rerun_finishes()
    {
        lab.Capture("in/a.nc");
        lab.Process();
        using var stop = new CancellationTokenSource();
        var options = new ProcessOptions { Stages = [new Doubling(stop.Cancel)] };
        Assert.Throws<OperationCanceledException>(
            () => BatchProcessor.Process([lab["in"]], lab.Output, options, null, stop.Token));
        Assert.Empty(lab.Outputs("*.partial"));
        Assert.Contains("not finished", File.ReadAllText(lab["out/captures.csv"]));

        Assert.Equal([UpToDate], Statuses(lab.Process()));
        Assert.DoesNotContain("failed", File.ReadAllText(lab["out/captures.csv"]));
    }

    [Fact]
    public void A_failure_between_products_leaves_no_summary_to_vouch_for_them()
    {
        lab.Capture("in/a.nc", offset: 3);
        lab.Process();
        File.Delete(lab["out/a-rgb.png"]);
        Directory.CreateDirectory(lab["out/a-rgb.png"]);
        Assert.Contains("cannot be written", lab.Process(new ProcessOptions { Stages = [new Reflectance()] }).Captures[0].Error);
        Assert.Empty(lab.Outputs("*-summary.json"));

        Directory.Delete(lab["out/a-rgb.png"]);
        Assert.Equal([Processed], Statuses(lab.Process()));
        Assert.Equal(["a-l1c.nc"], lab.Outputs("*.nc"));
    }

    [Fact]
    public void Only_abandoned_temporary_files_are_removed()
    {
        lab.Capture("in/a.nc");
        lab.Folder.Write("out/.abcdefgh.ijk.partial", "killed");
        lab.Folder.Write("out/download.partial", "the user's");
        using var live = new OutputFile(lab["out/other.tif"]);
        lab.Process();
        Assert.Equal([Path.GetFileName(live.TemporaryPath), "download.partial"], lab.Outputs("*.partial"));
    }

    [Fact]
    public async Task Two_runs_on_one_folder_share_the_work()
    {
        Array.ForEach(["a", "b", "c", "d"], name => lab.Capture($"in/{name}.nc", offset: 1));
        var options = new ProcessOptions { Stages = [new Doubling(() => Thread.Sleep(30))] };
        BatchResult[] runs = await Task.WhenAll(Enumerable.Range(0, 2).Select(
            _ => Task.Factory.StartNew(() => lab.Process(options), TaskCreationOptions.LongRunning)));
        Assert.Equal((4, 4), (runs.Sum(run => run.Count(Processed)), runs.Sum(run => run.Count(UpToDate))));
        Assert.All(lab.Outputs("*.nc"), product => Assert.Equal(2, Lab.FirstValue(lab[$"out/{product}"])));
        Assert.Equal(5, File.ReadAllLines(lab["out/captures.csv"]).Length);
    }

    [Fact]
    public void A_summary_of_a_newer_format_is_refused_and_kept()
    {
        lab.Capture("in/a.nc");
        lab.Process();
        string newer = File.ReadAllText(lab["out/a-summary.json"]).Replace("\"format_version\": 1", "\"format_version\": 2");
        lab.Folder.Write("out/a-summary.json", newer);
        Assert.Contains("format version 2", lab.Process().Captures[0].Error);
        Assert.Equal(newer, File.ReadAllText(lab["out/a-summary.json"]));
    }

    [Fact]
    public void An_edited_summary_cannot_have_other_files_removed()
    {
        lab.Capture("in/a.nc");
        lab.Process();
        string summary = File.ReadAllText(lab["out/a-summary.json"]);
        lab.Folder.Write("out/a-summary.json", summary.Replace("a-rgb.png", "../notes.txt"));
        lab.Folder.Write("notes.txt", "mine");
        Assert.Equal([Processed], Statuses(lab.Process()));
        Assert.True(File.Exists(lab["notes.txt"]));
    }

    private static CaptureStatus[] Statuses(BatchResult result) => [.. result.Captures.Select(capture => capture.Status)];

    private sealed class Doubling(Action onApply) : IStage
    {
        public string Description => "double";

        public Cube Apply(Cube input)
        {
            onApply();
            return DerivedCube.InPlace(
                this, input, input.Info, block => TensorPrimitives.Multiply(block.Values, 2, block.Values));
        }
    }
}
