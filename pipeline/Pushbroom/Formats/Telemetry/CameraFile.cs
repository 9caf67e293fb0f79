using Pushbroom.Geometry;
using Tomlyn;
using Tomlyn.Model;

namespace Pushbroom.Formats;

/// <summary>A small TOML description of a line camera other than HYPSO's, and perhaps of when its lines were taken.</summary>
internal sealed class CameraFile
{
    private const int FormatVersion = 1;

    private static readonly string[] Keys =
    [
        "format_version", "name", "field_of_view_deg", "sensor_rows", "first_row", "rows_per_sample", "mirrored",
        "start_time", "lines_per_second", "line_times",
    ];

    private readonly string path;
    private readonly TomlTable table;

    private CameraFile(string path, TomlTable table, int samples)
    {
        (this.path, this.table) = (path, table);
        if (Number("format_version", 1, 1e9) is > FormatVersion and double version)
        {
            throw BadFileException.NewerFormat(path, version, FormatVersion);
        }

        if (table.Keys.FirstOrDefault(key => !Keys.Contains(key)) is { } unknown)
        {
            string suggestion = Spelling.Suggest(unknown, Keys).Trim();
            throw Refusal(
                $"{TextFile.Quote(unknown)} is no key of a camera",
                suggestion.Length > 0 ? suggestion : $"The keys are {string.Join(", ", Keys)}.");
        }

        Camera = ReadCamera(samples);
        Files = Value("line_times") switch
        {
            null => [path],
            string name and not "" when !name.Contains('\0') => [path, Path.Combine(Path.GetDirectoryName(path) ?? "", name)],
            _ => throw Refusal("'line_times' is not the name of a file", "Write it in quotes."),
        };
    }

    public SlitCamera Camera { get; }

    /// <summary>This file, and the file of line times if it names one.</summary>
    public IReadOnlyList<string> Files { get; }

    /// <summary>Reads the description for a cube of so many samples.</summary>
    public static CameraFile Read(string path, int samples)
    {
        string text = TextFile.Read(path, mostMegabytes: 1);
        try
        {
            return new CameraFile(path, TomlSerializer.Deserialize<TomlTable>(text) ?? [], samples);
        }
        catch (TomlException error)
        {
            throw new BadFileException(
                path, Invariant($"it is not valid TOML on line {error.Line ?? 1}"),
                "Write each key once, as 'field_of_view_deg = 8.135', and text in quotes.", error);
        }
    }

    /// <summary>The middle of each line's exposure, or null if the description gives no times.</summary>
    public LineClock? ClockFor(int lines)
    {
        (Instant? start, double? linesPerSecond) = (StartTime(), Number("lines_per_second", 1e-3, 1e6));
        return (Files, start, linesPerSecond) switch
        {
            ([_], null, null) => null,
            ([_], { } first, { } rate) => LineClock.Steady(first, rate, lines),
            ([_, var times], null, null) => ReadLineTimes(times, lines),
            _ => throw Refusal(
                "it gives its lines' times by halves, or twice",
                "Give both 'start_time' and 'lines_per_second', or only 'line_times'."),
        };
    }

    private static LineClock ReadLineTimes(string file, int lines)
    {
        string[] text = TextFile.ReadLines(file);
        TextTable table = TextTable.TryParse(file, text, TelemetryColumns.TimeNames) ?? TextTable.ParseHeaderless(file, text);
        Instant[] times = table.Times(table.Find(TelemetryColumns.TimeNames) ?? table.Columns[^1]);
        if (times.Length != lines)
        {
            throw new BadFileException(
                file, Invariant($"it has {times.Length} times for {lines} lines"), "Give one time for each line of the cube.");
        }

        for (int line = 0; line < lines; line++)
        {
            if (!times[line].IsPlausible || (line > 0 && times[line] <= times[line - 1]))
            {
                throw table.Refusal(table.Rows[line], "the time is missing, or not later than the one before", "Correct it.");
            }
        }

        return new LineClock(times);
    }

    private SlitCamera ReadCamera(int samples)
    {
        double fieldOfViewDeg = Number("field_of_view_deg", 1e-6, 170)
            ?? throw Refusal("it does not give 'field_of_view_deg'", "Add the angle between the sensor's first and last rows.");
        double rowsPerSample = Number("rows_per_sample", 1e-3, 1e3) ?? 1;
        double spannedRows = (samples - 1) * rowsPerSample;
        double sensorRows = Number("sensor_rows", 2, 1e6) ?? Math.Clamp(Math.Round(samples * rowsPerSample), 2, 1e6);
        double firstRow = Number("first_row", 0, sensorRows - 1) ?? (sensorRows - 1 - spannedRows) / 2;
        if (!double.IsInteger(sensorRows) || firstRow < -0.5 || firstRow + spannedRows > sensorRows - 0.5)
        {
            throw Refusal(
                Invariant($"{samples} samples, {rowsPerSample} rows apart from row {firstRow}, ")
                    + Invariant($"do not lie on a sensor of {sensorRows} rows"),
                "Correct 'sensor_rows', 'first_row' or 'rows_per_sample'.");
        }

        var camera = SlitCamera.FromSensor(fieldOfViewDeg, (int)sensorRows, firstRow, rowsPerSample, samples);
        return Value("mirrored") switch
        {
            null or false => camera,
            true => new SlitCamera(samples, -camera.FirstTangent, -camera.TangentPerSample),
            _ => throw Refusal("'mirrored' is neither true nor false", "Write one of them, without quotes."),
        };
    }

    private Instant? StartTime() => Value("start_time") is not { } value ? null : value switch
    {
        // TOML's own times without a zone are UTC here, whatever the machine's zone.
        TomlDateTime { Kind: TomlDateTimeKind.LocalDateTime } local =>
            Instant.FromDateTime(new DateTimeOffset(local.DateTime.DateTime, TimeSpan.Zero)),
        TomlDateTime { Kind: TomlDateTimeKind.OffsetDateTimeByZ or TomlDateTimeKind.OffsetDateTimeByNumber } zoned =>
            Instant.FromDateTime(zoned.DateTime),
        string text => TimeText.Parse(text),
        _ => NumberIn(value) is { } unixSeconds ? new Instant(unixSeconds) : (Instant?)null,
    } is { IsPlausible: true } time ? time : throw Refusal(
        "'start_time' is no date and time, or an ambiguous one", TimeText.Remedy);

    private static double? NumberIn(object value) => value switch
    {
        long whole => whole,
        double real => real,
        string text when !(NumberText.MayBeThousands(text) && text.Contains(','))
            && NumberText.TryParse(text, out double number) => number,
        _ => null,
    };

    private double? Number(string key, double least, double most) => Value(key) is not { } value ? null
        : NumberIn(value) is { } number && number >= least && number <= most ? number
        : throw Refusal(
            $"'{key}' is {TextFile.Quote(Invariant($"{value}"))}", Invariant($"It must be a number from {least} to {most}."));

    private object? Value(string key) => table.TryGetValue(key, out object? value) ? value : null;

    private BadFileException Refusal(string cause, string remedy) => new(path, cause, remedy);
}
