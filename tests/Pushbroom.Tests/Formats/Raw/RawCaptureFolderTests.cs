using Pushbroom.Cubes;
using Pushbroom.Formats;

namespace Pushbroom.Tests.Formats;

public sealed class RawCaptureFolderTests : IDisposable
{
    internal const string Config =
        "flags = 0x00000200\nframe_count = 3\nexposure = 30.0\nfps = 20\nrow_count = 5\ncolumn_count = 99\nsample_divisor = 1\n"
        + "bin_factor = 9\naoi_x = 428\naoi_y = 266\n";

    internal const string Stamps =
        "Services system time timestamps\nCapture start: 1749999999.9\n\nFrames:\n"
        + "   0, 1750000000.00\n   1, 1750000000.05\n   2, 1750000000.10\n";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("pass", "", "HYPSO-1", "assumed to be HYPSO-1's")]
    [InlineData("pass_HYPSO-2", "", "HYPSO-2", "from its folder's name")]
    [InlineData("pass", "satellite = HYPSO-2", "HYPSO-2", "")]
    public void Opens_with_rising_bands_a_clock_and_its_satellite(string name, string extra, string satellite, string warning)
    {
        string binary = Write(name, Config + extra);
        foreach (string path in new[] { folder[name], binary })
        {
            Assert.True(RawCaptureFolder.IsCapture(path));
            using Cube cube = CubeFile.Open(path);
            Assert.Equal(EnviSample.Value(2, 3, 10), cube.ToArray()[2, 3, 0]);
            Assert.Equal(1750000000.05 - 0.015, cube.Info.Clock.TimeAt(1).UnixSeconds, 1e-6);
            Assert.Equal(satellite, cube.Info.Capture.Instrument);
            Assert.Contains(warning, string.Concat(cube.Info.Warnings));
            Assert.Equal(new long[] { 266 }, cube.Info.Metadata.Find("metadata/capture_config").Attributes["aoi_y"]);
        }

        Assert.False(RawCaptureFolder.IsCapture(folder.Root));
    }

    [Fact]
    public void Says_what_is_wrong_with_a_download()
    {
        string Refusal() => Assert.Throws<BadFileException>(() => CubeFile.Open(folder["pass"])).Message;
        string binary = Write("pass", Config);
        File.WriteAllBytes(binary, new byte[100]);
        Assert.Contains("it has 100 bytes", Refusal());
        File.Move(binary, binary + ".cmpr");
        Assert.Contains("CCSDS-123", Refusal());
        File.Delete(binary + ".cmpr");
        Assert.True(RawCaptureFolder.IsCapture(folder["pass"]));
        Assert.Contains("no .bip", Refusal());
    }

    [Theory]
    [InlineData("timestamps_services.txt", 1659119863.974943716, 0.003)]
    [InlineData("timestamps.txt", 1659119863.974943716, 0.02)]
    public void Reads_the_sidecars_of_a_real_capture(string stamps, double lastStampS, double toleranceS)
    {
        foreach (string name in new[] { "capture_config.ini", stamps })
        {
            folder.Write($"x-hsi0/{name}", File.ReadAllBytes(Repository.SharedData($"hypso-raw/{name}")));
        }

        using (FileStream binary = File.Create(folder["z.bip"]))
        {
            binary.SetLength(956L * 684 * 120 * 2);
        }

        using Cube cube = CubeFile.Open(folder.Root);
        Assert.Equal(new CubeShape(956, 684, 120), cube.Info.Shape);
        Assert.Equal(lastStampS - 0.015, cube.Info.Clock.TimeAt(955).UnixSeconds, toleranceS);
    }

    private string Write(string name, string config)
    {
        folder.Write($"{name}/capture-hsi0/capture_config.ini", config);
        folder.Write($"{name}/capture-hsi0/timestamps_services.txt", Stamps);
        return folder.Write($"{name}/z.bip", EnviSample.Binary());
    }
}
