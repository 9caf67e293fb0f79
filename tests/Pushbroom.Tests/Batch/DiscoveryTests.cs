using Pushbroom.Batch;
using Pushbroom.Tests.Formats;

namespace Pushbroom.Tests.Batch;

public sealed class DiscoveryTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("erie_2023-08-20_1538Z-l1a.nc", "erie_2023-08-20_1538Z")]
    [InlineData("Frøya_L1B.NC", "Frøya")]
    [InlineData("l1a.nc", "l1a")]
    [InlineData("scene.v2.img.hdr", "scene.v2")]
    [InlineData(".hidden\nname.nc", "hidden_name")]
    public void A_name_loses_its_ending_and_level(string file, string name) => Assert.Equal(name, new Capture(lab[file]).Name);

    [Fact]
    public void A_folder_gives_its_captures_and_nothing_else()
    {
        string[] files =
        [
            "a-l1a.nc", "._a-l1a.nc", "notes.txt", "deep/er/b.h5", "c_rdn.hdr", "c_rdn", "c_loc.hdr", "c_loc",
            "c_obs.hdr", "c_obs",
            "d.hdr", "d.bip", "d_loc.hdr", "d_loc.img", "e.bip.cmpr", "raw/z.bip", "raw/x-hsi0/capture_config.ini", ".trash/f.nc",
            "out/g.nc",
        ];
        Array.ForEach(files, file => lab.Folder.Write($"in/{file}", ""));
        Directory.CreateSymbolicLink(lab["in/deep/loop"], lab["in"]);
        List<Capture> found = Discovery.Find([lab["in"], lab["in/d.bip"], lab["in/deep/../a-l1a.nc"]], lab["in/out"]);
        Assert.Equal(["a", "c_rdn", "d", "b", "e.bip", "raw"], found.Select(capture => capture.Name));
        Assert.Equal("raw", new Capture(lab["in/raw/z.bip"]).Name);
    }

    [Fact]
    public void Products_are_inputs_only_in_a_folder_that_holds_nothing_else()
    {
        lab.Capture("in/a.nc");
        Assert.Equal(1, BatchProcessor.Process([lab["in"]], lab["in"]).Count(CaptureStatus.Processed));
        Assert.Equal(CaptureStatus.UpToDate, Assert.Single(BatchProcessor.Process([lab["in"]], lab["in"]).Captures).Status);
        Assert.Equal(lab["in/a.nc"], Assert.Single(lab.Process().Captures).Input);
        Assert.Equal(lab["out/a-l1c.nc"], Assert.Single(Discovery.Find([lab.Output], lab["again"])).Path);
    }

    [Fact]
    public void Inputs_of_one_name_stay_apart_in_shards_and_reruns()
    {
        Array.ForEach([0, 1, 2], month => lab.Capture($"in/{month}/pass.nc", offset: month));
        CaptureResult[] shards =
            [.. Enumerable.Range(0, 4).SelectMany(index => lab.Process(batch: new() { Shard = new Shard(index, 4) }).Captures)];
        Assert.Equal([0, 1, 2], shards.Select(capture => Lab.FirstValue(capture.Files[0])));

        CaptureResult alone = BatchProcessor.Process([lab["in/1/pass.nc"]], lab.Output).Captures[0];
        Assert.Equal((shards[1].Name, CaptureStatus.UpToDate), (alone.Name, alone.Status));
        Assert.Equal(3, lab.Outputs("*.nc").Length);
    }

    [Fact]
    public void A_name_stays_with_its_first_input_even_when_that_is_moved_or_removed()
    {
        lab.Capture("in/may/pass.nc", offset: 5);
        lab.Process();
        Directory.Move(lab["in/may"], lab["in/spring"]);
        lab.Capture("in/june/pass.nc", offset: 6);
        Assert.Equal("pass", lab.Process().Captures[1].Name);

        Directory.Delete(lab["in"], recursive: true);
        lab.Capture("in/july/pass.nc", offset: 7);
        lab.Process();
        Assert.Equal(5, Lab.FirstValue(lab["out/pass-l1c.nc"]));
        Assert.Equal(3, lab.Outputs("*.nc").Length);
    }

    [Fact]
    public void Neither_an_input_nor_a_foreign_cube_is_overwritten()
    {
        string theirs = lab.Capture("out/a-l1c.nc", offset: 9);
        lab.Capture("in/a.nc");
        Assert.Contains("not from an earlier run", lab.Process().Captures[0].Error);
        Assert.Contains("inputs are never overwritten", BatchProcessor.Process([theirs], lab.Output).Captures[0].Error);
        Assert.Equal(9, Lab.FirstValue(theirs));
    }

    [Fact]
    public void A_failure_leaves_the_report_once_its_input_is_mended_or_removed()
    {
        lab.Folder.Write("in/a.nc", "");
        lab.Folder.Write("in/b.hdr", EnviSample.Header());
        Assert.Equal(2, lab.Process().Count(CaptureStatus.Failed));
        File.Delete(lab["in/a.nc"]);
        lab.Folder.Write("in/b.img", EnviSample.Binary());
        lab.Process();
        Assert.StartsWith("b,warning,", Assert.Single(File.ReadAllLines(lab["out/captures.csv"])[1..]));
    }
}
