using System.Text.Json.Nodes;

namespace Pushbroom.Tests.Cli;

public sealed class SharpnessCommandTests : IDisposable
{
    // Made with a blur of 520 x 142 m on pixels of 117 x 60 m.
    private static readonly string Corner = Repository.TestData("analysis/corner.hdr");
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_known_blur_is_measured_and_then_restored_along_track_only()
    {
        JsonNode before = CommandLine.Json("sharpness", Corner, "--pixel-size", "117,60", "-o", folder.Root);
        JsonNode restored = CommandLine.Json(
            "restore", Corner, "--psf", "520", "--to", "400", "--line-spacing", "117", "-o", folder.Root);
        JsonNode after = CommandLine.Json(
            "sharpness", folder["corner-restored.nc"], "--line-spacing", "117", "--sample-spacing", "60", "--bands", "all");

        Assert.Equal(520, (double)before["along"]["fwhm_m"], 10.0);
        Assert.Equal(142, (double)before["across"]["fwhm_m"], 3.0);
        Assert.Equal(400, (double)after["along"]["fwhm_m"], 12.0);
        Assert.Equal(142, (double)after["across"]["fwhm_m"], 4.0);
        double measuredGain = (double)before["along"]["contrast_to_noise"] / (double)after["along"]["contrast_to_noise"];
        Assert.InRange(measuredGain / (double)restored["noise_gain"], 0.9, 1.5);
        Assert.Contains("Modulation transfer function", File.ReadAllText(folder["sharpness.html"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, "no usable edge", "sharpness", "--region", "0:20,0:20")]
    [InlineData(1, "does not lie in the cube", "sharpness", "--region", "0:200,0:20")]
    [InlineData(1, "no band 1", "sharpness", "--band", "1")]
    [InlineData(2, "Give both", "sharpness", "--line-spacing", "117")]
    [InlineData(2, "only sharpens", "restore", "--psf", "350", "--to", "520")]
    [InlineData(1, "--line-spacing", "restore", "--psf", "520", "--to", "350")]
    public void What_cannot_be_done_is_named(int exitCode, string cause, params string[] arguments)
    {
        CommandLine run = CommandLine.Run([.. arguments, Corner, "-o", folder.Root]);

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }
}
