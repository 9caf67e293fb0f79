using Pushbroom.Geometry;
using Tomlyn;

namespace Pushbroom.Formats;

/// <summary>A small TOML description of a line camera other than HYPSO's, and perhaps of when its lines were taken.</summary>
internal sealed class CameraFile
{
    private const int FormatVersion = 1;

    private static readonly OptionKey FieldOfView =
        Key("field_of_view_deg", 1e-6, 170, "Add the angle between the sensor's first and last rows.");

    private static readonly OptionKey SensorRows = Key("sensor_rows", 2, 1e6);
    private static readonly OptionKey FirstRow = Key("first_row", 0, 1e6);
    private static readonly OptionKey RowsPerSample = Key("rows_per_sample", 1e-3, 1e3);
    private static readonly OptionKey Mirrored = Key("mirrored");
    private static readonly OptionKey StartTime = Key("start_time");
    private static readonly OptionKey LinesPerSecond = Key("lines_per_second", 1e-3, 1e6);
    private static readonly OptionKey LineTimes = Key("line_times");

    private readonly string path;
    private readonly Instant? start;
    private readonly double? linesPerSecond;

    private CameraFile(string path, OptionValues values, int samples)
    {
        this.path = path;
        Camera = ReadCamera(values, samples);
        Files = values.Location(LineTimes) is { } times ? [path, times] : [path];
        (start, linesPerSecond) = (ReadStart(values.Sources[0]), values.Number(LinesPerSecond));
    }

    public SlitCamera Camera { get; }

    /// <summary>This file, and the file of line times if it names one.</summary>
    public IReadOnlyList<string> Files { get; }

    /// <summary>Reads the description for a cube of so many samples.</summary>
    public static CameraFile Read(string path, int samples)
    {
        OptionKey[] keys =
            [Key("name"), FieldOfView, SensorRows, FirstRow, RowsPerSample, Mirrored, StartTime, LinesPerSecond, LineTimes];
        var given = new OptionValues(TomlOptions.Read(path, "the camera", FormatVersion, keys));
        return given.Read(values => new CameraFile(path, values, samples));
    }

    /// <summary>The middle of each line's exposure, or null if the description gives no times.</summary>
    public LineClock? ClockFor(int lines) => (Files, start, linesPerSecond) switch
    {
        ([_], null, null) => null,
        ([_], { } first, { } rate) => LineClock.Steady(first, rate, lines),
        ([_, var times], null, null) => ReadLineTimes(times, lines),
        _ => throw Refusal(
            "it gives its lines' times by halves, or twice",
            "Give both 'start_time' and 'lines_per_second', or only 'line_times'."),
    };

    private static OptionKey Key(string name, double least = 0, double most = 0, string help = "") =>
        new(name, name, name, help) { Range = (least, most) };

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

    private SlitCamera ReadCamera(OptionValues values, int samples)
    {
        double fieldOfViewDeg = values.Number(FieldOfView) ?? throw values.Missing(FieldOfView);
        double rowsPerSample = values.Number(RowsPerSample) ?? 1;
        double spannedRows = (samples - 1) * rowsPerSample;
        double sensorRows = values.Number(SensorRows) ?? Math.Clamp(Math.Round(samples * rowsPerSample), 2, 1e6);
        double firstRow = values.Number(FirstRow) ?? (sensorRows - 1 - spannedRows) / 2;
        if (!double.IsInteger(sensorRows) || firstRow < -0.5 || firstRow + spannedRows > sensorRows - 0.5)
        {
            throw Refusal(
                Invariant($"{samples} samples, {rowsPerSample} rows apart from row {firstRow}, ")
                    + Invariant($"do not lie on a sensor of {sensorRows} rows"),
                "Correct 'sensor_rows', 'first_row' or 'rows_per_sample'.");
        }

        var camera = SlitCamera.FromSensor(fieldOfViewDeg, (int)sensorRows, firstRow, rowsPerSample, samples);
        return values.Switch(Mirrored) is true ? new SlitCamera(samples, -camera.FirstTangent, -camera.TangentPerSample) : camera;
    }

    private Instant? ReadStart(IOptionSource file) => file.Value(StartTime) is not { } value ? null : value switch
    {
        // TOML's own times without a zone are UTC here, whatever the machine's zone.
        TomlDateTime { Kind: TomlDateTimeKind.LocalDateTime } local =>
            Instant.FromDateTime(new DateTimeOffset(local.DateTime.DateTime, TimeSpan.Zero)),
        TomlDateTime { Kind: TomlDateTimeKind.OffsetDateTimeByZ or TomlDateTimeKind.OffsetDateTimeByNumber } zoned =>
            Instant.FromDateTime(zoned.DateTime),
        string text => TimeText.Parse(text),
        _ => file.NumberIn(value) is { } unixSeconds ? new Instant(unixSeconds) : (Instant?)null,
    } is { IsPlausible: true } time ? time : throw Refusal(
        "'start_time' is no date and time, or an ambiguous one", TimeText.Remedy);

    private BadFileException Refusal(string cause, string remedy) => new(path, cause, remedy);
}
