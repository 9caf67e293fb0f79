using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>The stamp of each line of a raw capture, with 0 where it has none, and the sidecar they came from.</summary>
internal sealed record RawStamps(string Path, double[] UnixSeconds)
{
    private const string ServicesName = "timestamps_services.txt";
    private const string CameraName = "timestamps.txt";

    /// <summary>From the services' list, which is whole, or else the camera's; null, with a warning, if neither will do.</summary>
    public static RawStamps? Read(string sidecars, int lines, List<string> warnings)
    {
        foreach (string name in (string[])[ServicesName, CameraName])
        {
            string path = System.IO.Path.Combine(sidecars, name);
            try
            {
                if (File.Exists(path))
                {
                    return new RawStamps(path, name == ServicesName ? FromServices(path, lines) : FromCamera(path, lines, warnings));
                }
            }
            catch (BadFileException error)
            {
                warnings.Add($"A list of line stamps is not used. {error.Message}");
            }
        }

        warnings.Add($"The capture has no usable {ServicesName}, so its lines have no times and cannot be placed on the ground.");
        return null;
    }

    private static double[] FromServices(string path, int lines)
    {
        TextTable table = FrameTable(path);
        return ByLine(table, Array.ConvertAll(table.Times(table.Columns[1]), time => time.UnixSeconds), lines);
    }

    /// <summary>Microseconds from a Unix time above the table. The list stops early, and is padded with zeros.</summary>
    private static double[] FromCamera(string path, int lines, List<string> warnings)
    {
        TextTable table = FrameTable(path);
        double startS = table.Preamble.Select(line => NumberText.TryParse(line, out double seconds) ? seconds : 0)
            .FirstOrDefault(seconds => new Instant(seconds).IsPlausible);
        if (startS == 0)
        {
            throw new BadFileException(path, "it does not give the time that its stamps count from", "Copy or download it again.");
        }

        double[] stamps = ByLine(table, Array.ConvertAll(table.Numbers(table.Columns[1]), us => us > 0 ? startS + us / 1e6 : 0), lines);
        warnings.Add($"The line times come from {CameraName}, which can differ from {ServicesName} by 15 ms, or 100 m along track.");
        return stamps;
    }

    private static TextTable FrameTable(string path) => TextTable.ReadHeaderless(path) is { Columns.Count: 2 } table
        ? table
        : throw new BadFileException(path, "its rows are not a frame number and a time", "Copy or download it again.");

    private static double[] ByLine(TextTable table, double[] unixSeconds, int lines)
    {
        double[] stamps = new double[lines];
        foreach ((int row, double frame) in table.Numbers(table.Columns[0]).Index())
        {
            if (frame >= 0 && frame < lines && double.IsFinite(unixSeconds[row]))
            {
                stamps[(int)frame] = unixSeconds[row];
            }
        }

        return stamps;
    }
}
