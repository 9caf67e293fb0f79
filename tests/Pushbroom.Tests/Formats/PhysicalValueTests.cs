using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Formats;

/// <summary>Packing and no-data as files really state them, against the numbers that the files were made from.</summary>
public sealed class PhysicalValueTests : IDisposable
{
    private const int Count = EnviSample.Lines * EnviSample.Samples * EnviSample.Bands;

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("data gain values = {0.5}\ndata offset values = {20}", 0.5, 20)]
    [InlineData("data gain values = {1,1,1,0.25,1,1,1,1,1,1,1}\ndata offset values = {0,0,0,-3,0,0,0,0,0,0,0}", 0.25, -3)]
    [InlineData("data gain values = {1, 1}\nreflectance scale factor = 1000", 0.001, 0)]
    [InlineData("data reflectance gain values = {0,02}", 0.02, 0)]
    public void Packing_is_applied_once_through_any_copy_or_stage(string fields, double gain, double offset)
    {
        string path = EnviSample.Write(folder, fields);
        foreach (string name in (string[])["a.hdr", "b.tif", "c.hdr", "d.nc", "e.tif"])
        {
            using Cube cube = CubeFile.Open(path);
            Assert.Equal(EnviSample.Value(2, 1, 3) * gain + offset, cube.ToArray()[2, 1, 3], 1e-4);
            CubeFile.Write(cube.Then(new Bin(Lines: 3)), folder["binned.hdr"]);
            using Cube binned = CubeFile.Open(folder["binned.hdr"]);
            Assert.Equal(EnviSample.Value(1, 1, 3) * gain + offset, binned.ToArray()[0, 1, 3], 1e-4);
            CubeFile.Write(cube, path = folder[name]);
        }

        Assert.Equal(EnviSample.Binary(), File.ReadAllBytes(folder["a.img"]));
        Assert.Equal(EnviSample.Binary(), Gdal.Bytes(folder["b.tif"]));
    }

    [Fact]
    public void Gains_that_do_not_fit_the_bands_are_refused() => Assert.Contains(
        "3 values for 11 bands",
        Assert.Throws<BadFileException>(() => CubeFile.Open(EnviSample.Write(folder, "data gain values = {1, 2, 3}"))).Message);

    [Theory]
    [InlineData("-3.4e38", float.MinValue)]
    [InlineData("-3.40282e+38", float.MinValue)]
    [InlineData("-3.403E+038", float.MinValue)]
    [InlineData("9.97e36", 9.96921e36f)]
    [InlineData("-2.14748e+09", -2147483648f)]
    [InlineData("-10000", -9999.999f)]
    public void A_rounded_fill_is_no_data_and_a_copy_states_the_true_one(string stated, float fill)
    {
        using Cube cube = Floats($"data ignore value = {stated}", index => index == 100 ? fill : index + 1);
        Assert.Equal([100], cube.ToArray().Cast<float>().Index().Where(at => float.IsNaN(at.Item)).Select(at => at.Index));
        CubeFile.Write(cube, folder["copy.nc"]);
        using Cube copy = CubeFile.Open(folder["copy.nc"]);
        Assert.Equal(fill, copy.Info.Encoding.NoData);
    }

    [Theory]
    [InlineData(4294967295)]
    [InlineData(-2147483648)]
    [InlineData(-9999)]
    public void An_exact_fill_takes_no_neighbours(double fill) =>
        Assert.Equal(0, new ValueEncoding(StoredType.Int64, fill).NoDataTolerance);

    [Theory]
    [InlineData("data ignore value = -9999", -9999)]
    [InlineData("", float.NaN)]
    [InlineData("", 0)]
    public void Empty_bands_become_bad_bands_and_spoil_no_pixel(string fields, float empty)
    {
        using Cube cube = Floats(fields, index => index % EnviSample.Bands is 4 or 5 or 9 ? empty : index + 1);
        using LineBlock block = cube.ReadLines(0, EnviSample.Lines);
        Assert.Equal([0, 1, 2, 3, 6, 7, 8, 10], cube.Info.UsableBands());
        Assert.Contains("Bands 4 to 5, 9 hold no data, and are taken as bad bands.", cube.Info.Warnings);
        Assert.DoesNotContain(PixelQuality.Invalid, block.Quality.ToArray());
    }

    [Fact]
    public void A_band_with_data_only_in_lines_that_are_not_looked_at_keeps_it()
    {
        using Cube sparse = TestCubes.From(
            TestCubes.Info(1500, 200, 12), (line, _, band) => band != 5 ? 100 : line == 405 ? 77 : double.NaN);
        CubeFile.Write(sparse, folder["sparse.hdr"]);
        using Cube cube = CubeFile.Open(folder["sparse.hdr"]);
        using LineBlock block = cube.Then(new Bin(1, 2)).ReadLines(405, 1);
        Assert.True(cube.Info.Bands[5].IsBad);
        Assert.Equal(77, block.Pixel(0, 30)[5]);
    }

    [Theory]
    [InlineData(-9999)]
    [InlineData(float.MinValue)]
    [InlineData(0)]
    public void A_fill_that_is_not_declared_is_told_of_and_can_be_given(float fill)
    {
        using Cube cube = Floats("data ignore value = 50", index => index < EnviSample.Bands ? fill : index);
        Assert.Contains(cube.Info.TypedWarnings, warning => warning.Kind == "undeclared-fill");
        using Cube told = CubeFile.Open(folder["floats.hdr"], new InputOptions { NoData = fill });
        CubeFile.Write(told, folder["told.tif"]);
        Assert.DoesNotContain(told.Info.TypedWarnings, warning => warning.Kind == "undeclared-fill");
        Assert.Equal(EnviSample.Bands + 1, Gdal.Values(folder["told.tif"]).Count(float.IsNaN));
    }

    [Fact]
    public void A_fill_between_the_first_middle_and_last_lines_is_told_of()
    {
        CubeFile.Write(
            TestCubes.From(TestCubes.Info(400, 500, 20), (line, sample, _) => line is > 80 and < 100 ? -9999 : 1 + sample),
            folder["gap.hdr"]);
        using Cube cube = CubeFile.Open(folder["gap.hdr"]);
        Assert.Contains(cube.Info.TypedWarnings, warning => warning.Kind == "undeclared-fill");
    }

    private Cube Floats(string fields, Func<int, float> valueAt)
    {
        folder.Write("floats.img", MemoryMarshal.AsBytes<float>([.. Enumerable.Range(0, Count).Select(valueAt)]).ToArray());
        return CubeFile.Open(folder.Write("floats.hdr", EnviSample.Header(fields, type: 4)));
    }
}
