using System.Text.Json.Nodes;
using Pushbroom.Formats;

namespace Pushbroom.Cli;

/// <summary>How a result is printed.</summary>
internal enum ResultForm
{
    Tables,
    Json,
    Csv,
}

/// <summary>Results go to standard output, as JSON, CSV or tables for people; messages go to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, ResultForm form, string? table, Func<string>? csv = null)
{
    public TextWriter Error => error;

    /// <summary>File names and metadata must not be able to move the cursor or start a new line.</summary>
    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter)) : text;

    public void Say(string message) => error.WriteLine(Printable(message));

    public void Warn(IEnumerable<Warning> warnings)
    {
        foreach (Warning warning in warnings)
        {
            Say($"warning: {warning}");
        }
    }

    /// <summary>Says what the result is as CSV. Otherwise it is one row, of the JSON's figures.</summary>
    public Terminal WithCsv(Func<string> text) => new(output, error, form, table, text);

    /// <summary>Says which objects of the result are the rows of its CSV, and which of their lists run over the bands.</summary>
    public Terminal WithRows(JsonNode? objects, params string[] bandKeys) => WithCsv(() => ResultCsv.Of(objects!, bandKeys));

    /// <summary>Prints the object, its CSV, or the tables with a blank line between them, and returns success.</summary>
    public int Result(JsonObject json, params IEnumerable<string[]>[] tables) => Print(form switch
    {
        ResultForm.Json => Json.Format(json),
        ResultForm.Csv => Csv(json),
        _ => string.Join(output.NewLine, tables.Select(Align).Where(text => text.Length > 0)),
    });

    public int Print(string text)
    {
        output.Write(text);
        return ExitCode.Done;
    }

    /// <summary>The table that was asked for; or else the main one, with a note that names the others.</summary>
    private string Csv(JsonObject json)
    {
        OrderedDictionary<string, string> tables = ResultTables.Of(json);
        if (table is not null)
        {
            return tables.GetValueOrDefault(table)
                ?? throw new OptionException($"--table takes one of {string.Join(", ", tables.Keys)}, not '{table}'.");
        }

        string main = csv?.Invoke() ?? tables[ResultTables.Summary];
        string[] others = [.. tables.Where(other => other.Value != main && other.Value.Length > 0).Select(other => other.Key)];
        if (others.Length > 0)
        {
            Say($"--table NAME gives other tables: {string.Join(", ", others)}.");
        }

        return main;
    }

    private string Align(IEnumerable<string[]> cells)
    {
        string[][] rows = [.. cells.Select(row => Array.ConvertAll(row, Printable))];
        int[] widths = new int[rows.Length == 0 ? 0 : rows.Max(row => row.Length)];
        foreach (string[] row in rows)
        {
            for (int column = 0; column < row.Length - 1; column++)
            {
                widths[column] = Math.Max(widths[column], row[column].Length);
            }
        }

        string Pad(string[] row) => string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd();
        return string.Concat(rows.Select(row => Pad(row) + output.NewLine));
    }
}
