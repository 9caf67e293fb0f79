using System.Globalization;
using System.Text.RegularExpressions;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>Dates and times in the usual spellings. A time without a zone is UTC.</summary>
internal static partial class TimeText
{
    public const string Remedy = "Write it as 2024-02-01T10:30:00Z.";

    private static readonly string[] YearFirstOrNamed =
    [
        "yyyy M d", "yyyyMMdd", "yyyy MMM d", "d MMM yyyy", "d MMMM yyyy", "MMM d yyyy", "MMMM d yyyy", "dMMMyyyy", "d MMM yy",
        "ddd d MMM yyyy", "ddd MMM d yyyy", "dddd d MMMM yyyy", "dddd MMMM d yyyy",
    ];

    /// <summary>The time, or null if it is none or if it could be read both day first and month first.</summary>
    public static Instant? Parse(string text)
    {
        (Instant? dayFirst, Instant? monthFirst) = Readings(text);
        return dayFirst is null || monthFirst is null || dayFirst == monthFirst ? dayFirst ?? monthFirst : null;
    }

    /// <summary>What the text means to a reader who puts the day first, and to one who puts the month first.</summary>
    public static (Instant? DayFirst, Instant? MonthFirst) Readings(string text)
    {
        if (text.Length > 80)
        {
            return (null, null);
        }

        Match clock = TimeOfDay().Match(text);
        string date = clock.Success ? text.Remove(clock.Index, clock.Length).Insert(clock.Index, " ") : text;
        double? seconds = clock.Success ? SecondsAfterMidnightUtc(clock.Groups) : 0;
        string[] parts = date.Split(['-', '/', '.', ' ', ','], StringSplitOptions.RemoveEmptyEntries);
        string spaced = string.Join(' ', parts);
        if ((DayOfYear(parts) ?? Midnight(spaced, YearFirstOrNamed)) is { } midnight)
        {
            return (midnight + seconds, midnight + seconds);
        }

        // Nobody who writes 01.02.2024 means January.
        Instant? dayFirst = Midnight(spaced, "d M yyyy") + seconds;
        return (dayFirst, date.Contains('.') ? dayFirst : Midnight(spaced, "M d yyyy") + seconds);
    }

    private static Instant? Midnight(string date, params string[] formats) =>
        DateTimeOffset.TryParseExact(date, formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var day)
            ? Instant.FromDateTime(day)
            : null;

    /// <summary>The form 2024-032, which CCSDS messages may use.</summary>
    private static Instant? DayOfYear(string[] parts) =>
        parts is [{ Length: 4 } year, { Length: 3 } digits]
        && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int day) && day is >= 1 and <= 366
            ? Midnight($"{year} 1 1", "yyyy M d") + (day - 1) * Instant.SecondsPerDay
            : null;

    private static double? SecondsAfterMidnightUtc(GroupCollection clock)
    {
        double Part(string name) =>
            clock[name].Success ? double.Parse(clock[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

        double hour = Part("hour");
        if (hour > (clock["half"].Success ? 12 : 23) || Part("minute") > 59 || Part("second") >= 61 || Part("zoneHour") > 14)
        {
            return null;
        }

        if (clock["half"].Success)
        {
            hour = hour % 12 + (clock["half"].Value is "p" or "P" ? 12 : 0);
        }

        double zoneMinutes = (clock["sign"].Value == "-" ? -1 : 1) * (Part("zoneHour") * 60 + Part("zoneMinute"));
        return (hour * 60 + Part("minute") - zoneMinutes) * 60 + Part("second");
    }

    [GeneratedRegex(
        """
        ( [T_\s] (?<hour>[0-9]{1,2}) : (?<minute>[0-9]{2}) (: (?<second>[0-9]{2} ([.,][0-9]+)?))?
        | T (?<hour>[0-9]{2}) (?<minute>[0-9]{2}) (?<second>[0-9]{2} ([.,][0-9]+)?)? )
        (\s* (?<half>[AP]) \.?M\.?)?
        (\s* (UTC|GMT))?
        (\s* (?<sign>[+-]) (?<zoneHour>[0-9]{1,2}) (:? (?<zoneMinute>[0-9]{2}))?)?
        (\s* Z)?
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant)]
    private static partial Regex TimeOfDay();
}
