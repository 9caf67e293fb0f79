using System.Runtime.InteropServices;
using Pushbroom.Cubes;
using Pushbroom.Formats;

namespace Pushbroom.Tests.Formats.Ccsds123;

public sealed class DecoderTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Decodes_the_streams_of_NTNUs_verification_model()
    {
        string[][] rows =
            [.. File.ReadLines(Repository.SharedData("ccsds123/streams.tsv")).Skip(1).Select(row => row.Split('\t'))];
        Assert.True(rows.Length > 40);
        foreach (string[] row in rows)
        {
            string stream = Repository.SharedData($"ccsds123/{row[0]}"), coder = row[8];
            if (coder != "sample")
            {
                Assert.Contains(coder, Assert.Throws<BadFileException>(() => CubeFile.Open(stream)).Cause);
                continue;
            }

            Assert.True(File.ReadAllBytes(Repository.SharedData($"ccsds123/{row[1]}")).SequenceEqual(Stored(stream)), row[0]);
        }
    }

    [Fact]
    public void The_tests_encoder_writes_what_that_model_writes()
    {
        var usual = new Compression(13, 19, 23);
        Dictionary<string, Compression> streams = new()
        {
            ["i1-bip-full-neighbour"] = usual,
            ["i1-bsq-reduced-column"] = usual with { M = 0, IsReduced = true, IsColumn = true },
            ["i1-subframe5"] = usual with { M = 5 },
            ["i2-narrow-neighbour"] = usual with { IsNarrow = true },
            ["i2-damping"] = usual with { Theta = 3, Phi = [3] },
        };
        byte[] bytes = File.ReadAllBytes(Repository.SharedData("ccsds123/salinas-u16le-13x19x23.bip"));
        long[,,] cube = new long[13, 19, 23];
        foreach ((int index, (int y, int x, int z)) in usual.ByPixel().Index())
        {
            cube[y, x, z] = BitConverter.ToUInt16(bytes, 2 * index);
        }

        foreach ((string name, Compression compression) in streams)
        {
            Assert.Equal(File.ReadAllBytes(Repository.SharedData($"ccsds123/{name}.c123")),
                new StandardEncoder(compression, cube).Stream());
        }
    }

    [Fact]
    public void Decodes_any_settings_that_the_standard_allows()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var compression = Compression.Draw(random, isPlainLossless: seed % 5 == 0);
            var encoder = new StandardEncoder(compression, compression.Scene(random, extremes: seed % 3 * 0.2));
            byte[] decoded = Stored(folder.Write("any.c123", encoder.Stream()));
            ushort[] expected = [.. encoder.Decoded.Cast<long>().Select(value => (ushort)value)];
            Assert.True(MemoryMarshal.Cast<byte, ushort>(decoded).SequenceEqual(expected), $"seed {seed}: {compression}");
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(9)]
    public void Lines_can_be_read_in_any_order_from_many_threads(int interleavedBands)
    {
        var compression = new Compression(700, 6, 9) { M = interleavedBands };
        long[,,] scene = compression.Scene(new Random(1));
        using Cube cube = CubeFile.Open(folder.Write("long.c123", new StandardEncoder(compression, scene).Stream()));
        Parallel.For(0, 700, new ParallelOptions { MaxDegreeOfParallelism = 8 }, turn =>
        {
            int line = turn * 37 % 699;
            using LineBlock block = cube.ReadLines(line, 2);
            Assert.Equal(scene[line + 1, 4, 7], block.Line(1)[4 * 9 + 7]);
        });
    }

    [Fact]
    public void A_near_lossless_product_records_the_largest_limit()
    {
        var compression = new Compression(4, 6, 3) { Absolute = [[1, 2, 0], [3, 7, 2]], U = 1 };
        long[,,] scene = compression.Scene(new Random(2));
        string stream = folder.Write("near.c123", new StandardEncoder(compression, scene).Stream());
        Assert.Equal(0, CommandLine.Run("convert", stream, folder["near.nc"]).ExitCode);

        using Cube product = CubeFile.Open(folder["near.nc"]);
        Assert.Equal(new[] { 7 }, product.Info.Metadata.Attributes["compression_absolute_error_limit"]);
        Assert.Contains("at most 7 counts", product.Info.History[0]);
        float[,,] values = product.ToArray();
        Assert.InRange(compression.ByPixel().Max(at => Math.Abs(values[at.Y, at.X, at.Z] - scene[at.Y, at.X, at.Z])), 4, 7);
    }

    [Fact]
    public void Supplementary_tables_give_the_bands_and_the_rest_are_named()
    {
        static (long, int)[] Head(int type, int purpose, int structure) =>
            [(type, 2), (0, 2), (purpose, 4), (structure, 3), (0, 5)];

        static (long, int) Single(float value) => (BitConverter.SingleToInt32Bits(value), 32);

        var compression = new Compression(2, 5, 3)
        {
            Tables =
            [
                bits => bits.Put([.. Head(1, 1, 2), (3, 5), (-1, 5 * 3 * 3)]),
                bits => bits.Put([.. Head(2, 2, 1), (23, 5), (0, 3), (127, 8), Single(0.5f), Single(0.625f), Single(0.75f)]),
                bits => bits.Put(
                    [.. Head(2, 3, 0), (10, 5), (5, 3), (15, 5), (BitConverter.HalfToUInt16Bits((Half)0.0078125), 16)]),
                bits => bits.Put([.. Head(2, 12, 3), (1, 5), (2, 3), (1, 2), (-1, 2 * 5 * 4)]),
                bits => bits.Put([.. Head(0, 4, 1), (0, 5), (0, 32), (1L << 31, 32), (0, 32)]),
            ],
        };
        long[,,] scene = compression.Scene(new Random(3));
        using Cube cube = CubeFile.Open(folder.Write("tables.c123", new StandardEncoder(compression, scene).Stream()));
        Assert.Equal([500, 625, 750], cube.Info.WavelengthsNm);
        Assert.Equal([(7.8125, false), (7.8125, true), (7.8125, false)],
            cube.Info.Bands.Select(band => (band.FwhmNm.Value, band.IsBad)));
        Assert.Contains(cube.Info.Warnings,
            warning => warning.Contains("not applied: offset, the mission's own", StringComparison.Ordinal));
        Assert.Equal(scene[1, 4, 2], cube.ToArray()[1, 4, 2]);
    }

    [Theory]
    [InlineData(7, 0x28, "20 bits")]
    [InlineData(10, 0x22, "hybrid")]
    [InlineData(10, 0x24, "block-adaptive")]
    [InlineData(16, 0x40, "initial weights that its header leaves out")]
    [InlineData(18, 0x3E, "initial accumulators that its header leaves out")]
    [InlineData(13, 0x20, "R is 32, but must be from 37 to 64")]
    [InlineData(1, 0x7F, "0 of its 4 lines")]
    [InlineData(4, 0x03, "its cube ends at byte")]
    public void Says_what_a_header_asks_for_in_vain(int offset, byte value, string cause)
    {
        var compression = new Compression(4, 6, 3);
        byte[] stream = new StandardEncoder(compression, compression.Scene(new Random(4))).Stream();
        stream[offset] = value;
        Assert.Contains(cause, Assert.Throws<BadFileException>(() => CubeFile.Open(folder.Write("odd.c123", stream))).Cause);
    }

    private static byte[] Stored(string path)
    {
        using var cube = (StoredCube)CubeFile.Open(path);
        byte[] bytes = new byte[cube.Info.Shape.Lines * cube.Info.Shape.ValuesPerLine * sizeof(ushort)];
        cube.ReadStored(0, cube.Info.Shape.Lines, bytes);
        return bytes;
    }
}
