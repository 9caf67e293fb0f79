using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Pushbroom.Formats;
using Row = System.Collections.Generic.OrderedDictionary<string, object?>;

namespace Pushbroom.Cli;

/// <summary>A result's JSON as CSV, so that both have the same names and all their digits.</summary>
internal static class ResultCsv
{
    /// <summary>A list of numbers up to this long is a vector, a quaternion or a region, and gets a column for each.</summary>
    private const int LongestTuple = 4;

    /// <summary>A row for each object, or for each of its bands if <paramref name="bandKeys"/> name lists over them.</summary>
    public static string Of(JsonNode objects, string[] bandKeys)
    {
        IEnumerable<JsonNode?> records = objects is JsonArray list ? list : (JsonNode[])[objects];
        List<Row> rows = [.. records.SelectMany(record => RowsOf(record!.AsObject(), bandKeys))];
        string[] header = [.. rows.SelectMany(row => row.Keys).Distinct()];
        return rows.Count == 0
            ? ""
            : CsvText.Format(header, rows.Select(row => Array.ConvertAll(header, column => row.GetValueOrDefault(column))));
    }

    public static bool IsTuple(string key, JsonArray list) =>
        list.Count is > 0 and <= LongestTuple && Cell(list[0]) is not string
        && !key.EndsWith("bands", StringComparison.Ordinal) && key != "wavelengths_nm";

    private static IEnumerable<Row> RowsOf(JsonObject record, string[] bandKeys)
    {
        // The warnings' texts go to standard error; their kinds are enough here.
        var shared = new Row();
        foreach ((string key, JsonNode? value) in record.Where(pair => pair.Key != "warnings" && !bandKeys.Contains(pair.Key)))
        {
            Add(shared, key, value);
        }

        int bands = bandKeys.Max(key => record[key]?.AsArray().Count) ?? 0;
        return bands == 0 ? [shared] : Enumerable.Range(0, bands).Select(band =>
        {
            var row = new Row(shared) { ["band"] = band };
            Array.ForEach(bandKeys, key => row[key == "wavelengths_nm" ? "wavelength_nm" : key] = Cell(record[key]?[band]));
            return row;
        });
    }

    private static void Add(Row row, string column, JsonNode? value)
    {
        switch (value)
        {
            case JsonObject members:
                members.ToList().ForEach(member => Add(row, $"{column}_{member.Key}", member.Value));
                break;
            case JsonArray and [JsonObject or JsonArray, ..]:
                break; // A table of its own.
            case JsonArray tuple when IsTuple(column, tuple):
                tuple.Index().ToList().ForEach(part => row[Invariant($"{column}_{part.Index}")] = Cell(part.Item));
                break;
            case JsonArray items:
                row[column] = string.Join("; ", items.Select(item => Invariant($"{Cell(item)}")));
                break;
            default:
                row[column] = Cell(value);
                break;
        }
    }

    private static object? Cell(JsonNode? value) => value?.GetValueKind() == JsonValueKind.Number
        ? double.Parse(value.ToJsonString(), CultureInfo.InvariantCulture)
        : value?.ToString();
}
