using Pushbroom.Cubes;
using Pushbroom.Geometry;

namespace Pushbroom.Formats.NetCdf;

/// <summary>When a cube that is not HYPSO's was captured: from a variable of times, or from the file's attributes.</summary>
internal static class StoredTimes
{
    private static readonly string[] StartNames =
    [
        "date_aquired", "date_acquired", "timestamp_acquired", "time_coverage_start", "Product_StartTime", "start_time",
        "acquisition_time",
    ];

    /// <summary>Null unless a variable gives each line a time, in rising order.</summary>
    public static LineClock? Clock(NetCdfTree tree, NetCdfVariable cube, Dimension lines)
    {
        double[]? rising = Times(tree, cube)
            .Where(variable => variable.Dimensions is [var only] && only == lines)
            .Select(variable => UnixSeconds(variable, cube))
            .FirstOrDefault(times => times?.Zip(times.Skip(1)).All(pair => pair.First < pair.Second) == true);
        return rising is null ? null : new LineClock(rising);
    }

    /// <summary>The start that the file states; else the earliest of a small variable of times.</summary>
    public static Instant? Start(NetCdfTree tree, NetCdfVariable cube)
    {
        const int MostTimes = 1 << 22;
        foreach (string name in StartNames)
        {
            if ((tree.Root.Attributes.Text(name) ?? cube.Content.Attributes.Text(name)) is { } text
                && (Instant.TryParse(text, out Instant time) ? time : TimeText.Parse(text)) is { } stated)
            {
                return stated;
            }
        }

        return Times(tree, cube)
            .Where(variable => Hdf5.Hdf5Values.Count(variable.Dataset.Space) <= MostTimes)
            .Select(variable => UnixSeconds(variable, cube))
            .OfType<double[]>()
            .Select(times => (Instant?)new Instant(times.Where(double.IsFinite).Min()))
            .FirstOrDefault();
    }

    private static IEnumerable<NetCdfVariable> Times(NetCdfTree tree, NetCdfVariable cube) => tree.Near(cube).Where(variable =>
        variable.Type is not null && !variable.Path.StartsWith("metadata/", StringComparison.Ordinal)
        && TextColumn.KeyOf(variable.Name) is "time" or "unixtime" or "scantime" or "linetime");

    /// <summary>
    /// By CF's "seconds since ...". Without a unit, Tanager counts seconds from 1970 and PRISMA days from 2000.
    /// </summary>
    private static double[]? UnixSeconds(NetCdfVariable times, NetCdfVariable cube)
    {
        const double DayS = 86400, Year2000UnixS = 946684800, Year1990UnixS = 631152000;
        string[] words = (times.Content.Attributes.Text("units", "unit") ?? "").Split(" since ", StringSplitOptions.TrimEntries);
        (double unitS, double? epochS) = words switch
        {
            [var unit, var epoch] => (SecondsIn(unit), TimeText.Parse(epoch)?.UnixSeconds),
            _ when Missions.PrismaArm(cube) is not null => (DayS, Year2000UnixS),
            _ => (1, 0),
        };
        double[] unixSeconds = Array.ConvertAll(times.ReadValues(), time => time * unitS + epochS ?? double.NaN);
        double[] known = Array.FindAll(unixSeconds, double.IsFinite);
        return known.Length > 0 && Array.TrueForAll(known, time => time > Year1990UnixS && new Instant(time).IsPlausible)
            ? unixSeconds
            : null;
    }

    private static double SecondsIn(string unit) => unit.ToLowerInvariant().TrimEnd('s') switch
    {
        "nanosecond" => 1e-9,
        "microsecond" => 1e-6,
        "millisecond" or "msec" => 1e-3,
        "second" or "sec" or "" => 1,
        "minute" => 60,
        "hour" => 3600,
        "day" => 86400,
        _ => double.NaN,
    };
}
