using System.Runtime.InteropServices;
using PureHDF;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.Hdf5;
using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Formats;

public sealed class NetCdfRoundTripTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_checksum_matches_the_test_vector_of_lookup3() =>
        Assert.Equal(0x17770551u, Lookup3.Hash("Four score and seven years ago"u8));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Another_reader_finds_the_values_in_more_chunks_than_one_index_node_holds(bool compresses)
    {
        using Cube cube = Noisy(4201, 5, 3);
        Write(cube, new NetCdfOptions { Compresses = compresses });
        using var file = H5File.OpenRead(folder["out.nc"]);
        Assert.Equal(cube.ToArray().Cast<float>(), file.Dataset("products/dn").Read<float[]>());
    }

    [Fact]
    public void A_cropped_and_binned_product_opens_with_its_values_flags_and_geometry()
    {
        SensorModel model = new TestPass().Model(90, 24).Turned(Rotation.AboutX(0.01));
        CubeInfo info = TestCubes.Info(90, 24, 8) with { Geolocation = model, SaturationLevel = 80, Units = "µW" };
        using Cube made = TestCubes.From(info with { Quantity = Quantity.Radiance }, (l, s, b) => l + 0.1 * s + b)
            .Then(new Crop(new Region(3, 90, 2, 22)))
            .Then(new Bin(3, 2, 2));
        Write(made, new NetCdfOptions());

        using Cube read = CubeFile.Open(folder["out.nc"]);
        Assert.Equal(made.ToArray(), read.ToArray());
        Assert.Equal(made.ReadLines(0, 29).Quality.ToArray(), read.ReadLines(0, 29).Quality.ToArray());
        Assert.Equal(made.Info.Bands, read.Info.Bands);
        Assert.Equal(made.Info.History, read.Info.History);
        Assert.Equal((Quantity.Radiance, "µW"), (read.Info.Quantity, read.Info.Units));
        Assert.InRange((read.Info.Geolocation.PixelToEarth(28, 9).Value - model.PixelToEarth(88, 20.5).Value).Length, 0, 0.05);
    }

    [Theory]
    [InlineData(40_000, 1 << 20)] // Several slices to a chunk.
    [InlineData(40_000, 1)] // The same, with room to spill just one.
    [InlineData(1 << 20, 0)]
    public void Any_window_is_read_right_whatever_the_cache_holds(long cacheBytes, long spillBytes)
    {
        using Cube cube = Noisy(150, 30, 11);
        float[,,] truth = cube.ToArray();
        Write(cube, new NetCdfOptions());
        using var file = new Hdf5File(folder["out.nc"]) { Spill = new ChunkSpill(spillBytes) };
        var array = new Hdf5Array(file, (PureHDF.VOL.Native.NativeDataset)file.Root.Dataset("products/dn"), 0, cacheBytes);
        Parallel.For(0, 30, seed =>
        {
            var random = new Random(seed);
            int[] start = [random.Next(150), random.Next(30), random.Next(11)];
            int[] count = [random.Next(1, 151 - start[0]), random.Next(1, 31 - start[1]), random.Next(1, 12 - start[2])];
            float[] values = new float[count[0] * count[1] * count[2]];
            array.Read(new Box(start, count), MemoryMarshal.AsBytes(values.AsSpan()));
            float Truth(int i) =>
                truth[start[0] + i / count[2] / count[1], start[1] + i / count[2] % count[1], start[2] + i % count[2]];
            Assert.Equal(Enumerable.Range(0, values.Length).Select(Truth), values);
        });
    }

    [Fact]
    public void An_unfinished_product_leaves_nothing_and_an_input_is_never_replaced()
    {
        using Cube cube = Noisy(10, 4, 4);
        using (var abandoned = new NetCdfWriter(folder["never.nc"], cube.Info))
        {
            Assert.Throws<InvalidOperationException>(abandoned.Commit);
        }

        Assert.Empty(Directory.GetFiles(folder.Root));
        Write(cube, new NetCdfOptions());
        Directory.CreateSymbolicLink(folder["alias"], folder.Root);
        using Cube opened = CubeFile.Open(folder["out.nc"]);
        BadFileException refusal = Assert.Throws<BadFileException>(() => CubeFile.Write(opened, folder["alias/out.nc"]));
        Assert.Contains("never overwritten", refusal.Message);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 64)]
    [InlineData(0, 100)]
    public void A_block_that_is_not_one_chunk_is_refused(int firstLine, int lines)
    {
        using Cube cube = Noisy(100, 4, 4);
        using var writer = new NetCdfWriter(folder["out.nc"], cube.Info);
        using LineBlock block = cube.ReadLines(firstLine, lines);
        Assert.Contains("Cube.Run", Assert.Throws<ArgumentException>(() => writer.Accept(block)).Message);
    }

    [Fact]
    public void A_damaged_product_gives_an_error_that_names_it_or_the_right_values()
    {
        using Cube cube = Noisy(70, 6, 5);
        Write(cube, new NetCdfOptions());
        (byte[] whole, float[,,] truth) = (File.ReadAllBytes(folder["out.nc"]), cube.ToArray());
        var random = new Random(7);
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] damaged = trial % 10 == 0 ? whole[..random.Next(1, whole.Length)] : [.. whole];
            damaged[random.Next(damaged.Length)] ^= (byte)(1 << random.Next(8));
            try
            {
                using Cube read = CubeFile.Open(folder.Write("damaged.nc", damaged));
                Assert.Equal(truth.Cast<float>().ToArray(), read.ToArray().Cast<float>().ToArray());
            }
            catch (BadFileException error)
            {
                Assert.Contains("damaged.nc", error.Message);
            }
        }
    }

    private static Cube Noisy(int lines, int samples, int bands)
    {
        var random = new Random(1);
        return TestCubes.From(
            TestCubes.Info(lines, samples, bands),
            (_, _, b) => random.Next(50) == 0 ? double.NaN : 20 + b + random.NextGaussian());
    }

    private void Write(Cube cube, NetCdfOptions options)
    {
        using var writer = new NetCdfWriter(folder["out.nc"], cube.Info, options);
        cube.Run(writer);
        writer.Commit();
    }
}
