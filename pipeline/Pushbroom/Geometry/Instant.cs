using System.Globalization;

namespace Pushbroom.Geometry;

/// <summary>A moment in UTC, resolved to a quarter of a microsecond (2 mm of orbit).</summary>
/// <param name="UnixSeconds">Seconds since 1970, not counting leap seconds.</param>
public readonly record struct Instant(double UnixSeconds) : IComparable<Instant>
{
    internal const double SecondsPerDay = 86400;
    private const double J2000UnixSeconds = 946728000;

    /// <summary>Whether this lies between 1971 and 2200. Corrupt telemetry holds zeros and huge numbers.</summary>
    internal bool IsPlausible => UnixSeconds is > 3.2e7 and < 7.3e9;

    internal double DaysSinceJ2000 => (UnixSeconds - J2000UnixSeconds) / SecondsPerDay;

    /// <summary>Julian centuries of terrestrial time, with the leap seconds of 2017: ample for the Sun and precession.</summary>
    internal double TerrestrialCenturies => (this + 69.184).DaysSinceJ2000 / 36525;

    /// <summary>So many seconds later.</summary>
    public static Instant operator +(Instant time, double seconds) => new(time.UnixSeconds + seconds);

    /// <summary>So many seconds earlier.</summary>
    public static Instant operator -(Instant time, double seconds) => new(time.UnixSeconds - seconds);

    /// <summary>The seconds from <paramref name="b"/> to <paramref name="a"/>.</summary>
    public static double operator -(Instant a, Instant b) => a.UnixSeconds - b.UnixSeconds;

    /// <summary>Earlier than.</summary>
    public static bool operator <(Instant a, Instant b) => a.UnixSeconds < b.UnixSeconds;

    /// <summary>Later than.</summary>
    public static bool operator >(Instant a, Instant b) => a.UnixSeconds > b.UnixSeconds;

    /// <summary>Not later than.</summary>
    public static bool operator <=(Instant a, Instant b) => a.UnixSeconds <= b.UnixSeconds;

    /// <summary>Not earlier than.</summary>
    public static bool operator >=(Instant a, Instant b) => a.UnixSeconds >= b.UnixSeconds;

    /// <summary>The same moment as a .NET time.</summary>
    public static Instant FromDateTime(DateTimeOffset time) => new((time - DateTimeOffset.UnixEpoch).TotalSeconds);

    /// <summary>Reads ISO 8601. A time without a zone is UTC.</summary>
    /// <exception cref="OptionException">The text is no such time.</exception>
    public static Instant Parse(string text) => TryParse(text, out Instant time)
        ? time
        : throw new OptionException($"'{text}' is not an ISO 8601 time such as 2023-08-08T17:28:18Z.");

    /// <summary>Reads ISO 8601, with T or a space, and HYPSO's doubled zone <c>+00:00Z</c>.</summary>
    public static bool TryParse(string text, out Instant time)
    {
        text = text.Trim().Replace("+00:00Z", "Z", StringComparison.Ordinal);
        bool yearFirst = text.Length >= 10 && text[4] == '-';
        bool parsed = DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var value);
        time = FromDateTime(value);
        return yearFirst && parsed;
    }

    /// <summary>The same moment as a .NET time, rounded to the microsecond.</summary>
    public DateTimeOffset ToDateTime() =>
        DateTimeOffset.UnixEpoch.AddTicks((long)Math.Round(UnixSeconds * 1e6) * TimeSpan.TicksPerMicrosecond);

    /// <inheritdoc/>
    public int CompareTo(Instant other) => UnixSeconds.CompareTo(other.UnixSeconds);

    /// <summary>ISO 8601 UTC, with as many decimals as it needs, up to six.</summary>
    public override string ToString() => ToDateTime().ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'", CultureInfo.InvariantCulture);
}
