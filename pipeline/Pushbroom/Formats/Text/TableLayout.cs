namespace Pushbroom.Formats;

/// <summary>Where a table begins among the lines of its file, and what separates its cells.</summary>
/// <param name="Start">The index of the header, or of the first row where there is no header.</param>
/// <param name="Separator">For <see cref="CellSplitter"/>.</param>
internal sealed record TableLayout(int Start, char Separator)
{
    private const int MostTitleLines = 200;
    private const int LongestHeader = 1 << 16;
    private static readonly char[] Separators = [';', '\t', ',', '|', CellSplitter.Spaces, CellSplitter.WideSpaces];

    public static bool IsComment(string line) =>
        line.AsSpan().TrimStart(" \t\"") is ['#' or '%', ..] or ['/', '/', ..] && !CellError.Starts(line);

    /// <summary>A header's cells. NumPy and others write the header as a comment.</summary>
    public static string[] Titles(string line, char separator) => CellSplitter.Split(line.TrimStart('#', '%', '/'), separator);

    /// <summary>The line and separator that show the most known columns, or null if none shows any.</summary>
    public static TableLayout? OfHeader(string[] lines, Func<TextColumn, bool> isKnown)
    {
        (TableLayout? Layout, int Score) best = (null, 0);
        for (int index = 0; index < Math.Min(lines.Length, MostTitleLines); index++)
        {
            string line = lines[index];
            if (line.Length > LongestHeader || !line.Any(char.IsLetter))
            {
                continue;
            }

            foreach (char separator in Separators)
            {
                // A title such as "lat and lon of targets" names columns too, but has no row of its width below it.
                string[] titles = Titles(line, separator);
                int known = titles.Count(title => isKnown(TextColumn.FromTitle(0, title)));
                int score = known == 0
                    ? 0
                    : 8 * known + 2 * Fit(lines, index, separator, titles.Length) + (IsComment(line) ? 0 : 1);
                best = score > best.Score ? (new TableLayout(index, separator), score) : best;
            }
        }

        return best.Layout;
    }

    /// <summary>The layout of a table without a header, judged by its last rows; null if it has no row of numbers.</summary>
    public static TableLayout? OfNumbers(string[] lines)
    {
        string[] last = [.. lines.Where(line => !IsComment(line) && line.Any(char.IsAsciiDigit)).TakeLast(20)];
        if (last.Length == 0)
        {
            return null;
        }

        char separator = SeparatorOf(last[^1], last);
        int width = CellSplitter.Split(last[^1], separator).Length;
        bool IsRow(string line) =>
            !IsComment(line) && CellSplitter.Split(line, separator) is [_, ..] cells
            && cells.Count(IsValue) >= Math.Max(Math.Min(width, 2), (cells.Length + 1) / 2);

        int start = Array.FindIndex(lines, 0, Math.Min(lines.Length, MostTitleLines), IsRow);
        if (start < 0)
        {
            return null;
        }

        string[] CellsAbove(int rows) =>
            start >= rows && !IsComment(lines[start - rows]) ? CellSplitter.Split(lines[start - rows], separator) : [];
        return new TableLayout(IsDamagedRow(CellsAbove(1), CellsAbove(2), width) ? start - 1 : start, separator);
    }

    /// <summary>A first row with a bad cell must not pass for a title. It stands under the header, or marks a gap.</summary>
    private static bool IsDamagedRow(string[] cells, string[] cellsAbove, int width)
    {
        bool isUnderHeader = cellsAbove.Length == width && !cellsAbove.Any(IsValue);
        bool hasOnlyGaps = cells.All(cell => IsValue(cell) || (cell.Length > 0 && NumberText.IsMissing(cell)));
        return cells.Length == width && cells.Any(IsValue) && (isUnderHeader || hasOnlyGaps);
    }

    /// <summary>
    /// Whether a line that looks like a comment is also a whole row, whose first cell is a name such as <c>#1 Oslo</c>.
    /// <paramref name="known"/> tells which of the table's columns its reader takes values from.
    /// </summary>
    public static bool IsNamedRow(string line, char separator, bool[] known)
    {
        if (known is not [false, ..] || line.Length > LongestHeader)
        {
            return false;
        }

        string[] cells = CellSplitter.Split(line, separator);
        int fewestValues = Math.Clamp(known.Count(isKnown => isKnown), 1, 2);
        return cells.Length <= known.Length
            && cells.Where((cell, index) => known[index] && IsValue(cell)).Count() >= fewestValues;
    }

    private static bool IsValue(string cell) =>
        NumberText.TryParse(cell, out _) || CellError.Starts(cell) || TimeText.Readings(cell) != (null, null);

    /// <summary>2 if the first rows below a header all have its width, 1 if the very first has, or else 0.</summary>
    private static int Fit(string[] lines, int header, char separator, int width)
    {
        bool[] fits = [.. lines.Skip(header + 1).Take(MostTitleLines)
            .Where(line => line.Length <= LongestHeader && line.Any(char.IsLetterOrDigit) && !IsComment(line))
            .Take(10)
            .Select(line => CellSplitter.Split(line, separator).Length == width)];
        return fits switch
        {
            [true, ..] when !fits.Contains(false) => 2,
            [true, ..] => 1,
            _ => 0,
        };
    }

    private static char SeparatorOf(string line, string[] sample)
    {
        if (line.AsSpan().Trim().IndexOfAny(";\t|") is >= 0 and int at)
        {
            return line.Trim()[at];
        }

        // In "1,5 2,5", and in a single column of "387,85", the commas are decimal marks.
        bool IsDecimal(string word) => !word.Contains('.') && word.Count(',') <= 1 && word[0] != ',' && word[^1] != ',';
        bool commasAreDecimal = sample.All(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries).All(IsDecimal));
        return line.Contains(',') && !commasAreDecimal ? ',' : CellSplitter.Spaces;
    }
}
