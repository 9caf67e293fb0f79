using Pushbroom.Cubes;

namespace Pushbroom.Formats;

/// <summary>The telemetry files that came down with a raw capture. They are told from its other logs by their content.</summary>
internal static class OwnTelemetry
{
    public static readonly string[] Endings = [".csv", ".tsv", ".txt", ".oem", ".aem"];

    private const int HeaderLines = 100;

    private static readonly string[] FolderWords = ["adcs", "telemetry"];
    private static readonly string[] FileWords = ["position", "quat", "attitude", ".oem", ".aem"];

    public static bool IsFolderOfIt(string folder) => NameHolds(folder, FolderWords);

    /// <summary>The rows of all such files in a capture's folder, its sidecars and its telemetry folders, unless given.</summary>
    public static (FoundTelemetry? Rows, string[] Files) Read(
        string folder, string sidecars, InputOptions options, List<Warning> warnings)
    {
        HashSet<string> given = [.. options.TelemetryFiles.Select(FileStamp.Locate)];
        string[] files =
        [
            .. new[] { folder, sidecars }.Union(InputFile.FoldersIn(folder).Where(IsFolderOfIt))
                .SelectMany(InputFile.FilesIn).Where(file => !given.Contains(FileStamp.Locate(file)) && IsTelemetry(file)),
        ];
        var all = new TelemetryRows(options.Ut1MinusUtcS ?? 0);
        foreach (string file in files)
        {
            try
            {
                TelemetryRows rows = TelemetryFile.Read([file], options.TelemetryFormat, options.Ut1MinusUtcS ?? 0);
                all.Positions.AddRange(rows.Positions);
                all.Attitudes.AddRange(rows.Attitudes);
                all.Warnings.AddRange(rows.Warnings);
            }
            catch (BadFileException error)
            {
                warnings.Add("own-telemetry-unused", $"A telemetry file in the capture's folder is not used. {error.Message}");
            }
        }

        return (files.Length > 0 ? new FoundTelemetry(all.Positions, all.Attitudes, all.Warnings) : null, files);
    }

    private static bool NameHolds(string path, string[] words) =>
        words.Any(word => Path.GetFileName(path).Contains(word, StringComparison.OrdinalIgnoreCase));

    private static bool IsTelemetry(string file)
    {
        string name = Path.GetFileName(file).ToLowerInvariant();
        if (name.StartsWith('.') || name.StartsWith("timestamps", StringComparison.Ordinal)
            || !Endings.Contains(Path.GetExtension(name)))
        {
            return false;
        }

        try
        {
            string[] lines = [.. TextFile.ReadLines(file).Take(HeaderLines)];
            return CcsdsSegment.IsMessage(lines) || HasTelemetryColumns(file, lines) || NameHolds(file, FileWords);
        }
        catch (BadFileException)
        {
            // By its name it should have been, so reading it will say what is wrong.
            return NameHolds(file, FileWords);
        }
    }

    private static bool HasTelemetryColumns(string file, string[] lines) =>
        TextTable.TryParse(file, lines, TelemetryColumns.IsKnown) is { } table
        && table.Columns.Any(column => TelemetryColumns.TimeNames.Contains(column.Key))
        && new TelemetryColumns(table) is var columns
        && (columns.Position ?? columns.NamedQuaternion ?? columns.NumberedQuaternion) is not null;
}
