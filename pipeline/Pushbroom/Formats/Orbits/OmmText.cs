using System.Text.Json;
using System.Text.Json.Nodes;

namespace Pushbroom.Formats;

/// <summary>Orbit Mean-elements Messages as CSV or in keyword form (KVN). Both have the keys that the JSON has.</summary>
internal static class OmmText
{
    private const string EpochKey = "EPOCH";
    private const string Remedy = "Download the elements again.";

    public static bool Recognises(string[] lines) => lines.Take(200).Any(line => IsKeywordLine(line) || IsHeader(line));

    public static List<CatalogueEntry> Entries(string[] lines, string path) =>
        lines.Any(IsKeywordLine) ? FromKeywords(lines, path) : FromTable(lines, path);

    private static bool IsKeywordLine(string line) => Assignment(line)?.Key is "CCSDS_OMM_VERS" or "MEAN_MOTION";

    /// <summary>XML on one line has the same words.</summary>
    private static bool IsHeader(string line) => line.Contains("MEAN_MOTION", StringComparison.OrdinalIgnoreCase)
        && line.Contains("RA_OF_ASC_NODE", StringComparison.OrdinalIgnoreCase) && !line.Contains('<');

    /// <summary>Null for any other line, such as a comment.</summary>
    private static (string Key, string Value)? Assignment(string line) =>
        line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, [_, ..] value] && !key.Contains(' ')
            ? (key.ToUpperInvariant(), value)
            : null;

    /// <summary>A key that comes again starts the next message, since scripts often leave the header out.</summary>
    private static List<CatalogueEntry> FromKeywords(string[] lines, string path)
    {
        var messages = new List<(int Line, JsonObject Fields)>();
        foreach ((int index, string line) in lines.Index())
        {
            if (Assignment(line) is not var (key, value) || key == "COMMENT")
            {
                continue;
            }

            if (messages.Count == 0 || messages[^1].Fields.ContainsKey(key))
            {
                messages.Add((index + 1, []));
            }

            // A number may be followed by its unit in brackets, which the standard fixes.
            messages[^1].Fields[key] = key == "OBJECT_NAME" ? value : value.Split('[')[0].Trim();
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
