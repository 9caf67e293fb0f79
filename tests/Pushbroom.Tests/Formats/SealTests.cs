using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Tests.Formats;

public sealed class SealTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_flipped_bit_anywhere_in_a_product_is_found(bool compresses)
    {
        byte[] sound = File.ReadAllBytes(Product(compresses));
        var random = new Random(1);
        IEnumerable<int> ends = Enumerable.Range(0, 48).Concat(Enumerable.Range(sound.Length - 48, 48));
        int index = sound.AsSpan().IndexOf("TREE"u8);
        IEnumerable<int> inIndex = Enumerable.Range(Math.Max(0, index), 80);
        foreach (int at in ends.Concat(inIndex).Concat(Enumerable.Range(0, 400).Select(_ => random.Next(sound.Length))))
        {
            byte[] damaged = [.. sound];
            damaged[at] ^= (byte)(1 << random.Next(8));
            Assert.Throws<BadFileException>(() =>
            {
                using var file = new Hdf5File(folder.Write("damaged.nc", damaged));
                file.Seal.VerifyAll();
            });
        }
    }

    [Fact]
    public void Reading_plain_values_checks_them()
    {
        byte[] bytes = File.ReadAllBytes(Product(compresses: false));
        bytes[bytes.AsSpan().IndexOf(BitConverter.GetBytes(1234.5f))] ^= 1;
        BadFileException error = Assert.Throws<BadFileException>(() =>
        {
            using Cube cube = CubeFile.Open(folder.Write("damaged.nc", bytes));
            cube.ToArray();
        });
        Assert.Contains("do not match their checksum", error.Message);
    }

    [Fact]
    public void An_edit_with_the_HDF5_library_is_no_damage()
    {
        Repository.Require(File.Exists("/usr/bin/python3"), "Python is not installed");
        string path = Product(compresses: false);
        const string Edit = "import h5py, sys\nwith h5py.File(sys.argv[1], 'r+') as file: file['products/dn'][0, 0, 0] = 7";
        using (var python = System.Diagnostics.Process.Start("/usr/bin/python3", ["-c", Edit, path]))
        {
            python.WaitForExit();
            Repository.Require(python.ExitCode == 0, "h5py is not installed");
        }

        using Cube cube = CubeFile.Open(path);
        Assert.Equal(7, cube.ToArray()[0, 0, 0]);
    }

    private string Product(bool compresses)
    {
        CubeInfo info = TestCubes.Info(12, 10, 8) with { Geolocation = new TestPass().Model(12, 10) };
        using Cube cube = TestCubes.From(info, (line, sample, band) => 1000.5 + 100 * line + 10 * sample + band);
        CubeFile.Write(cube, folder["sound.nc"], new NetCdfOptions { Compresses = compresses });
        return folder["sound.nc"];
    }
}
