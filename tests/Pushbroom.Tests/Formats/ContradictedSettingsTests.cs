using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Formats;

/// <summary>Captures of 6 lines, 8 samples and 10 bands from sensor row 600, which another program has cut.</summary>
public sealed class ContradictedSettingsTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly TestPass pass = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(6, 5, 10, "row_count")]
    [InlineData(6, 4, 10, "sample_div")]
    [InlineData(4, 8, 10, "frame_count")]
    public void A_cut_cube_gets_no_false_place_and_nor_does_its_copy(int lines, int samples, int bands, string setting)
    {
        using Cube cube = Open(new CubeShape(lines, samples, bands));
        Assert.Null(cube.Info.Geolocation);
        Assert.Contains(cube.Info.Warnings, warning => warning.Contains(setting));
        CubeFile.Write(cube, folder["copy.nc"]);
        using Cube copy = CubeFile.Open(folder["copy.nc"]);
        Assert.Null(copy.Info.Geolocation);
    }

    [Fact]
    public void A_cube_cut_in_bands_gets_no_wavelengths_and_no_radiance()
    {
        using Cube cube = Open(new CubeShape(6, 8, 7));
        Assert.Null(cube.Info.WavelengthsNm);
        Assert.NotNull(cube.Info.Geolocation);
        var calibration = new CalibrationSet(8, 7, [.. Enumerable.Repeat(1.0, 56)]);
        BadFileException error = Assert.Throws<BadFileException>(() => cube.Then(new Calibrate(calibration)));
        Assert.Contains("column_count = 90", error.Message);
    }

    [Fact]
    public void Its_own_wavelengths_tell_which_bands_are_left()
    {
        // NTNU's polynomial for HYPSO-1.
        double[] centresNm = [.. Enumerable.Range(3, 7).Select(b => 387.847497 + 3.55717882 * b - 0.000609676555 * b * b)];
        using Cube cube = Open(new CubeShape(6, 8, 7), root => root.Attributes["wavelengths"] = centresNm);
        Assert.Equal(428 + 3 * 9, cube.Info.Capture.Trusted("").FirstColumn);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_stored_text_settles_sample_div(bool hasStaleAttribute)
    {
        using Cube cube = Open(new CubeShape(6, 4, 10), root =>
        {
            MetadataGroup config = root.Find("metadata/capture_config");
            config.Variables["file"] = new MetadataVariable([], () => (string[])["row_count = 8\nsample_divisor = 2\n"]);
            config.Attributes.Remove(hasStaleAttribute ? "" : "sample_div");
        });
        using Cube whole = Open(new CubeShape(6, 8, 10));
        Assert.True((cube.Info.Geolocation.PixelToEarth(2, 3) - whole.Info.Geolocation.PixelToEarth(2, 6))?.Length < 0.01);
    }

    [Theory]
    [InlineData(600, false)]
    [InlineData(603, true)]
    public void A_lowered_count_places_the_cube_only_with_a_new_start(int firstRow, bool isPlaced)
    {
        using Cube cube = Open(new CubeShape(6, 5, 10), root =>
        {
            MetadataGroup config = root.Find("metadata/capture_config");
            config.Variables["file"] = new MetadataVariable([], () => (string[])["row_count = 8\naoi_y = 600\n"]);
            (config.Attributes["row_count"], config.Attributes["aoi_y"]) = ((int[])[5], (int[])[firstRow]);
        });
        using Cube whole = Open(new CubeShape(6, 8, 10));
        double? missM = (cube.Info.Geolocation?.PixelToEarth(2, 1) - whole.Info.Geolocation.PixelToEarth(2, 4))?.Length;
        Assert.True(isPlaced ? missM < 0.01 : missM is null);
        Assert.Equal(!isPlaced, cube.Info.Warnings.Any(warning => warning.Contains("not known which part")));
    }

    [Fact]
    public void An_edited_products_own_places_beat_a_record_that_no_longer_fits()
    {
        string path = folder["product.nc"];
        using Cube capture = Open(new CubeShape(6, 8, 10));
        CubeFile.Write(capture, path, new NetCdfOptions { Compresses = false });

        // An edit cuts the checksums off. This one parts record and layers by a second of flight.
        byte[] bytes = File.ReadAllBytes(path);
        bytes = bytes[..bytes.AsSpan().IndexOf("PBSUMS"u8)];
        foreach (double time in capture.Info.Clock.UnixSeconds.ToArray())
        {
            while (bytes.AsSpan().IndexOf(BitConverter.GetBytes(time)) is >= 0 and int at)
            {
                BitConverter.GetBytes(time + 1).CopyTo(bytes, at);
            }
        }

        File.WriteAllBytes(path, bytes);
        using Cube edited = CubeFile.Open(path);
        Assert.Contains(edited.Info.TypedWarnings, warning => warning.Kind == "places-edited");
        Assert.True((edited.Info.Geolocation.PixelToEarth(2, 3) - capture.Info.Geolocation.PixelToEarth(2, 3))?.Length < 2);
    }

    [Fact]
    public void An_exposure_in_another_unit_is_named()
    {
        using Cube cube = Open(
            new CubeShape(6, 8, 10), root => root.Find("metadata/capture_config").Attributes["exposure"] = (double[])[30000]);
        Assert.Contains("exposure = 30000", Assert.Throws<BadFileException>(() => cube.Info.Capture.Trusted("")).Message);
    }

    [Theory]
    [InlineData("convert", "x.tif")]
    [InlineData("mosaic", "x.tif")]
    [InlineData("quicklook", "x.png")]
    public void Counts_are_not_written_uncalibrated_without_a_word(string command, string output)
    {
        using Cube cube = Open(new CubeShape(6, 8, 10));
        Assert.Contains("no calibration was given", CommandLine.Run(command, cube.Info.Source, "-o", folder[output]).Error);
    }

    private Cube Open(CubeShape shape, Action<MetadataGroup> change = null)
    {
        var settings = new CaptureSettings(30, 20) { FirstRow = 600 };
        CubeInfo taken = settings.DescribeCounts("taken", new CubeShape(6, 8, 10)) with { Acquired = pass.Centre };
        double[] stamps = [.. Enumerable.Range(0, 6).Select(line => pass.Centre.UnixSeconds + line / 20.0)];
        MetadataGroup root = HypsoL1aFile.Metadata(taken, pass.Telemetry(halfSpanS: 5), stamps);
        change?.Invoke(root);
        string path = folder[$"{shape.Lines}-{shape.Samples}-{shape.Bands}.nc"];
        var counts = new MemoryStore<ushort>(shape, [.. Enumerable.Repeat((ushort)500, shape.Lines * shape.ValuesPerLine)]);
        HypsoL1aFile.Write(new StoredCube(settings.DescribeCounts("cut", shape) with { Metadata = root }, counts), path);
        return CubeFile.Open(path);
    }
}
