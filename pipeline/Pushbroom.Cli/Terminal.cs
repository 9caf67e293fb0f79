using System.Text.Json.Nodes;
using Pushbroom.Formats;

namespace Pushbroom.Cli;

/// <summary>Results go to standard output, as JSON or as tables for people; messages go to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool wantsJson)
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

    /// <summary>Prints the object, or else the tables with a blank line between them, and returns success.</summary>
    public int Result(JsonObject json, params IEnumerable<string[]>[] tables)
    {
        output.Write(wantsJson
            ? Json.Format(json)
            : string.Join(output.NewLine, tables.Select(Align).Where(text => text.Length > 0)));
        return ExitCode.Done;
    }

    private string Align(IEnumerable<string[]> table)
    {
        string[][] rows = [.. table.Select(row => Array.ConvertAll(row, Printable))];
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
