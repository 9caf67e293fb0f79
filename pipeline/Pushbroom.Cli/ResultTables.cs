using System.Text.Json;
using System.Text.Json.Nodes;

namespace Pushbroom.Cli;

/// <summary>Finds every table in a result's JSON, so that none can be had only as JSON.</summary>
internal static class ResultTables
{
    /// <summary>The one row of the figures that belong to no list.</summary>
    public const string Summary = "summary";

    /// <summary>Each table as CSV, named by the keys that lead to it.</summary>
    public static OrderedDictionary<string, string> Of(JsonObject result)
    {
        var tables = new OrderedDictionary<string, string> { [Summary] = ResultCsv.Of(result, []) };
        AddMembers(tables, "", result);
        return tables;
    }

    private static void AddMembers(OrderedDictionary<string, string> tables, string prefix, JsonObject parent)
    {
        foreach ((string key, JsonNode? value) in parent)
        {
            string name = prefix + key;
            switch (value)
            {
                case JsonArray and [JsonObject, ..]:
                    tables[name] = ResultCsv.Of(value, []);
                    break;
                case JsonArray matrix and [JsonArray, ..]:
                    tables[name] = ResultCsv.Of(Numbered(matrix.Select(row => MatrixRow(row!.AsArray()))), []);
                    break;
                case JsonArray and [] when !key.StartsWith("warning", StringComparison.Ordinal):
                    tables[name] = "";
                    break;
                case JsonObject members:
                    AddCurves(tables, name, members);
                    AddMembers(tables, $"{name}_", members);
                    break;
            }
        }
    }

    /// <summary>An object's longest lists of numbers, such as those over the bands, are the columns of one table.</summary>
    private static void AddCurves(OrderedDictionary<string, string> tables, string name, JsonObject members)
    {
        KeyValuePair<string, JsonNode?>[] lists = [.. members.Where(member => IsCurve(member.Key, member.Value))];
        if (lists.Length > 0)
        {
            int length = lists.Max(list => list.Value!.AsArray().Count);
            JsonObject Row(int row) => new(lists
                .Where(list => list.Value!.AsArray().Count == length)
                .Select(list => KeyValuePair.Create(list.Key, list.Value![row]?.DeepClone())));
            tables[name] = ResultCsv.Of(Numbered(Enumerable.Range(0, length).Select(Row)), []);
        }
    }

    private static bool IsCurve(string key, JsonNode? value) =>
        value is JsonArray list && !ResultCsv.IsTuple(key, list)
        && list.Any(item => item?.GetValueKind() == JsonValueKind.Number);

    private static JsonObject MatrixRow(JsonArray cells) =>
        new(cells.Select((cell, column) => KeyValuePair.Create(Invariant($"column_{column}"), cell?.DeepClone())));

    private static JsonArray Numbered(IEnumerable<JsonObject> rows)
    {
        var numbered = new JsonArray();
        foreach (JsonObject row in rows)
        {
            row.Insert(0, "row", numbered.Count);
            numbered.Add((JsonNode)row);
        }

        return numbered;
    }
}
