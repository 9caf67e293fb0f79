using Pushbroom.Cubes;
using Pushbroom.Formats.Ccsds123;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>A raw capture's <c>capture_config.ini</c>.</summary>
internal sealed class CaptureConfig
{
    public const string FileName = "capture_config.ini";

    private const int MostKeys = 200;
    private const int SensorColumns = SensorArea.SensorColumns;

    private readonly OrderedDictionary<string, string> values = [];

    public CaptureConfig(string path)
    {
        Path = path;
        foreach (string line in TextFile.ReadLines(path, mostMegabytes: 1))
        {
            if (Setting(line) is var (key, value))
            {
                Add(key, value);
            }
        }
    }

    public string Path { get; }

    /// <summary>The key of a line, as an L1A file names it, and its value; null if the line holds no setting.</summary>
    public static (string Key, string Value)? Setting(string line) =>
        line.Split(';', '#')[0].Split(['=', ':'], 2, StringSplitOptions.TrimEntries) is [[_, ..] key, var value]
        && key.Length < 100 && key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_')
            ? (NameInL1A(key.ToLowerInvariant()), value.Trim('"', '\''))
            : null;

    public string? Text(string key) => values.GetValueOrDefault(key) is [_, ..] text ? text : null;

    /// <summary>The cube's size, which must be exactly the size of its binary.</summary>
    public CubeShape ShapeOf(string binary)
    {
        static long BytesOf(CubeShape shape) => (long)shape.Lines * shape.ValuesPerLine * sizeof(ushort);

        CubeShape[] shapes = Shapes();
        long length = InputFile.Length(binary);
        return Array.Find(shapes, shape => BytesOf(shape) == length) ?? throw new BadFileException(
            binary,
            Invariant($"it has {length} bytes, where the {shapes[0]} counts of its capture settings take {BytesOf(shapes[0])}"),
            "Copy or decompress it again, and check that the sidecars are its own.");
    }

    public ExpectedCube Expected() => new(Path, Shapes(), Settings(samples: 1).SaturationCounts);

    public CaptureSettings Settings(int samples) =>
        new(Number("exposure", 1e-3, 1e5), Text("fps") is null ? null : Number("fps", 1e-3, 1e4))
        {
            BinFactor = BinFactor(),
            FirstColumn = Whole("aoi_x", 0, SensorColumns - Whole("column_count", 1, SensorColumns)),
            FirstRow = Whole("aoi_y", 0, Math.Max(0, Hypso.SensorRows - 1 - (samples - 1) * RowsPerSample())),
            RowsPerSample = RowsPerSample(),
        };

    /// <summary>Sets the keys as attributes, numbers as numbers. A stream that was cut has fewer lines than were taken.</summary>
    public void CopyTo(MetadataGroup group, CaptureSettings settings, int lines)
    {
        foreach ((string key, string text) in values.Where(entry => entry.Value.Length is > 0 and < 1000))
        {
            group.Attributes[key] = !NumberText.TryParse(text, out double number) ? text
                : double.IsInteger(number) && Math.Abs(number) < 1e15 && key != "exposure" ? new[] { (long)number }
                : (object)new[] { number };
        }

        group.Attributes["frame_count"] = new long[] { lines };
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

    /// <summary>Where rows are skipped, row_count may be counted before or after; the cube settles it.</summary>
    private CubeShape[] Shapes()
    {
        int lines = Whole("frame_count", 1, CubeShape.MostLines);
        int rows = Whole("row_count", 1, Hypso.SensorRows);
        int bands = Whole("column_count", 1, SensorColumns) / BinFactor();
        int[] samples = [rows, Math.Max(1, rows / RowsPerSample())];
        return [.. samples.Distinct().Select(count => CubeShape.Checked(Path, lines, count, bands))];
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
