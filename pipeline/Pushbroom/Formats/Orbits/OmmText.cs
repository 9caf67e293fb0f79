using System.Text.Json;
using System.Text.Json.Nodes;

namespace Pushbroom.Formats;

/// <summary>Orbit Mean-elements Messages as CSV or in keyword form (KVN). Both have the keys that the JSON has.</summary>
internal static class OmmText
{
    private const string VersionKey = "CCSDS_OMM_VERS";
    private const string EpochKey = "EPOCH";
    private const string Remedy = "Download the elements again.";

    public static bool Recognises(string[] lines) => lines.Take(200).Any(line => IsKeywordStart(line) || IsHeader(line));

    public static List<CatalogueEntry> Entries(string[] lines, string path) =>
        lines.Any(IsKeywordStart) ? FromKeywords(lines, path) : FromTable(lines, path);

    private static bool IsKeywordStart(string line) =>
        line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, _]
        && key.Equals(VersionKey, StringComparison.OrdinalIgnoreCase);

    private static bool IsHeader(string line) => line.Contains("MEAN_MOTION", StringComparison.OrdinalIgnoreCase)
        && line.Contains("RA_OF_ASC_NODE", StringComparison.OrdinalIgnoreCase);

    private static List<CatalogueEntry> FromKeywords(string[] lines, string path)
    {
        var messages = new List<(int Line, JsonObject Fields)>();
        foreach ((int index, string line) in lines.Index())
        {
            if (IsKeywordStart(line))
            {
                messages.Add((index + 1, []));
            }
            else if (messages.Count > 0 && line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, [_, ..] value])
            {
                // A number may be followed by its unit in brackets, which the standard fixes.
                bool isName = key.Equals("OBJECT_NAME", StringComparison.OrdinalIgnoreCase);
                messages[^1].Fields[key.ToUpperInvariant()] = isName ? value : value.Split('[')[0].Trim();
            }
        }

        return messages.ConvertAll(message => Entry(message.Fields, message.Line, path));
    }

    private static List<CatalogueEntry> FromTable(string[] lines, string path)
    {
        TextTable table = TextTable.TryParse(path, lines, [EpochKey, "MEAN_MOTION", "INCLINATION", "ECCENTRICITY"])
            ?? throw new BadFileException(path, "it is not a table of orbital elements", Remedy);
        return [.. table.Rows.Select(row => Entry(Fields(table, row), row.Line, path))];
    }

    private static JsonObject Fields(TextTable table, TextRow row)
    {
        var fields = new JsonObject();
        foreach (TextColumn column in table.Columns.Where(column => row[column].Length > 0))
        {
            string key = column.Title.Split('[', '(')[0].Trim().ToUpperInvariant();

            // No element reaches a thousand, so a comma in one is a spreadsheet's decimal mark.
            fields[key] = key is "OBJECT_NAME" or EpochKey ? row[column] : row[column].Replace(',', '.');
        }

        return fields;
    }

    private static CatalogueEntry Entry(JsonObject fields, int line, string path)
    {
        if ((string?)fields[EpochKey] is { } text && TimeText.Parse(text) is { } epoch)
        {
            fields[EpochKey] = epoch.ToString();
        }

        using var document = JsonDocument.Parse(fields.ToJsonString());
        return OmmJson.Entry(new JsonSource(document.RootElement.Clone(), Invariant($"line {line}"), path, Remedy));
    }
}
