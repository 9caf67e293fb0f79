using System.Drawing;
using Pushbroom.Analysis;
using Pushbroom.Formats;

namespace Pushbroom.Tests.Formats;

public sealed class PackedLabelsTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(new byte[] { 0, 8 }, new byte[] { 0b1000_0110 }, new ushort[] { 8, 0, 0, 0, 0, 8, 8, 0 })]
    [InlineData(new byte[] { 0, 2, 9 }, new byte[] { 0b10_01_00_00, 0b00_00_01_10 }, new ushort[] { 9, 2, 0, 0, 0, 0, 2, 9 })]
    [InlineData(new byte[] { 0, 1, 3, 5, 10 }, new byte[] { 0x40, 0x12, 0x33, 0x04 }, new ushort[] { 10, 0, 1, 3, 5, 5, 0, 10 })]
    public void Files_laid_out_by_NTNUs_description_are_read_and_written_back_the_same(
        byte[] classes, byte[] packed, ushort[] numbers)
    {
        ClassMap map = PackedLabels.Read(folder.Write("labels.bin", Packed(classes, packed)), samples: 4);
        PackedLabels.Write(map, folder["again.bin"]);

        Assert.Equal(numbers, map.Numbers);
        Assert.Equal((2, "water"), (map.Lines, map.Classes[0].Name));
        Assert.Equal(Packed(classes, packed), File.ReadAllBytes(folder["again.bin"]));
    }

    [Theory]
    [InlineData(956, 684)]
    [InlineData(598, 1092)]
    [InlineData(3, 684)]
    public void The_mode_is_told_from_the_length(int lines, int samples)
    {
        ClassMap map = PackedLabels.Read(folder.Write("labels.bin", Packed([0, 1], new byte[(lines * samples + 7) / 8])));

        Assert.Equal((lines, samples), (map.Lines, map.Samples));
    }

    [Fact]
    public void On_board_names_give_on_board_numbers_and_no_class_is_not_water()
    {
        var named = new ClassMap(1, 3, [1, 2, 0], [new(1, "Water", Color.Blue), new(2, "thin cloud", Color.White)]);

        Assert.Single(PackedLabels.Write(named, folder["named.bin"]));
        Assert.Empty(PackedLabels.Write(new ClassMap(1, 3, [14, 1, 1]), folder["plain.bin"]));

        Assert.Equal([0, 9, 254], PackedLabels.Read(folder["named.bin"], 3, 1).Numbers.ToArray());
        Assert.Equal([14, 1, 1], PackedLabels.Read(folder["plain.bin"], 3, 1).Numbers.ToArray());
    }

    [Fact]
    public void Maps_and_files_that_do_not_fit_are_refused()
    {
        var many = new ClassMap(1, 17, [.. Enumerable.Range(1, 17).Select(number => (ushort)number)]);

        Assert.Throws<BadFileException>(() => PackedLabels.Write(many, folder["many.bin"]));
        Assert.Throws<BadFileException>(() => PackedLabels.Write(new ClassMap(1, 2, [1, 311]), folder["high.bin"]));
        Assert.Throws<BadFileException>(() => PackedLabels.Read(folder.Write("cut.bin", Packed([0, 1], new byte[100]))));
        Assert.Throws<BadFileException>(() => PackedLabels.Read(folder.Write("past.bin", Packed([0, 1, 2], [0xFF])), 4));
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_but_never_crashes()
    {
        var random = new Random(0);
        int refused = 0;
        for (int trial = 0; trial < 500; trial++)
        {
            byte[] bytes = Packed([0, 2, 9], [0x90, 0x06, 0x12, 0x21]);
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            string path = folder.Write("damaged.bin", bytes[..(trial % 3 == 0 ? random.Next(bytes.Length) : bytes.Length)]);
            Exception error = Record.Exception(() => PackedLabels.Read(path, samples: 8));
            Assert.True(error is null or BadFileException, error?.ToString());
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 450);
    }

    private static byte[] Packed(byte[] classes, byte[] pixels) =>
        [.. new byte[8], .. classes, .. Enumerable.Repeat((byte)255, 16 - classes.Length), .. pixels];
}
