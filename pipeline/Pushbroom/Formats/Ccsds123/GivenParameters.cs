using System.Globalization;
using Pushbroom.Cubes;

namespace Pushbroom.Formats.Ccsds123;

/// <summary>What a user says of a stream without a header, as in <c>P=5,order=bil</c>. The rest is as on NTNU's core.</summary>
internal sealed class GivenParameters
{
    /// <summary>Changes nothing, but vouches for the defaults.</summary>
    public const string Defaults = "ntnu";

    private static readonly string[] NumberKeys =
    [
        "lines", "samples", "bands", "signed", "D", "M", "P", "R", "Omega", "log2_tinc", "vmin", "vmax", "Umax", "gamma_star",
        "gamma0", "K", "B",
    ];

    private static readonly Dictionary<string, string[]> Choices = new()
    {
        ["order"] = ["bip", "bil", "bsq"],
        ["mode"] = ["full", "reduced"],
        ["sums"] = ["wide-neighbour", "narrow-neighbour", "wide-column", "narrow-column"],
        ["endian"] = ["big", "little"],
    };

    private readonly Dictionary<string, int> numbers = [];
    private readonly Dictionary<string, string> words = [];

    private GivenParameters()
    {
    }

    /// <summary>The sizes of little-endian word to try, likeliest first; 1 stands for the standard's own order.</summary>
    public int[] SwappedBytes
    {
        get
        {
            int[] little = Number("B") is not { } bytes ? [4, 8, 2] : bytes is 2 or 4 or 8 ? [bytes] : [];
            return words.GetValueOrDefault("endian") switch
            {
                "big" => [1],
                "little" when little.Length > 0 => little,
                _ => [1, .. little],
            };
        }
    }

    /// <exception cref="OptionException">A key is unknown, or a value is not one that the standard allows.</exception>
    public static GivenParameters Parse(string text)
    {
        var given = new GivenParameters();
        foreach (string item in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (!item.Equals(Defaults, StringComparison.OrdinalIgnoreCase))
            {
                given.Add(item.Split('=', 2, StringSplitOptions.TrimEntries));
            }
        }

        OptionException.ThrowIfOutside("B", given.Number("B") ?? 1, 1, 8);
        OptionException.ThrowIfOutside("signed", given.Number("signed") ?? 0, 0, 1);
        return given.For(new CubeShape(2, 2, CubeShape.MostBands)).Fault() is { } fault
            ? throw new OptionException($"{fault}.")
            : given;
    }

    /// <summary>The parameters of a stream as they would be given.</summary>
    public static string Describe(StreamParameters used)
    {
        string order = used.InterleavedBands == used.Shape.Bands ? "order=bip" : used.InterleavedBands switch
        {
            0 => "order=bsq",
            1 => "order=bil",
            var bands => Invariant($"M={bands}"),
        };
        string sums = $"{(used.HasNarrowSums ? "narrow" : "wide")}-{(used.HasColumnSums ? "column" : "neighbour")}";
        (string signed, string mode) = (used.IsSigned ? ",signed=1" : "", used.IsReduced ? "reduced" : "full");
        return Invariant($"{order},D={used.Depth}{signed},P={used.EarlierBands},mode={mode},sums={sums},R={used.RegisterBits},")
            + Invariant($"Omega={used.WeightBits},log2_tinc={used.IntervalExponent},vmin={used.FirstScaling},")
            + Invariant($"vmax={used.LastScaling},Umax={used.UnaryLimit},gamma_star={used.CounterBits},")
            + Invariant($"gamma0={used.FirstCountExponent},K={used.FirstK[0]}");
    }

    /// <summary>Null unless all three sizes were given.</summary>
    public CubeShape? Shape(string path) =>
        (Number("lines"), Number("samples"), Number("bands")) is ({ } lines, { } samples, { } bands)
        ? CubeShape.Checked(path, lines, samples, bands)
        : null;

    public StreamParameters For(CubeShape shape)
    {
        var usual = new StreamParameters(shape);
        string sums = words.GetValueOrDefault("sums", "");
        return usual with
        {
            IsSigned = Number("signed") == 1,
            Depth = Number("D") ?? usual.Depth,
            InterleavedBands = Number("M")
                ?? words.GetValueOrDefault("order") switch { "bsq" => 0, "bil" => 1, _ => shape.Bands },
            EarlierBands = Number("P") ?? usual.EarlierBands,
            IsReduced = words.GetValueOrDefault("mode") == "reduced",
            HasColumnSums = sums.EndsWith("column", StringComparison.Ordinal),
            HasNarrowSums = sums.StartsWith("narrow", StringComparison.Ordinal),
            RegisterBits = Number("R") ?? usual.RegisterBits,
            WeightBits = Number("Omega") ?? usual.WeightBits,
            IntervalExponent = Number("log2_tinc") ?? usual.IntervalExponent,
            FirstScaling = Number("vmin") ?? usual.FirstScaling,
            LastScaling = Number("vmax") ?? usual.LastScaling,
            UnaryLimit = Number("Umax") ?? usual.UnaryLimit,
            CounterBits = Number("gamma_star") ?? usual.CounterBits,
            FirstCountExponent = Number("gamma0") ?? usual.FirstCountExponent,
            FirstK = Number("K") is { } k ? new BandValues([k]) : usual.FirstK,
        };
    }

    private int? Number(string key) => numbers.TryGetValue(key, out int value) ? value : null;

    private void Add(string[] pair)
    {
        string[] keys = [.. NumberKeys, .. Choices.Keys];
        string key = Array.Find(keys, known => known.Equals(pair[0], StringComparison.OrdinalIgnoreCase))
            ?? throw new OptionException($"{TextFile.Quote(pair[0])} is not one of {string.Join(", ", keys)}.");
        string value =
            pair.Length == 2 ? pair[1].ToLowerInvariant().Replace("neighbor", "neighbour", StringComparison.Ordinal) : "";
        if (Choices.TryGetValue(key, out string[]? choices))
        {
            words[key] = choices.Contains(value)
                ? value
                : throw new OptionException($"{key} takes one of {string.Join(", ", choices)}, not {TextFile.Quote(value)}.");
            return;
        }

        numbers[key] = int.TryParse(value, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int number)
            ? number
            : throw new OptionException($"{key} takes a whole number, not {TextFile.Quote(value)}.");
    }
}
