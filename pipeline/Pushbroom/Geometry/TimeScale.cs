namespace Pushbroom.Geometry;

/// <summary>A way of counting time that telemetry may use. Mistaking GPS time for UTC is 18 s, or 130 km.</summary>
/// <param name="AheadOfTaiS">How far its clock is ahead of atomic time, or null for UTC, which leaps.</param>
internal sealed record TimeScale(double? AheadOfTaiS)
{
    public const string Names = "UTC, TAI, GPS or TT";

    private const int TaiMinusUtcIn1972S = 10;

    // The months, as yyyymm, at whose start a leap second has taken effect.
    private static readonly int[] LeapMonths =
    [
        197207, 197301, 197401, 197501, 197601, 197701, 197801, 197901, 198001, 198107, 198207, 198307, 198507, 198801,
        199001, 199101, 199207, 199307, 199407, 199601, 199707, 199901, 200601, 200901, 201207, 201507, 201701,
    ];

    private static readonly Instant[] Leaps =
        Array.ConvertAll(LeapMonths, month => Instant.FromDateTime(new(month / 100, month % 100, 1, 0, 0, 0, TimeSpan.Zero)));

    public static TimeScale Utc { get; } = new((double?)null);

    /// <summary>Null for a name that is none of <see cref="Names"/>.</summary>
    public static TimeScale? Named(string? name) => name?.ToUpperInvariant() switch
    {
        "UTC" => Utc,
        "TAI" => new TimeScale(0),
        "GPS" => new TimeScale(-19),
        "TT" or "TDT" => new TimeScale(32.184),
        _ => null,
    };

    /// <summary>The moment at which a clock on this scale shows the date and time of <paramref name="reading"/>.</summary>
    public Instant ToUtc(Instant reading)
    {
        if (AheadOfTaiS is not { } aheadS)
        {
            return reading;
        }

        Instant utc = reading - aheadS - TaiMinusUtcIn1972S;
        foreach (Instant leap in Leaps)
        {
            utc -= utc - 1 >= leap ? 1 : 0;
        }

        return utc;
    }
}
