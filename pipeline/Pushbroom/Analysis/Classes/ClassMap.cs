using Pushbroom.Cubes;

namespace Pushbroom.Analysis;

/// <summary>A class number for each pixel: labels to train from, or the result of a model. 0 is no class.</summary>
public sealed class ClassMap
{
    private const int MostPixels = 1 << 28;

    private readonly ushort[] numbers;
    private readonly int[] counts = new int[PixelClass.HighestNumber + 1];

    /// <summary>A map over <paramref name="numbers"/>, line by line. Classes not in the legend get a name and a colour.</summary>
    public ClassMap(int lines, int samples, ushort[] numbers, IEnumerable<PixelClass>? legend = null)
        : this(new CubeInfo("labels", new CubeShape(lines, samples, 1)), numbers, legend ?? [])
    {
    }

    internal ClassMap(CubeInfo info, ushort[] numbers, IEnumerable<PixelClass> legend)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(numbers.LongLength, (long)info.Shape.Lines * info.Shape.Samples);
        (Info, this.numbers) = (info, numbers);
        foreach (ushort number in numbers)
        {
            counts[number <= PixelClass.HighestNumber ? number : throw NotAClass(info, number)]++;
        }

        Dictionary<int, PixelClass> known = legend.DistinctBy(entry => entry.Number).ToDictionary(entry => entry.Number);
        IEnumerable<int> listed = Enumerable.Range(1, PixelClass.HighestNumber).Where(n => counts[n] > 0 || known.ContainsKey(n));
        Classes =
        [
            known.GetValueOrDefault(0, PixelClass.Unclassified),
            .. listed.Select((number, rank) => known.GetValueOrDefault(number) ?? PixelClass.Unnamed(number, rank)),
        ];
    }

    /// <summary>The number of lines.</summary>
    public int Lines => Info.Shape.Lines;

    /// <summary>The number of samples.</summary>
    public int Samples => Info.Shape.Samples;

    /// <summary>The legend, by rising number. It starts with 0.</summary>
    public IReadOnlyList<PixelClass> Classes { get; }

    /// <summary>Every pixel's class number; the sample varies fastest.</summary>
    public ReadOnlySpan<ushort> Numbers => numbers;

    /// <summary>What the user should know of the file or cube it came from.</summary>
    public IReadOnlyList<string> Warnings => TypedWarnings.Texts();

    /// <summary>The same warnings, each with its kind.</summary>
    public IReadOnlyList<Warning> TypedWarnings => Info.TypedWarnings;

    /// <summary>Its source, input files and place on the ground.</summary>
    internal CubeInfo Info { get; }

    /// <summary>The class number of one pixel.</summary>
    public int this[int line, int sample] => Numbers.Slice(line * Samples, Samples)[sample];

    /// <summary>The number of pixels of a class.</summary>
    public int Count(int number) => counts.ElementAtOrDefault(number);

    /// <summary>Collects a cube of one band of class numbers, in the blocks of <paramref name="pace"/>. No-data is 0.</summary>
    internal static ClassMap Collect(Cube labels, IEnumerable<PixelClass> legend, CubeShape pace)
    {
        CubeInfo info = labels.Info;
        ushort[] numbers = Allocate(info);
        BlockRunner.ForEachBlock(pace, (firstLine, lines) =>
        {
            using LineBlock block = labels.ReadLines(firstLine, lines);
            int next = firstLine * block.Samples;
            foreach (float value in block.Values)
            {
                float number = float.IsNaN(value) ? 0 : value;
                bool isClass = number is >= 0 and <= PixelClass.HighestNumber && number == (int)number;
                numbers[next++] = isClass ? (ushort)number : throw NotAClass(info, value);
            }
        });
        return new ClassMap(info, numbers, legend);
    }

    internal static ushort[] Allocate(CubeInfo info) =>
        (long)info.Shape.Lines * info.Shape.Samples is var pixels && pixels <= MostPixels
            ? new ushort[pixels]
            : throw info.Refusal(
                Invariant($"its {pixels} pixels are past the limit of {MostPixels} for a class map"), "Split it first.");

    private static BadFileException NotAClass(CubeInfo info, float value) => info.Refusal(
        Invariant($"it holds {value}, which is not a class number"),
        Invariant($"Labels are whole numbers from 1 to {PixelClass.HighestNumber}, with 0 for unlabelled."));
}
