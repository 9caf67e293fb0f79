using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>
/// Reads a column of times as a whole, since one cell often cannot tell its own unit or the order of day and month.
/// </summary>
internal static class TimeColumn
{
    private static readonly double[] TicksPerSecond = [1, 1e3, 1e6, 1e9];

    public static Instant[] Read(TextTable table, TextColumn column)
    {
        TextRow? first = table.Rows.FirstOrDefault(row => !NumberText.IsMissing(row[column]));
        return first is null || NumberText.TryParse(first[column], out _) ? FromNumbers(table, column) : FromDates(table, column);
    }

    /// <summary>Seconds to nanoseconds since 1970: for any date from 1971 to 2200, the size tells which.</summary>
    private static Instant[] FromNumbers(TextTable table, TextColumn column)
    {
        double[] values = [.. table.Rows.Select(row => table.NumberOrNaN(row, column))];
        double typical = Statistics.Median(Array.FindAll(values, value => value != 0));
        double ticks = double.IsNaN(typical) ? 1 : Array.Find(TicksPerSecond, ticks => new Instant(typical / ticks).IsPlausible);
        if (ticks == 0)
        {
            TextRow row = table.Rows[Array.FindIndex(values, value => value != 0 && !double.IsNaN(value))];
            throw table.Refusal(
                row,
                $"the time {TextFile.Quote(row[column])} is no Unix time, and does not say what it counts from",
                "Give seconds since 1970, or dates such as 2024-02-01T10:30:00Z.");
        }

        return Array.ConvertAll(values, value => new Instant(value / ticks));
    }

    private static Instant[] FromDates(TextTable table, TextColumn column)
    {
        var none = new Instant(double.NaN);
        TextColumn? date = table.Find("date");
        string TextOf(TextRow row) => date is not null && date != column && row[column].IndexOf(':') is 1 or 2
            ? $"{row[date]} {row[column]}"
            : row[column];

        (Instant? DayFirst, Instant? MonthFirst)[] readings =
            [.. table.Rows.Select(row => NumberText.IsMissing(row[column]) ? (none, none) : TimeText.Readings(TextOf(row)))];
        BadFileException Refusal(int row, string fault) =>
            table.Refusal(table.Rows[row], $"{TextFile.Quote(TextOf(table.Rows[row]))} {fault}", TimeText.Remedy);

        if (Array.FindIndex(readings, reading => reading is (null, null)) is >= 0 and int unread)
        {
            throw Refusal(unread, "is not a date and time with a year of four digits");
        }

        int notDayFirst = Array.FindIndex(readings, reading => reading.DayFirst is null);
        int notMonthFirst = Array.FindIndex(readings, reading => reading.MonthFirst is null);
        if (notDayFirst >= 0 && notMonthFirst >= 0)
        {
            throw Refusal(Math.Max(notDayFirst, notMonthFirst), "has day and month in another order than an earlier row");
        }

        int differing = Array.FindIndex(readings, reading => !reading.DayFirst.Equals(reading.MonthFirst));
        if (notDayFirst < 0 && notMonthFirst < 0 && differing >= 0)
        {
            throw Refusal(differing, "is ambiguous, since either the day or the month may come first");
        }

        return Array.ConvertAll(readings, reading => (notDayFirst < 0 ? reading.DayFirst : reading.MonthFirst)!.Value);
    }
}
