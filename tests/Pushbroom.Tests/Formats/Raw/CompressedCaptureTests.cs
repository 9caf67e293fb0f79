using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Tests.Formats.Ccsds123;

namespace Pushbroom.Tests.Formats;

public sealed class CompressedCaptureTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly Downlink downlink = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true, 1)]
    [InlineData(true, 4)]
    [InlineData(false, 1)]
    [InlineData(false, 2)]
    [InlineData(false, 4)]
    [InlineData(false, 8)]
    public void Opens_with_or_without_a_header_in_either_byte_order_and_says_what_it_assumed(bool hasHeader, int swappedBytes)
    {
        byte[] bytes = new Downlink(usual => usual with { B = 8 }).Encoder.Stream(hasHeader);
        string stream = Downlink.Write(folder, "pass", [.. bytes.Chunk(swappedBytes).SelectMany(Enumerable.Reverse)]);
        foreach (string path in new[] { folder["pass"], stream })
        {
            using Cube cube = CubeFile.Open(path);
            downlink.AssertIsIn(cube);
            string warnings = string.Concat(cube.Info.Warnings);
            Assert.Equal(!hasHeader, warnings.Contains("NTNU's core: order=bip,D=16,P=3", StringComparison.Ordinal));
            Assert.Equal(swappedBytes > 1, warnings.Contains($"little-endian words of {swappedBytes}", StringComparison.Ordinal));
            Assert.Equal("pass", InputName.Of(path));
        }
    }

    [Theory]
    [InlineData("Umax=9,gamma_star=5", "does not end where")]
    [InlineData("order=bil", "does not end where")]
    [InlineData("P=1", "counts that no sensor would")]
    [InlineData("mode=reduced,sums=wide-column", "counts that no sensor would")]
    [InlineData("Omega=13", "counts that no sensor would")]
    public void A_wrong_guess_is_refused_and_the_users_parameters_are_taken(string given, string cause)
    {
        var other = new Downlink(usual => given[..2] switch
        {
            "Um" => usual with { Umax = 9, GammaStar = 5 },
            "or" => usual with { M = 1 },
            "P=" => usual with { P = 1 },
            "mo" => usual with { IsReduced = true, IsColumn = true },
            _ => usual with { Omega = 13 },
        });
        Downlink.Write(folder, "pass", other.Encoder.Stream(hasHeader: false));
        Assert.Contains(cause, Refusal());
        using Cube cube = CubeFile.Open(folder["pass"], new InputOptions { CcsdsParameters = given });
        other.AssertIsIn(cube);
    }

    [Theory]
    [InlineData("Omega=18")]
    [InlineData("vmax=4")]
    [InlineData("P=4")]
    public void A_predictor_that_is_nearly_right_is_found_out(string given)
    {
        var usual = new Compression(30, 40, 24);
        Compression used = given[0] switch
        {
            'O' => usual with { Omega = 18 },
            'v' => usual with { Vmax = 4 },
            _ => usual with { P = 4 },
        };
        byte[] stream = new StandardEncoder(used, usual.Scene(new Random(3))).Stream(hasHeader: false);
        string path = folder.Write("bare.cmpr", stream);
        string Warnings(string parameters)
        {
            var options = new InputOptions { CcsdsParameters = $"lines=30,samples=40,bands=24,{parameters}" };
            using Cube cube = CubeFile.Open(path, options);
            return string.Concat(cube.Info.Warnings);
        }

        Assert.Contains("likely wrong", Warnings("ntnu"));
        Assert.DoesNotMatch("likely wrong|too small", Warnings(given));
    }

    [Fact]
    public void A_bare_stream_without_a_header_takes_its_size_from_the_user()
    {
        string stream = folder.Write("bare.cmpr", downlink.Encoder.Stream(hasHeader: false));
        Assert.Contains("--ccsds", CommandLine.Run("info", stream).Error);
        Assert.Equal(24, (int)CommandLine.Json("info", stream, "--ccsds", "lines=30, samples=24, bands=11")["samples"]);
        Assert.Equal(2, CommandLine.Run("info", stream, "--ccsds", "P=16").ExitCode);
        Assert.Equal(2, CommandLine.Run("info", stream, "--ccsds", "colour=red").ExitCode);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(true, true)]
    [InlineData(false, false)]
    public void A_cut_stream_tells_its_whole_lines_and_can_keep_them(bool hasHeader, bool isPaddedWithZeros)
    {
        byte[] bytes = downlink.Encoder.Stream(hasHeader);
        int cut = (int)(downlink.Encoder.LineEnds[16] / 8) + 20;
        File.WriteAllBytes(Downlink.Write(folder, "pass", bytes),
            [.. bytes[..cut], .. new byte[isPaddedWithZeros ? bytes.Length - cut : 0]]);
        CommandLine refused = CommandLine.Run("process", folder["pass"], "-o", folder["out"]);
        Assert.Equal(1, refused.ExitCode);
        Assert.Matches("compressed_cube.bip.cmpr: .*17 of its 30 lines are whole.*--keep-whole-lines", refused.Error);

        string[] vouching = hasHeader ? [] : ["--ccsds", "ntnu"];
        Assert.Equal(
            0, CommandLine.Run(["process", folder["pass"], "-o", folder["out"], "--keep-whole-lines", .. vouching]).ExitCode);
        using Cube product = CubeFile.Open(folder["out/pass-l1a.nc"]);
        downlink.AssertIsIn(product, lines: 17);
        Assert.Equal(new long[] { 17 }, product.Info.Metadata.Find("metadata/capture_config").Attributes["frame_count"]);
    }

    [Fact]
    public void Every_flipped_bit_is_refused_with_the_MD5_and_a_longer_stream_without_it()
    {
        byte[] bytes = downlink.Encoder.Stream();
        string stream = Downlink.Write(folder, "pass", bytes);
        for (int bit = 0; bit < 8 * bytes.Length; bit += bit < 160 ? 1 : 499)
        {
            File.WriteAllBytes(
                stream, [.. bytes[..(bit / 8)], (byte)(bytes[bit / 8] ^ (1 << (bit % 8))), .. bytes[(bit / 8 + 1)..]]);
            Assert.Matches("compressed_cube.bip.cmpr: it is (cut short or )?damaged", Refusal());
        }

        File.Delete(folder["pass/hsi0/compressed_cube_md5sum.txt"]);
        File.WriteAllBytes(stream, [.. bytes, 1]);
        Assert.Contains("its cube ends at byte", Refusal());
        File.WriteAllBytes(stream, [.. bytes[..900], .. new byte[20], .. bytes[920..]]);
        Assert.Contains("a code that no CCSDS-123 encoder writes", Refusal());
    }

    [Fact]
    public void A_header_that_contradicts_the_settings_is_named()
    {
        Downlink.Write(folder, "pass", downlink.Encoder.Stream());
        folder.Write("pass/hsi0/capture_config.ini", RawCaptureFolderTests.Config);
        Assert.Contains("header gives 30 x 24 x 11 values, where capture_config.ini gives 3 x 5 x 11", Refusal());
    }

    private string Refusal() => Assert.Throws<BadFileException>(() => CubeFile.Open(folder["pass"])).Message;
}
