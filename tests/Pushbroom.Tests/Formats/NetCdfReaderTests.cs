using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Formats;

/// <summary>Files written by netCDF4-python and h5py; testdata/netcdf/make.py says what they hold.</summary>
public sealed class NetCdfReaderTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public static TheoryData<string, string> Storages { get; } = new MatrixTheoryData<string, string>(
        ["earliest.h5", "latest.h5"],
        [
            "contiguous", "compact", "big_endian", "one_chunk", "chunked", "deflated", "shuffled", "checksummed", "growing",
            "growing_twice", "scale_offset", "with_scales", "with_labels",
        ]);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("l1a-old.nc", Quantity.Counts, "HYPSO-1", 387.847)]
    [InlineData("l1a-hypso2.nc", Quantity.Counts, "HYPSO-2", 379.827)]
    [InlineData("2025-per-band.nc", Quantity.Radiance, "HYPSO-1", 500)]
    [InlineData("2025-reflectance.nc", Quantity.Reflectance, "HYPSO-1", 500)]
    [InlineData("2026.nc", Quantity.Radiance, "HYPSO-1", 500)]
    [InlineData("format-2.nc", Quantity.Reflectance, "HYPSO-1", 500)]
    public void Reads_every_HYPSO_layout(string name, Quantity quantity, string satellite, double firstNm)
    {
        using Cube cube = Open(name);
        AssertValues(cube);
        Assert.Equal((quantity, satellite), (cube.Info.Quantity, cube.Info.Capture.Instrument));
        Assert.Equal((30, 20, 605), (cube.Info.Capture.ExposureMs, cube.Info.Capture.LinesPerSecond, cube.Info.Capture.FirstRow));
        Assert.Equal(firstNm, cube.Info.WavelengthsNm[0], 1e-3);
        Assert.Equal(1691488800, cube.Info.Acquired.Value.UnixSeconds, 0.02);
    }

    [Theory]
    [InlineData("2025-per-band.nc", "", 61)]
    [InlineData("2025-reflectance.nc", "", 60)]
    [InlineData("2026.nc", "", 61)]
    [InlineData("format-2.nc", "", 60)]
    [InlineData("hico.nc", "", 60)]
    [InlineData("other.nc", "reversed", 60)]
    public void Takes_the_best_places_and_keeps_them_in_a_copy(string name, string variable, double firstLatitudeDeg)
    {
        using Cube cube = Open(name, variable);
        ForCubeAndCopies(cube, copy =>
        {
            GeodeticPoint place = copy.Info.Geolocation.PixelToGround(2, 3).Value;
            Assert.Equal(firstLatitudeDeg + 0.02, place.LatitudeDeg, 1e-5);
            Assert.Equal(10.03, place.LongitudeDeg, 1e-5);
        });
    }

    [Fact]
    public void Places_from_control_points_come_with_their_own_angles()
    {
        using Cube cube = Open("2025-per-band.nc");
        var located = new NavigationLine(5);
        cube.Info.Geolocation.Locate(0, located);
        Assert.Equal(31, located.Layer(NavigationLine.PlaceLayers)[0]);
    }

    [Theory]
    [InlineData("hico.nc", "", 7)]
    [InlineData("other.nc", "by_band", 7)]
    [InlineData("other.nc", "by_line", 7)]
    [InlineData("other.nc", "reversed", 7)]
    [InlineData("other.nc", "big_endian", 7)]
    [InlineData("other.nc", "checksummed", 7)]
    [InlineData("other.nc", "unlimited", 7)]
    [InlineData("other.nc", "unsigned", 7)]
    [InlineData("other.nc", "packed", 6)]
    [InlineData("other.nc", "unwritten", 6)]
    [InlineData("other.nc", "dated", 7)]
    [InlineData("steps.nc", "first", 7)]
    [InlineData("steps.nc", "second", 7)]
    [InlineData("steps.nc", "third", 7)]
    [InlineData("steps.nc", "last", 7)]
    [InlineData("steps.nc", "long_chunks", 7)]
    [InlineData("steps.nc", "checksummed", 7)]
    [InlineData("steps.nc", "band_scaled", 6)]
    [InlineData("steps.nc", "band_offset", 7)]
    [InlineData("steps.nc", "layer", 6)]
    [InlineData("earliest.h5", "roomy", 7)]
    [InlineData("earliest.h5", "growing_last", 7)]
    public void Honours_scale_offset_fill_and_axes_also_in_a_copy(string name, string variable, int linesWithData)
    {
        using Cube cube = Open(name, variable);
        ForCubeAndCopies(cube, copy =>
        {
            AssertValues(copy, linesWithData);
            Assert.Equal([500, 600, 700, 800], copy.Info.WavelengthsNm.Select(nm => Math.Round(nm, 6)));
        });
    }

    [Theory]
    [MemberData(nameof(Storages))]
    public void Reads_every_kind_of_storage(string name, string variable)
    {
        using Cube cube = Open(name, variable);
        AssertValues(cube);
    }

    [Fact]
    public void Divides_by_the_scale_of_NEON_and_keeps_its_map()
    {
        using Cube cube = Open("neon.h5", "Reflectance_Data");
        ForCubeAndCopies(cube, copy =>
        {
            AssertValues(copy, linesWithData: 6, scale: 1e-4);
            Assert.Equal(Quantity.Reflectance, copy.Info.Quantity);
            Assert.Equal(9, copy.Info.Geolocation.PixelToGround(0, 0).Value.LongitudeDeg, 1e-4); // The middle of UTM zone 32.
        });
    }

    [Theory]
    [InlineData("lzf")]
    [InlineData("lzf_shuffled_checksummed")]
    [InlineData("zstandard")]
    [InlineData("skipping")]
    public void Reads_each_filter_and_chunks_that_skipped_some(string variable)
    {
        foreach (string name in (string[])["filters-earliest.h5", "filters-latest.h5"])
        {
            using Cube cube = Open(name, variable);
            AssertValues(cube);
        }
    }

    [Theory]
    [InlineData("by_lines", 7)]
    [InlineData("by_bands", 7)]
    [InlineData("own", 7)]
    [InlineData("top_only", 3)]
    public void Puts_a_virtual_dataset_together_and_knows_its_sources(string variable, int linesWithData)
    {
        foreach (string name in (string[])["virtual-earliest.h5", "virtual-latest.h5"])
        {
            using Cube cube = Open(name, variable);
            AssertValues(cube, linesWithData: linesWithData);
            Assert.Equal(1221, cube.Then(new Pushbroom.Stages.Crop(new Region(2, 5, 1, 4))).ToArray()[0, 1, 1]);
            Assert.Equal(variable != "own", cube.Info.InputFiles.Contains(Repository.TestData("netcdf/virtual-parts.h5")));
        }
    }

    [Fact]
    public void Named_axes_beat_the_file_s_own()
    {
        var options = new InputOptions { Variable = "contiguous", Axes = "bands,lines,samples" };
        using Cube cube = CubeFile.Open(Repository.TestData("netcdf/latest.h5"), options);
        Assert.Equal(1000 + 600 + 20 + 3, cube.ToArray()[2, 3, 6]);
    }

    [Theory]
    [InlineData("classic.nc", "", "it is NetCDF-3, not NetCDF-4. Convert it with 'nccopy")]
    [InlineData("other.nc", "", "Variable. Its cubes are: big_endian, by_band")]
    [InlineData("steps.nc", "series", "'series' has 4 axes, not three: times = 2, wavelength = 4")]
    [InlineData("steps.nc", "series_of_one_band", "has 4 axes")]
    [InlineData("steps.nc", "miscounted", "neither one number nor one for each band")]
    [InlineData("other.nc", "absent", "no one numeric variable 'absent'")]
    [InlineData("filters-earliest.h5", "virtual", "is a virtual dataset, whose source elsewhere.h5 is missing")]
    [InlineData("virtual-latest.h5", "lost", "'lost' in virtual-parts.h5 is missing")]
    [InlineData("virtual-latest.h5", "strided", "only if each part is one box")]
    [InlineData("virtual-earliest.h5", "strided", "only if each part is one box")]
    [InlineData("latest.h5", "half", "has a type that is not read")]
    [InlineData("latest.h5", "roomy", "h5repack")]
    [InlineData("latest.h5", "growing_last", "h5repack")]
    [InlineData("latest.h5", "huge", "3000000000 lines x 5 samples x 4 bands is past the limit")]
    public void Says_why_a_file_is_not_read(string name, string variable, string message)
    {
        BadFileException error = Assert.Throws<BadFileException>(() =>
        {
            using Cube cube = Open(name, variable);
            cube.ToArray();
        });
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void Process_applies_the_scale_of_each_band_that_it_keeps()
    {
        string input = Repository.TestData("netcdf/steps.nc");
        CommandLine.Json("process", input, "--variable=band_scaled", "--bands=1,3", "--crop=2:6,1:5", "-o", folder.Root);
        using Cube product = CubeFile.Open(Directory.GetFiles(folder.Root, "*.nc", SearchOption.AllDirectories).Single());
        Assert.Equal((1321, 1323), (product.ToArray()[1, 1, 0], product.ToArray()[1, 1, 1]));
    }

    /// <summary>The answer must be the same, except in HDF5's earliest format, whose structure has no checksums.</summary>
    [Theory]
    [InlineData("l1a-old.nc", "")]
    [InlineData("2025-per-band.nc", "")]
    [InlineData("other.nc", "checksummed")]
    [InlineData("steps.nc", "first")]
    [InlineData("latest.h5", "growing")]
    [InlineData("earliest.h5", "deflated")]
    public void Seeded_damage_gives_a_refusal_or_an_answer(string name, string variable)
    {
        byte[] sound = File.ReadAllBytes(Repository.TestData($"netcdf/{name}"));
        using Cube original = Open(name, variable);
        int rounds = int.TryParse(Environment.GetEnvironmentVariable("PUSHBROOM_MUTATIONS"), out int more) ? more : 100;
        for (int seed = 0; seed < rounds; seed++)
        {
            string path = folder.Write(name, Damage(sound, new Random(seed)));
            Exception error = Record.Exception(() =>
            {
                using Cube cube = CubeFile.Open(path, Naming(variable));
                CubeFile.Write(cube, folder["copy.nc"]);
                if (name != "earliest.h5")
                {
                    // No checksum is verified on an index of chunks, and a chunk that it loses reads as missing.
                    Assert.Equal(
                        original.ToArray().Cast<float>(), cube.ToArray().Cast<float>(), (a, b) => a == b || float.IsNaN(b));
                    Assert.Equal((original.Info.Capture, original.Info.Quantity), (cube.Info.Capture, cube.Info.Quantity));
                }
            });
            int at = sound.AsSpan().CommonPrefixLength(File.ReadAllBytes(path));
            Assert.True(error is null or BadFileException, $"Seed {seed}, damaged at byte {at}: {error}");
        }
    }

    private static byte[] Damage(byte[] sound, Random random)
    {
        byte[] bytes = [.. sound];
        int at = random.Next(bytes.Length);
        while (bytes[at] == 0 && random.Next(8) > 0) // Most of so small a file is padding.
        {
            at = random.Next(bytes.Length);
        }

        Span<byte> run = bytes.AsSpan(at, Math.Min(random.Next(1, 9), bytes.Length - at));
        switch (random.Next(10))
        {
            case 0: return bytes[..at];
            case 1: run.Fill(255); break;
            case 2: random.NextBytes(run); break;
            default: run[0] ^= (byte)(1 << random.Next(8)); break;
        }

        return bytes;
    }

    private static Cube Open(string name, string variable = "") =>
        CubeFile.Open(Repository.TestData($"netcdf/{name}"), Naming(variable));

    private static InputOptions Naming(string variable) => new() { Variable = variable == "" ? null : variable };

    private static void AssertValues(Cube cube, int linesWithData = 7, double scale = 1)
    {
        Assert.Equal(new CubeShape(7, 5, 4), cube.Info.Shape);
        using Cube truth = TestCubes.From(TestCubes.Info(7, 5, 4), (line, sample, band) =>
            line < linesWithData ? scale * (1000 + 100 * line + 10 * sample + band) : double.NaN);
        Assert.Equal(
            truth.ToArray().Cast<float>(), cube.ToArray().Cast<float>(), (a, b) => a.Equals(b) || Math.Abs(a / b - 1) < 1e-6);
    }

    private void ForCubeAndCopies(Cube cube, Action<Cube> check)
    {
        check(cube);
        foreach (string name in (string[])["copy.nc", "copy.hdr"])
        {
            CubeFile.Write(cube, folder[name]);
            using Cube copy = CubeFile.Open(folder[name]);
            check(copy);
        }
    }
}
