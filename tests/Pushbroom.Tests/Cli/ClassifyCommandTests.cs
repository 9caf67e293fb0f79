using System.Text.Json.Nodes;
using Pushbroom.Analysis;
using Pushbroom.Formats;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Pushbroom.Tests.Cli;

public sealed class ClassifyCommandTests : IDisposable
{
    private static readonly string Shore = Repository.TestData("analysis/shore.hdr");
    private static readonly string Labels = Repository.TestData("analysis/shore-labels.hdr");
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Names_and_colours_travel_from_the_labels_to_the_map_the_picture_and_the_packed_file()
    {
        JsonNode training = CommandLine.Json(
            "classify", "train", Shore, "--labels", Labels, "-o", folder["model.json"], "--max-bands", "4");
        CommandLine.Json(
            "classify", "apply", Shore, "--model", folder["model.json"], "-o", folder["map.hdr"], "--packed", folder["map.bin"]);
        CommandLine.Json("classify", "show", folder["map.bin"], "--samples", "48", "-o", folder["packed.png"]);
        CommandLine.Json("classify", "convert", folder["map.bin"], folder["again.hdr"], "--samples", "48", "--from-one");

        Assert.InRange((double)training["held_out_accuracy"], 0.98, 1);
        Assert.Equal((4, 4), (training["used_bands"].AsArray().Count, training["confusion_matrix"].AsArray().Count));
        ClassMap map = ClassMapFile.Read(folder["map.hdr"]);
        Assert.Equal((1, 2, 3, 4), (map[0, 0], map[0, 19], map[35, 47], map[9, 33]));
        Assert.Equal(["Unclassified", "water", "sand", "light forest", "thick cloud"], map.Classes.Select(entry => entry.Name));
        Assert.Contains("file type = ENVI Classification", File.ReadAllLines(folder["map.hdr"]));
        using var picture = Image.Load<Rgba32>(folder["map.png"]);
        Assert.Equal((480, 360), (picture.Width, picture.Height));
        Assert.Equal((new Rgba32(30, 80, 160), new Rgba32(90, 170, 80)), (picture[0, 0], picture[479, 359]));
        using var packed = Image.Load<Rgba32>(folder["packed.png"]);
        Assert.Equal(new Rgba32(255, 255, 255), packed[330, 90]);
        ClassMap again = ClassMapFile.Read(folder["again.hdr"]);
        Assert.Equal((1, 8, 3, 9), (again[0, 0], again[0, 19], again[35, 47], again[9, 33]));
    }

    [Fact]
    public void What_does_not_fit_gets_one_line_and_leaves_no_file()
    {
        string corner = Repository.TestData("analysis/corner.hdr"), model = Repository.TestData("formats/v1/classifier.json");

        AssertFails(1, "wrong size", "train", corner, "--labels", Labels, "-o", folder["model.json"]);
        AssertFails(1, "20 bands, but labels have one", "train", Shore, "--labels", Shore, "-o", folder["model.json"]);
        AssertFails(1, "trained on 3", "apply", Shore, "--model", model, "-o", folder["map.hdr"]);
        AssertFails(2, ".hdr", "apply", Shore, "--model", model, "-o", folder["map.jpg"]);
        AssertFails(1, "gdal_translate", "train", Shore, "--labels", folder.Write("painted.png", "x"), "-o", folder["m.json"]);
        AssertFails(1, "--from-one", "train", Shore, "--labels", folder.Write("onboard.bin", "x"), "-o", folder["m.json"]);
        Array.ForEach(["painted.png", "onboard.bin"], name => File.Delete(folder[name]));
        AssertFails(1, "not a packed", "show", model, "-o", folder["map.png"]);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    private static void AssertFails(int exitCode, string cause, params string[] arguments)
    {
        CommandLine run = CommandLine.Run(["classify", .. arguments]);
        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(cause, Assert.Single(run.Error.Trim().Split('\n')), StringComparison.Ordinal);
    }
}
