using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>A raw capture's <c>capture_config.ini</c>.</summary>
internal sealed class CaptureConfig
{
    private const int MostKeys = 200;
    private const int SensorColumns = 1936;

    private readonly OrderedDictionary<string, string> values = [];

    public CaptureConfig(string path)
    {
        Path = path;
        foreach (string line in TextFile.ReadLines(path, mostMegabytes: 1))
        {
            if (line.Split(';', '#')[0].Split(['=', ':'], 2, StringSplitOptions.TrimEntries) is [[_, ..] key, var value]
                && key.Length < 100 && key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_'))
            {
                Add(NameInL1A(key.ToLowerInvariant()), value.Trim('"', '\''));
            }
        }
    }

    public string Path { get; }

    public string? Text(string key) => values.GetValueOrDefault(key) is [_, ..] text ? text : null;

    /// <summary>The cube's size, which must be exactly the size of its binary.</summary>
    public CubeShape ShapeOf(string binary)
    {
        int lines = Whole("frame_count", 1, CubeShape.MostLines);
        int rows = Whole("row_count", 1, Hypso.SensorRows);
        int bands = Whole("column_count", 1, SensorColumns) / BinFactor();
        long length = InputFile.Length(binary);
        long BytesWith(int samples) => (long)lines * samples * bands * sizeof(ushort);

        // Where rows are skipped, row_count may be counted before or after; the binary's size settles it.
        int samples = BytesWith(rows / RowsPerSample()) == length ? rows / RowsPerSample() : rows;
        var shape = CubeShape.Checked(Path, lines, samples, bands);
        return BytesWith(samples) == length ? shape : throw new BadFileException(
            binary,
            Invariant($"it has {length} bytes, where the {shape} counts of its capture settings take {BytesWith(samples)}"),
            "Copy or decompress it again, and check that the sidecars are its own.");
    }

    public CaptureSettings Settings(int samples) =>
        new(Number("exposure", 1e-3, 1e5), Text("fps") is null ? null : Number("fps", 1e-3, 1e4))
        {
            BinFactor = BinFactor(),
            FirstColumn = Whole("aoi_x", 0, SensorColumns - 1),
            FirstRow = Whole("aoi_y", 0, Math.Max(0, Hypso.SensorRows - samples)),
            RowsPerSample = RowsPerSample(),
        };

    /// <summary>Sets the keys as attributes, numbers as numbers.</summary>
    public void CopyTo(MetadataGroup group, CaptureSettings settings)
    {
        foreach ((string key, string text) in values.Where(entry => entry.Value.Length is > 0 and < 1000))
        {
            group.Attributes[key] = !NumberText.TryParse(text, out double number) ? text
                : double.IsInteger(number) && Math.Abs(number) < 1e15 && key != "exposure" ? new[] { (long)number }
                : (object)new[] { number };
        }

        group.Attributes["sample_div"] = new long[] { settings.RowsPerSample };
    }

    private static string NameInL1A(string key) => key switch
    {
        "sample_divisor" => "sample_div",
        "framerate" => "fps",
        "camera_id" => "camID",
        _ => key,
    };

    private void Add(string key, string value)
    {
        if (values.GetValueOrDefault(key, value) != value)
        {
            throw new BadFileException(Path, $"it gives '{key}' twice, with different values", "Remove one.");
        }

        values[key] = value;
        if (values.Count > MostKeys)
        {
            throw new BadFileException(
                Path, Invariant($"it is past the limit of {MostKeys} keys"), "Check that it is the right file.");
        }
    }

    private int BinFactor() => Whole("bin_factor", 1, SensorColumns);

    private int RowsPerSample() => Text("sample_div") is null ? 1 : Whole("sample_div", 1, Hypso.SensorRows);

    private int Whole(string key, int least, int most) =>
        Number(key, least, most) is var number && double.IsInteger(number) && !NumberText.MayBeThousands(values[key])
            ? (int)number
            : throw new BadFileException(
                Path, $"'{key}' is {TextFile.Quote(values[key])}, not a plain whole number", "Correct it.");

    private double Number(string key, double least, double most)
    {
        string text = Text(key) ?? throw new BadFileException(Path, $"it does not give '{key}'", "Copy or download it again.");
        return NumberText.TryParse(text, out double number) && number >= least && number <= most
            ? number
            : throw new BadFileException(
                Path, $"'{key}' is {TextFile.Quote(text)}", Invariant($"It must be a number from {least} to {most}."));
    }
}
