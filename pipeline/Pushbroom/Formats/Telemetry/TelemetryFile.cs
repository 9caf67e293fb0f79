namespace Pushbroom.Formats;

/// <summary>Reads position and attitude from CSV tables, CCSDS messages and ECOSTRESS's HDF5 files.</summary>
internal static class TelemetryFile
{
    /// <summary>
    /// The rows of all the files together. Position and attitude may come in separate files, and each in several.
    /// </summary>
    public static TelemetryRows Read(
        IReadOnlyList<string> paths, TelemetryFormat format, double ut1MinusUtcS = 0, bool takesLvlh = false)
    {
        var rows = new TelemetryRows(ut1MinusUtcS) { LvlhAttitudes = takesLvlh ? [] : null };
        foreach (string path in paths)
        {
            if (InputName.HasHdf5Ending(path))
            {
                EcostressTelemetry.Read(path, format, rows);
                continue;
            }

            string[] lines = TextFile.ReadLines(path);
            string first = Array.Find(lines, line => line.Trim().Length > 0)?.Trim()
                ?? throw new BadFileException(path, "it is empty", "Copy or download it again.");
            if (first.StartsWith('<'))
            {
                throw new BadFileException(
                    path, "it is XML or a web page", "Give CSV, or a CCSDS OEM or AEM in its keyword (KVN) form.");
            }

            if (OmmText.Recognises(lines) || lines.Take(100).Any(IsFirstTleLine))
            {
                rows.TleFile = rows.TleFile is null
                    ? path
                    : throw new BadFileException(path, "it is a second TLE file", "Give only one.");
            }
            else if (CcsdsSegment.IsMessage(lines))
            {
                CcsdsTelemetry.Read(path, lines, rows);
            }
            else
            {
                new TelemetryTable(path, lines, format, rows).Read();
            }
        }

        return rows;
    }

    private static bool IsFirstTleLine(string line) =>
        line.Trim() is ['1', ' ', _, _, _, _, _, 'U' or 'C' or 'S', ' ', ..] and { Length: >= 60 };
}
