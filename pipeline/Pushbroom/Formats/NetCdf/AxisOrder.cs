using Pushbroom.Cubes;

namespace Pushbroom.Formats.NetCdf;

/// <summary>Which of a variable's three axes runs along lines, samples and bands.</summary>
internal sealed record AxisOrder(int Lines, int Samples, int Bands)
{
    private static readonly string[] BandWords = ["band", "wave", "wvl", "spectr", "chan", "lambda"];
    private static readonly string[] LineWords = ["line", "scan", "row", "along", "down", "frame", "lat", "north", "height"];
    private static readonly string[] SampleWords = ["sample", "pixel", "col", "cross", "lon", "east", "width"];

    public static AxisOrder ByPixel { get; } = new(0, 1, 2);

    /// <summary>Reads a list such as <c>bands,lines,samples</c>.</summary>
    public static AxisOrder Parse(string text)
    {
        string[] words = text.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries);
        var order = new AxisOrder(Array.IndexOf(words, "lines"), Array.IndexOf(words, "samples"), Array.IndexOf(words, "bands"));
        return words.Length == 3 && order is { Lines: >= 0, Samples: >= 0, Bands: >= 0 }
            ? order
            : throw new OptionException(
                $"'{text}' is not an order of axes", "Write the file's own, such as bands,lines,samples.");
    }

    /// <summary>By the dimensions' names, or else by the number of wavelengths. Null if neither tells.</summary>
    public static AxisOrder? Infer(IReadOnlyList<Dimension> dimensions, IReadOnlyList<int> wavelengthCounts)
    {
        int[] all = [0, 1, 2];
        bool Is(int axis, string letter, string[] words) =>
            TextColumn.KeyOf(dimensions[axis].Name).Replace("dim", "", StringComparison.Ordinal).TrimStart('n') == letter
            || Array.Exists(words, word => dimensions[axis].Name.Contains(word, StringComparison.OrdinalIgnoreCase));
        bool IsLines(int axis) => Is(axis, "y", LineWords) && !IsSamples(axis);
        bool IsSamples(int axis) => Is(axis, "x", SampleWords) && !Is(axis, "y", ["along"]);

        int[] bands = Array.FindAll(all, axis => Is(axis, "wl", BandWords));
        bands = bands.Length == 1 ? bands : Array.FindAll(all, axis => wavelengthCounts.Contains(dimensions[axis].Length));
        bands = bands.Length == 1 ? bands : Array.FindAll(all, axis => !IsLines(axis) && !IsSamples(axis));
        if (bands is not [var band])
        {
            return null;
        }

        int[] rest = Array.FindAll(all, axis => axis != band);
        bool isSwapped = (IsSamples(rest[0]) || IsLines(rest[1])) && !IsLines(rest[0]) && !IsSamples(rest[1]);
        return new AxisOrder(rest[isSwapped ? 1 : 0], rest[isSwapped ? 0 : 1], band);
    }

    /// <summary>
    /// Which of four axes is not the cube's: time if there is one, else one of length 1. Null if there are several cubes.
    /// </summary>
    public static int? SpareAxis(IReadOnlyList<Dimension> dimensions)
    {
        int[] all = [0, 1, 2, 3];
        bool Has(int axis, string word) => dimensions[axis].Name.Contains(word, StringComparison.OrdinalIgnoreCase);
        bool IsTime(int axis) => Has(axis, "time") || dimensions[axis].Name is "t" or "T";
        bool IsOfCube(int axis) => dimensions[axis].Name is "x" or "y" or "wl"
            || BandWords.Concat(LineWords).Concat(SampleWords).Any(word => Has(axis, word));

        int[] times = Array.FindAll(all, IsTime);
        int[] single = Array.FindAll(times.Length > 0 ? times : all, axis => dimensions[axis].Length == 1);
        return single.Length > 0 && single.Length >= times.Length ? single.MinBy(IsOfCube) : null;
    }

    /// <summary>Three numbers, put in the file's order.</summary>
    public int[] Arrange(int lines, int samples, int bands)
    {
        int[] arranged = new int[3];
        (arranged[Lines], arranged[Samples], arranged[Bands]) = (lines, samples, bands);
        return arranged;
    }
}
