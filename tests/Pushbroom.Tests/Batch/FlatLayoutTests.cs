using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.NetCdf;
using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Batch;

public sealed class FlatLayoutTests : IDisposable
{
    private static readonly ProcessOptions Flat = new() { Layout = NetCdfLayout.Flat };

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("venice_2025-03-04T10-38-05Z", "L1C", "HYPSO1_HSI.20250304T103805.venice.L1C.nc")]
    [InlineData("venice_2025-03-04T10-38-05Z-0a1b2c3d", "L1D", "HYPSO1_HSI.20250304T103805.venice.L1D.0a1b2c3d.nc")]
    [InlineData("HYPSO1_HSI.20250304T103805.venice", "L2A", "HYPSO1_HSI.20250304T103805.venice.L2A.rayleigh.nc")]
    [InlineData("Frøya v.2", "L1A", "HYPSO1_HSI.20230808T095959.Fr_ya_v_2.L1A.nc")]
    public void A_product_is_named_as_NTNU_names_it(string capture, string level, string expected)
    {
        Assert.Equal(expected, FlatName.Of(capture, Counts(), level));
        Assert.True(new CaptureFiles("out", capture).IsProduct(expected));
        Assert.False(new CaptureFiles("out", "another").IsProduct(expected));
    }

    [Fact]
    public void A_batch_resumes_and_a_change_of_layout_leaves_one_cube()
    {
        Capture("in/bay-l1a.nc");

        Assert.Equal(1, lab.Process(Flat).Count(CaptureStatus.Processed));
        Assert.Equal(["HYPSO1_HSI.20230808T095959.bay.L1A.nc"], lab.Outputs("*.nc"));
        Assert.Equal(1, lab.Process(Flat).Count(CaptureStatus.UpToDate));
        Assert.Equal(1, lab.Process().Count(CaptureStatus.Processed));
        Assert.Equal(["bay-l1a.nc"], lab.Outputs("*.nc"));
    }

    [Fact]
    public void Of_two_inputs_that_ask_for_one_name_the_second_fails()
    {
        Capture("in/the bay.nc");
        Capture("in/the_bay.nc");

        BatchResult result = lab.Process(Flat);

        Assert.Equal(1, result.Count(CaptureStatus.Processed));
        Assert.Contains("already the product of the bay", result.Captures[1].Error);
    }

    [Theory]
    [InlineData(NetCdfLayout.Grouped)]
    [InlineData(NetCdfLayout.Flat)]
    public void A_cropped_and_binned_product_states_its_own_size_and_opens_as_captured(NetCdfLayout layout)
    {
        using Cube made = CubeFile.Open(Capture("in/bay.nc")).Then(new Crop(new Region(2, 10, 4, 16))).Then(new Bin(2, 3));
        CubeFile.Write(made, lab["product.nc"], new NetCdfOptions { Layout = layout });

        using Cube read = CubeFile.Open(lab["product.nc"]);
        using var file = new Pushbroom.Formats.Hdf5.Hdf5File(lab["product.nc"]);
        OrderedDictionary<string, object> stated = new NetCdfTree(file).Root.Find("metadata/capture_config").Attributes;

        string[] names = ["frame_count", "row_count", "sample_div", "aoi_y"];
        Assert.Equal([4, 12, 3, 602], Array.ConvertAll(names, name => stated.Number(name)));
        Assert.Equal((made.Info.Capture, made.Info.SensorGrid), (read.Info.Capture, read.Info.SensorGrid));
        Vector3D? missM = made.Info.Geolocation.PixelToEarth(3, 3) - read.Info.Geolocation.PixelToEarth(3, 3);
        Assert.InRange(missM.Value.Length, 0, 1e-3);
        Assert.Equal(made.ToArray(), read.ToArray());
        using LineBlock first = read.ReadLines(0, 1);
        Assert.Equal(PixelQuality.Saturated, first.Quality[0]);
    }

    private static CubeInfo Counts() =>
        new CaptureSettings(30, 22) { FirstRow = 598 }.DescribeCounts("bay", new CubeShape(12, 20, 4)) with
        {
            Acquired = Instant.Parse("2023-08-08T09:59:59.75Z"),
        };

    private string Capture(string name)
    {
        CubeInfo info = Counts();
        SensorModel model = new TestPass().Model(12, 20);
        info = info with { Metadata = HypsoL1aFile.Metadata(info, model.Telemetry, model.Clock.UnixSeconds.ToArray()) };
        const int SaturatedValue = (2 * 20 + 4) * 4;
        ushort[] counts = [.. Enumerable.Range(0, 12 * 20 * 4).Select(i => (ushort)(i == SaturatedValue ? 36855 : 900 + i % 97))];
        using var cube = new StoredCube(info, new MemoryStore<ushort>(info.Shape, counts));
        HypsoL1aFile.Write(cube, lab[name]);
        return lab[name];
    }
}
