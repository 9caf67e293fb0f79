namespace Pushbroom.Formats;

/// <summary>The columns of one vector or quaternion, and the frame that their names give.</summary>
internal sealed record ColumnGroup(TextColumn[] Columns, TelemetryFrame? Frame)
{
    public string Titles => TextFile.Quote(string.Join(", ", Columns.Select(column => column.Title)));
}

/// <summary>Finds the columns of a telemetry table. A name is a stem, an axis, and perhaps a frame: <c>pos_x_ecef</c>.</summary>
internal sealed class TelemetryColumns(TextTable table)
{
    public static readonly string[] TimeNames =
    [
        "timestamp", "timestamps", "time", "utc", "datetime", "epoch", "unixtime", "unix", "utctime", "unixtimestamp", "times",
        "t", "ts", "date",
    ];

    private static readonly string[] FrameWords =
        ["eme2000", "j2000", "teme", "gcrf", "gcrs", "icrf", "ecef", "itrf", "itrs", "ecf", "eci"];
    private static readonly string[] PositionStems = ["position", "pos", "satpos", "r", "p", ""];
    private static readonly string[] VelocityStems = ["velocity", "vel", "satvel", "v", "dot"];
    private static readonly string[] QuaternionStems = ["quaternion", "quat", "q", "attitude", "att", "attq"];
    private static readonly string[] RateStems = ["angularvelocity", "angvel", "omega", "bodyrate", "rate", "gyro", "w"];
    private static readonly string[] NamedAxes = ["wxyz", "sxyz", "0xyz", "rijk", "wijk", "c123", "s123", "w123"];
    private static readonly string[] AllStems = [.. PositionStems, .. VelocityStems, .. QuaternionStems, .. RateStems];

    /// <summary>A bare <c>w</c> makes <c>x</c>, <c>y</c> and <c>z</c> a quaternion's, not a position's.</summary>
    private bool HasBareScalar => table.Columns.Any(column => column.Key == "w");

    public ColumnGroup? Position => Find(HasBareScalar ? PositionStems[..^1] : PositionStems, "xyz");

    public ColumnGroup? Velocity => Find(VelocityStems, "xyz");

    public ColumnGroup? Rate => Find(RateStems, "xyz");

    /// <summary>A quaternion whose names tell the scalar, which then comes first.</summary>
    public ColumnGroup? NamedQuaternion => Find(HasBareScalar ? [.. QuaternionStems, ""] : QuaternionStems, NamedAxes);

    public ColumnGroup? NumberedQuaternion => Find(QuaternionStems, "0123", "1234");

    /// <summary>A bare digit names no column, or a row of flags would pass for the header.</summary>
    public static bool IsKnown(TextColumn column) => TimeNames.Contains(column.Key)
        || (column.Key.Any(char.IsLetter) && AllStems.Any(stem => "xyzw01234".Any(axis => Matches(column, stem, axis))));

    private static string? FrameWordOf(TextColumn column) =>
        Array.Find(FrameWords, word => column.Key.Contains(word, StringComparison.Ordinal));

    private static bool Matches(TextColumn column, string stem, char axis)
    {
        string name = FrameWordOf(column) is { } word ? column.Key.Replace(word, "", StringComparison.Ordinal) : column.Key;
        return name.Length == stem.Length + 1 && (name == stem + axis || name == axis + stem);
    }

    /// <summary>The first whole set of columns. Where the table has it in several frames, the first frame is taken.</summary>
    private ColumnGroup? Find(string[] stems, params string[] axisSets)
    {
        TextColumn? stray = null;
        foreach ((string stem, string axes) in stems.SelectMany(stem => axisSets.Select(axes => (stem, axes))))
        {
            foreach (TextColumn first in table.Columns.Where(column => Matches(column, stem, axes[1])))
            {
                string? word = FrameWordOf(first);
                TextColumn[] inFrame = [.. table.Columns.Where(column => FrameWordOf(column) == word)];
                TextColumn[][] found = [.. axes.Select(axis => Array.FindAll(inFrame, column => Matches(column, stem, axis)))];
                if (Array.Find(found, columns => columns.Length > 1) is [var twice, ..])
                {
                    throw new BadFileException(
                        table.Path, $"it has the column {TextFile.Quote(twice.Title)} twice", "Remove or rename one.");
                }

                if (found.All(columns => columns.Length == 1))
                {
                    return new ColumnGroup(Array.ConvertAll(found, columns => columns[0]), TelemetryRows.FrameNamed(word ?? ""));
                }

                // Numbered columns are looked for twice, as a named quaternion first.
                stray ??= char.IsAsciiLetter(axes[1]) || char.IsAsciiDigit(axes[0]) ? first : null;
            }
        }

        return stray is null ? null : throw new BadFileException(
            table.Path, $"the column {TextFile.Quote(stray.Title)} lacks one of its other axes",
            "Add the missing column, or correct its name.");
    }
}
