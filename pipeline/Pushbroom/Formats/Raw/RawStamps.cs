using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>The stamp of each line of a raw capture, with 0 where it has none, and the sidecar they came from.</summary>
internal sealed record RawStamps(string Path, double[] UnixSeconds)
{
    private const string ServicesName = "timestamps_services.txt";
    private const string CameraName = "timestamps.txt";

    /// <summary>
    /// From the services' list, which is whole, or else the camera's; null, with a warning, if neither will do.
    /// </summary>
    public static RawStamps? Read(string sidecars, int lines, List<Warning> warnings)
    {
        foreach (string name in (string[])[ServicesName, CameraName])
        {
            string path = System.IO.Path.Combine(sidecars, name);
            try
            {
                if (File.Exists(path))
                {
                    return new RawStamps(
                        path, name == ServicesName ? FromServices(path, lines) : FromCamera(path, lines, warnings));
                }
            }
            catch (BadFileException error)
            {
                warnings.Add("line-stamps-unused", $"A list of line stamps is not used. {error.Message}");
            }
        }

        warnings.Add(
            "no-line-times",
            $"The capture has no usable {ServicesName}, so its lines have no times and cannot be placed on the ground.");
        return null;
    }

    private static double[] FromServices(string path, int lines)
    {
        TextTable table = FrameTable(path);
        double[] stamps = new double[lines];
        foreach ((double frame, Instant time) in table.Numbers(table.Columns[0]).Zip(table.Times(table.Columns[1])))
        {
            if (frame >= 0 && frame < lines && time.IsPlausible)
            {
                stamps[(int)frame] = time.UnixSeconds;
            }
        }

        return stamps;
    }

    /// <summary>Microseconds from a Unix time above the table. The list stops early, and is padded with zeros.</summary>
    private static double[] FromCamera(string path, int lines, List<Warning> warnings)
    {
        TextTable table = FrameTable(path);
        double startS = table.Preamble.Select(line => NumberText.TryParse(line, out double seconds) ? seconds : 0)
            .FirstOrDefault(seconds => new Instant(seconds).IsPlausible);
        if (startS == 0)
        {
            throw new BadFileException(
                path, "it does not give the time that its stamps count from", "Copy or download it again.");
        }

        // Real lists also hold stray stamps between two frames, each of which would make all later lines a frame early.
        double[] us = [.. table.Numbers(table.Columns[1]).TakeWhile(value => value > 0)];
        double periodUs = Statistics.Median([.. us.Skip(1).Zip(us, (later, earlier) => later - earlier)]);
        bool IsStray(int i) => i > 0 && i + 1 < us.Length && us[i + 1] - us[i - 1] < 1.1 * periodUs;

        double[] stamps = [.. us.Where((_, i) => !IsStray(i)).Select(value => startS + value / 1e6)];
        Array.Resize(ref stamps, lines);
        warnings.Add(
            "camera-line-stamps",
            $"The line times come from {CameraName}, which can differ from {ServicesName} by 15 ms, or 100 m along track.");
        return stamps;
    }

    private static TextTable FrameTable(string path) => TextTable.ReadHeaderless(path) is { Columns.Count: 2 } table
        ? table
        : throw new BadFileException(path, "its rows are not a frame number and a time", "Copy or download it again.");
}
