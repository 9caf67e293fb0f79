using System.Text;

namespace Pushbroom.Formats;

/// <summary>
/// Cuts one line into cells. Lines are cut one by one, since a stray quote in a title must not swallow the table.
/// </summary>
internal static class CellSplitter
{
    /// <summary>Stands for any run of spaces and tabs.</summary>
    public const char Spaces = ' ';

    /// <summary>Stands for a run of two or more, as between aligned titles that hold single spaces themselves.</summary>
    public const char WideSpaces = '\u2003';

    /// <summary>The cells, trimmed and unquoted, without the empty ones at the end.</summary>
    public static string[] Split(string line, char separator) => Split(line, separator, out _);

    /// <summary>The same, and whether the line ends inside quotes, so that its last cell goes on in the next.</summary>
    public static string[] Split(string line, char separator, out bool isOpen)
    {
        bool isSpaced = separator is Spaces or WideSpaces;
        var cells = new List<string>();
        isOpen = false;
        for (int at = 0; at < line.Length; at++)
        {
            while (at < line.Length && char.IsWhiteSpace(line[at]) && (isSpaced || line[at] != separator))
            {
                at++;
            }

            // ="0012" is how a spreadsheet is told to leave a cell alone.
            at += line.AsSpan(at).StartsWith("=\"") ? 1 : 0;
            string quoted = line.AsSpan(at).StartsWith('"') ? Unquote(line, ref at, out isOpen) : "";
            int start = at;
            while (at < line.Length && !IsSeparator(line, at, separator))
            {
                at++;
            }

            string cell = string.Concat(quoted, line.AsSpan(start..at)).Trim();
            if (isSpaced && cells.Count > 0 && BelongsToPrevious(cell))
            {
                cells[^1] += " " + cell;
            }
            else
            {
                cells.Add(cell);
            }
        }

        return [.. cells[..(cells.FindLastIndex(cell => cell.Length > 0) + 1)]];
    }

    private static bool IsSeparator(string line, int at, char separator) => separator switch
    {
        Spaces => char.IsWhiteSpace(line[at]),
        WideSpaces => line.AsSpan(at) is ['\t', ..] or [' ', ' ', ..],
        _ => line[at] == separator,
    };

    /// <summary>A unit after its name, or a time of day after its date.</summary>
    private static bool BelongsToPrevious(string cell) =>
        cell is ['[' or '(', ..] or [_, _, ':', _, _, ..] or "UTC" or "AM" or "PM";

    private static string Unquote(string line, ref int at, out bool isOpen)
    {
        var text = new StringBuilder();
        for (at++; at < line.Length; at++)
        {
            if (line[at] == '"' && !line.AsSpan(++at).StartsWith('"'))
            {
                isOpen = false;
                return text.ToString();
            }

            text.Append(line[at]);
        }

        isOpen = true;
        return text.ToString();
    }
}
