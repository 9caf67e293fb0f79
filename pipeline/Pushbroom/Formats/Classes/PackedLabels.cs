using Pushbroom.Analysis;
using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>
/// The label file of HYPSO's on-board classifier: two 32-bit timings, 16 class numbers (255 is unused), then for each pixel an
/// index into those, most significant bit first, in 1, 2 or 4 bits. It does not state its size.
/// </summary>
public static class PackedLabels
{
    internal static readonly OptionKey SamplesKey = new(
        "samples", "samples", "N", "The samples of a packed file. Default: 684 or 1092, as fits.");

    private const int TimingBytes = 8;
    private const int Slots = 16;
    private const int HeaderBytes = TimingBytes + Slots;
    private const byte Unused = 255;
    private const int MostMegabytes = 128;

    /// <summary>
    /// Reads a file, with the on-board names and numbers: 0 is water. By default a line has HYPSO's 684 or 1092 samples.
    /// </summary>
    /// <exception cref="BadFileException">The file is damaged, or its length does not fit the size.</exception>
    public static ClassMap Read(string path, int? samples = null, int? lines = null)
    {
        OptionException.ThrowIfOutside("The number of samples", samples ?? 1, 1, CubeShape.MostSamples);
        OptionException.ThrowIfOutside("The number of lines", lines ?? 1, 1, CubeShape.MostLines);
        ReadOnlySpan<byte> file = InputFile.ReadAll(path, MostMegabytes);
        byte[] slots = file.Length > HeaderBytes
            ? file[TimingBytes..HeaderBytes].ToArray()
            : throw Damaged(path, "it ends before its first pixel");
        byte[] listed = Array.FindAll(slots, number => number != Unused);
        if (listed.Length == 0 || listed.Distinct().Count() < listed.Length)
        {
            throw Damaged(path, "its list of classes is empty or holds a number twice");
        }

        int bits = BitsFor(listed.Length);
        ReadOnlySpan<byte> packed = file[HeaderBytes..];
        CubeInfo info = Describe(path, packed.Length, bits, samples, lines);
        ushort[] numbers = ClassMap.Allocate(info);
        for (int pixel = 0; pixel < numbers.Length; pixel++)
        {
            int slot = (packed[pixel * bits / 8] >> Shift(pixel, bits)) & ((1 << bits) - 1);
            numbers[pixel] = slots[slot] != Unused
                ? slots[slot]
                : throw Damaged(path, Invariant($"pixel {pixel} points past its list of classes"));
        }

        return new ClassMap(info, numbers, listed.Select(number => OnboardClasses.ByNumber(number)));
    }

    /// <summary>
    /// Writes a map, with timings of 0, and returns warnings. If every class bears an on-board name, such as "thin cloud", it
    /// gets that class's number; otherwise all keep their own. Pixels without a class get 254.
    /// </summary>
    /// <exception cref="BadFileException">The map has over 16 classes, or numbers that do not fit.</exception>
    public static IReadOnlyList<string> Write(ClassMap map, string path) => WriteWithWarnings(map, path).Texts();

    internal static Warning[] WriteWithWarnings(ClassMap map, string path)
    {
        PixelClass[] present = [.. map.Classes.Where(entry => map.Count(entry.Number) > 0)];
        int[] stored = StoredNumbers(present);
        if (present.Length > Slots || stored.Max() >= Unused || stored.Distinct().Count() < stored.Length)
        {
            throw new BadFileException(
                path,
                Invariant($"a packed file holds {Slots} classes numbered below {OnboardClasses.NoClass}, ")
                    + Invariant($"but the map has {present.Length}, up to {stored.Max()}"),
                "Merge or renumber classes, or keep the map as ENVI.");
        }

        OutputFile.WriteBytes(path, Pack(map, present, stored), map.Info.InputFiles);
        return present[0].Number == 0 && stored[0] == OnboardClasses.NoClass
            ? [new(
                "unclassified-pixels",
                Invariant($"{map.Count(0)} pixels have no class. ")
                    + Invariant($"They are packed as {OnboardClasses.NoClass}, since 0 is water."))]
            : [];
    }

    private static int[] StoredNumbers(PixelClass[] present)
    {
        int?[] byName = Array.ConvertAll(
            present, entry => OnboardClasses.NumberOf(entry) ?? (entry.Number == 0 ? OnboardClasses.NoClass : null));
        bool areAllNamed = !byName.Contains(null) && byName.Distinct().Count() == byName.Length;
        int Own(PixelClass entry, int i) => entry.Number == 0 && byName[i] != 0 ? OnboardClasses.NoClass : entry.Number;
        return [.. present.Select((entry, i) => areAllNamed ? byName[i]!.Value : Own(entry, i))];
    }

    private static byte[] Pack(ClassMap map, PixelClass[] present, int[] stored)
    {
        int bits = BitsFor(present.Length);
        ReadOnlySpan<ushort> numbers = map.Numbers;
        byte[] file = new byte[HeaderBytes + BytesFor(numbers.Length, bits)];
        file.AsSpan(TimingBytes, Slots).Fill(Unused);
        int[] slotByNumber = new int[present[^1].Number + 1];
        for (int slot = 0; slot < present.Length; slot++)
        {
            file[TimingBytes + slot] = (byte)stored[slot];
            slotByNumber[present[slot].Number] = slot;
        }

        for (int pixel = 0; pixel < numbers.Length; pixel++)
        {
            file[HeaderBytes + pixel * bits / 8] |= (byte)(slotByNumber[numbers[pixel]] << Shift(pixel, bits));
        }

        return file;
    }

    private static CubeInfo Describe(string path, int bytes, int bits, int? samples, int? lines)
    {
        long pixels = 8L * bytes / bits;
        long[] widths = samples is { } given ? [given] : [Hypso.NominalSamples, Hypso.WideSamples];
        long[] fitting = Array.FindAll(widths, width => BytesFor(width * (lines ?? pixels / width), bits) == bytes);
        if (fitting.Length == 0)
        {
            string size = (lines is null ? "whole" : Invariant($"{lines}")) + $" lines of {string.Join(" or ", widths)} samples";
            throw new BadFileException(
                path, Invariant($"its {pixels} labels of {bits} bits do not make {size}"),
                $"Give the right {SamplesKey}, or check that the file is whole.");
        }

        var info =
            new CubeInfo(path, CubeShape.Checked(path, lines ?? pixels / fitting[0], fitting[0], 1)) { InputFiles = [path] };
        return fitting.Length == 1
            ? info
            : info.WithWarning(
                "samples-assumed",
                Invariant($"Lines of {fitting[0]} samples are assumed, but {SamplesKey} {fitting[1]} fits too."));
    }

    private static int BitsFor(int classes) => classes <= 2 ? 1 : classes <= 4 ? 2 : 4;

    private static long BytesFor(long pixels, int bits) => (pixels * bits + 7) / 8;

    private static int Shift(int pixel, int bits) => 8 - bits - pixel * bits % 8;

    private static BadFileException Damaged(string path, string cause) =>
        new(path, $"it is not a packed on-board label file, since {cause}", "Check that it is the right file, and whole.");
}
