using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>The telemetry files given for a whole batch. They are read once, and each capture takes its own span.</summary>
internal sealed class BatchTelemetry(InputOptions options)
{
    // Wide enough for sparse rows, and for the maneuver before a scan.
    private const double MarginS = 1800;

    private readonly Lazy<TelemetryRows> whole =
        new(() => TelemetryFile.Read(options.TelemetryFiles, options.TelemetryFormat, options.Ut1MinusUtcS ?? 0));

    /// <summary>The rows around a capture, of the kinds that the files in its own folder do not cover it with.</summary>
    public TelemetryRows For(LineClock? clock, FoundTelemetry? own)
    {
        TelemetryRows all = whole.Value;
        if (clock is null)
        {
            return all;
        }

        (Instant start, Instant end) = (clock.TimeAt(0), clock.TimeAt(clock.Lines - 1));
        List<T> SpanOf<T>(List<T> given, IReadOnlyList<T>? owned, Func<T, Instant> timeOf)
        {
            bool IsNear(T row) => timeOf(row) > start - MarginS && timeOf(row) < end + MarginS;
            Instant[] ownTimes = [.. (owned ?? []).Where(IsNear).Select(timeOf)];
            if (ownTimes.Any(time => time < end) && ownTimes.Any(time => time > start))
            {
                return [];
            }

            // Rows that all miss the capture are kept, so that the warning can say what they do cover.
            return given.FindAll(IsNear) is { Count: > 1 } near ? near : given;
        }

        var span = new TelemetryRows(options.Ut1MinusUtcS ?? 0) { TleFile = all.TleFile };
        span.Positions.AddRange(SpanOf(all.Positions, own?.Positions, row => row.Time));
        span.Attitudes.AddRange(SpanOf(all.Attitudes, own?.Attitudes, row => row.Time));
        span.Warnings.AddRange(span.Positions.Count + span.Attitudes.Count > 0 ? all.Warnings : []);
        return span;
    }
}
