namespace Pushbroom.Formats;

/// <summary>
/// What a spreadsheet writes for a formula that failed, in any language: <c>#REF!</c>, <c>#NAVN?</c>, <c>#N/A</c>. A row that
/// starts with one looks like a comment, and must not be lost as one.
/// </summary>
internal static class CellError
{
    private const string Separators = ",;\t|\"";

    // "Not available" is the one error without a closing mark.
    private static readonly string[] NotAvailable = ["#N/A", "#NV", "#N/D", "#N/B", "#I/T"];

    /// <summary>Whether a line's first cell is such an error.</summary>
    public static bool Starts(string line)
    {
        ReadOnlySpan<char> text = line.AsSpan().TrimStart(" \t\"");
        if (text is not ['#', ..])
        {
            return false;
        }

        int end = text.IndexOfAny(Separators + " \r") is >= 0 and int at ? at : text.Length;
        string cell = text[..end].ToString();
        ReadOnlySpan<char> rest = text[end..].TrimStart(" \r");
        if (rest is [var next, ..] && char.IsLetter(next))
        {
            return false; // Prose, as in "#NOTE! Times are in UTC".
        }

        // A value too wide for its column is shown as a run of hashes.
        bool isTooWide = cell.Length > 3 && cell.All(letter => letter == '#')
            && rest is [var separator, ..] && Separators.Contains(separator) && rest.ContainsAnyInRange('0', '9');
        return isTooWide || NotAvailable.Contains(cell) || (cell is [_, _, _, .., '!' or '?'] && !cell.Any(char.IsLower));
    }
}
