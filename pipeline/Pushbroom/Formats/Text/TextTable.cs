using Pushbroom.Geometry;

namespace Pushbroom.Formats;

/// <summary>
/// The one reader of delimited tables. It finds the separator and the header, and passes over titles, comments and blank rows.
/// Errors name the file, the line and the value.
/// </summary>
/// <example><code>
/// var table = TextTable.Read(path, "lat", "latitude", "lon", "longitude");
/// double[] latitudes = table.Numbers(table.Require("lat", "latitude"));
/// </code></example>
internal sealed class TextTable
{
    private const int MostLinesInCell = 50;
    private const int MostLinesListed = 10;
    private const string DoubtRemedy = "Put the name in double quotes to use such a row, or else remove it.";

    private readonly char separator;
    private readonly List<int> doubtfulLines = [];
    private (bool Point, bool Comma, bool Grouping)? marksSeen;

    private TextTable(string path, string[] lines, TableLayout layout, Func<TextColumn, bool>? isKnown)
    {
        bool hasHeader = isKnown is not null;
        Path = path;
        separator = layout.Separator;
        Preamble = lines[..layout.Start];
        string[] titles = hasHeader ? TableLayout.Titles(lines[layout.Start], separator) : [];
        bool[] known = [.. titles.Select((title, index) => isKnown!(TextColumn.FromTitle(index, title)))];
        List<TextRow> rows = SplitRows(lines, layout.Start + (hasHeader ? 1 : 0), titles, known);
        TextColumn[] columns = hasHeader
            ? [.. titles.Select((title, index) => TextColumn.FromTitle(index, title))]
            : [.. rows[0].Cells.Select((_, index) => new TextColumn(index, Invariant($"column {index + 1}"), "", null))];
        if (hasHeader && rows.Count > 0 && rows[0].Cells.All(cell => cell.Length == 0 || TextColumn.UnitIn(cell) is not null))
        {
            columns = Array.ConvertAll(
                columns, column => column with { Unit = column.Unit ?? TextColumn.UnitIn(rows[0][column]) });
            rows.RemoveAt(0);
        }

        (Columns, Rows) = (columns, rows);

        // Spaces cannot show which cell of a short row is the empty one.
        int fewestCells = separator is CellSplitter.Spaces or CellSplitter.WideSpaces ? columns.Length : 0;
        if (rows.Find(row => row.Cells.Length > columns.Length || row.Cells.Length < fewestCells) is { } ragged)
        {
            throw Refusal(
                ragged,
                Invariant($"there are {ragged.Cells.Length} cells where the table has {columns.Length} columns"),
                separator == ','
                    ? "If commas also mark decimals, save the table with semicolons or decimal points."
                    : "Correct or remove the row.");
        }
    }

    public string Path { get; }

    /// <summary>The lines above the table, comments among them, as written.</summary>
    public IReadOnlyList<string> Preamble { get; }

    public IReadOnlyList<TextColumn> Columns { get; }

    /// <summary>The rows of data; there may be none.</summary>
    public IReadOnlyList<TextRow> Rows { get; }

    /// <summary>Names the comments that may be rows instead, since only a name's first letter makes them comments.</summary>
    public IReadOnlyList<Warning> Warnings => doubtfulLines.Count == 0
        ? []
        : [new("comment-may-be-row", $"In {System.IO.Path.GetFileName(Path)}, {Doubt}. {DoubtRemedy}")];

    private string Doubt => doubtfulLines switch
    {
        [var only] => Invariant($"line {only} looks like a row but starts like a comment, and is not used"),
        _ => $"lines {string.Join(", ", doubtfulLines.Take(MostLinesListed))}"
            + (doubtfulLines.Count > MostLinesListed ? " and more" : "")
            + " look like rows but start like comments, and are not used",
    };

    /// <summary>
    /// Reads a table with a header: the line that shows the most of <paramref name="names"/>. List aliases too.
    /// </summary>
    public static TextTable Read(string path, params IReadOnlyList<string> names) =>
        TryParse(path, TextFile.ReadLines(path), names) ?? throw new BadFileException(
            path, "no header row names its columns",
            $"Put one above the rows, with names such as {string.Join(", ", names.Take(8))}.");

    /// <summary>The same for lines already read, or null if none of them is such a header.</summary>
    public static TextTable? TryParse(string path, string[] lines, IReadOnlyList<string> names) =>
        TryParse(path, lines, column => names.Any(column.Is));

    /// <summary>The same, where the names are too many to list.</summary>
    public static TextTable? TryParse(string path, string[] lines, Func<TextColumn, bool> isKnown) =>
        TableLayout.OfHeader(lines, isKnown) is { } layout ? new TextTable(path, lines, layout, isKnown) : null;

    /// <summary>
    /// Reads a table of numbers or times whose columns are known by their place. Titles above it are passed over.
    /// </summary>
    public static TextTable ReadHeaderless(string path) => ParseHeaderless(path, TextFile.ReadLines(path));

    public static TextTable ParseHeaderless(string path, string[] lines) => TableLayout.OfNumbers(lines) is { } layout
        ? new TextTable(path, lines, layout, isKnown: null)
        : throw new BadFileException(path, "it holds no rows of numbers", "Check that it is the right file, and whole.");

    /// <summary>The column with the first of these names that there is, ignoring case, punctuation and units; or null.</summary>
    public TextColumn? Find(params IReadOnlyList<string> aliases)
    {
        foreach (string alias in aliases)
        {
            switch (Columns.Where(column => column.Is(alias)).ToArray())
            {
                case [var only]:
                    return only;
                case [var first, var second, ..]:
                    string both = $"{TextFile.Quote(first.Title)} and {TextFile.Quote(second.Title)}";
                    throw new BadFileException(Path, $"the columns {both} could both be '{alias}'", "Remove or rename one.");
            }
        }

        return null;
    }

    /// <summary>As <see cref="Find"/>, but a missing column is an error.</summary>
    public TextColumn Require(params IReadOnlyList<string> aliases) => Find(aliases) ?? throw new BadFileException(
        Path,
        $"it has no column '{aliases[0]}' among {TextFile.Quote(string.Join(", ", Columns.Select(column => column.Title)))}",
        $"Name one {string.Join(" or ", aliases.Take(4).Select(alias => $"'{alias}'"))}.");

    /// <summary>A finite number.</summary>
    public double Number(TextRow row, TextColumn column) =>
        NumberOrNaN(row, column) is var value && double.IsFinite(value) ? value : throw NotANumber(row, column);

    /// <summary>A number, or NaN where the cell is empty or says that there is none.</summary>
    public double NumberOrNaN(TextRow row, TextColumn column)
    {
        string text = row[column];
        if (NumberText.TryParse(text, DecimalMark(row, column), out double value))
        {
            return value;
        }

        return NumberText.IsMissing(text) ? double.NaN : throw NotANumber(row, column);
    }

    /// <summary>A whole column of finite numbers.</summary>
    public double[] Numbers(TextColumn column) => [.. Rows.Select(row => Number(row, column))];

    /// <summary>A whole column of dates or Unix times, with NaN for an empty cell. See <see cref="TimeColumn"/>.</summary>
    public Instant[] Times(TextColumn column) => TimeColumn.Read(this, column);

    /// <summary>An error about one row.</summary>
    public BadFileException Refusal(TextRow row, string cause, string remedy) =>
        new(Path, Invariant($"on line {row.Line}, {cause}"), remedy);

    /// <summary>For a reader that has no way to pass on the <see cref="Warnings"/>, or no rows without those lines.</summary>
    public void ThrowIfInDoubt()
    {
        if (doubtfulLines.Count > 0)
        {
            throw new BadFileException(Path, Doubt, DoubtRemedy);
        }
    }

    private BadFileException NotANumber(TextRow row, TextColumn column) => Refusal(
        row,
        $"{TextFile.Quote(column.Title)} is {(row[column].Length == 0 ? "empty" : TextFile.Quote(row[column]))}, not a number",
        "Correct or remove the row.");

    private List<TextRow> SplitRows(string[] lines, int start, string[] titles, bool[] known)
    {
        var rows = new List<TextRow>();
        for (int index = start; index < lines.Length; index++)
        {
            if (TableLayout.IsComment(lines[index]) && !IsRowAfterAll(lines[index], index + 1, known))
            {
                continue;
            }

            (int first, string text) = (index, lines[index]);
            string[] cells = CellSplitter.Split(text, separator, out bool isOpen);
            while (isOpen)
            {
                if (++index == lines.Length || index - first > MostLinesInCell)
                {
                    throw Refusal(new TextRow(first + 1, cells), "a quotation mark is never closed", "Close or remove it.");
                }

                text += "\n" + lines[index];
                cells = CellSplitter.Split(text, separator, out isOpen);
            }

            if (separator == CellSplitter.WideSpaces && cells.Length < titles.Length)
            {
                cells = CellSplitter.Split(text, CellSplitter.Spaces);
            }

            // A date and a time of day make one cell, unless the header has a column for each.
            if (separator == CellSplitter.Spaces && cells.Length < titles.Length && !text.Contains('"'))
            {
                cells = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            }

            // Files that were joined repeat their header, and typed tables underline it.
            bool isRule = cells.All(cell => cell.Length == 0 || (cell.Length > 2 && !cell.AsSpan().ContainsAnyExcept("-=: ")));
            if (!isRule && !cells.SequenceEqual(titles))
            {
                rows.Add(new TextRow(first + 1, cells));
            }
        }

        return rows.Count > 0 || titles.Length > 0 ? rows : throw new BadFileException(Path, "it has no rows", "Check the file.");
    }

    /// <summary>A comment that is also a whole row counts as one if its name is quoted, and is otherwise noted.</summary>
    private bool IsRowAfterAll(string comment, int lineNumber, bool[] known)
    {
        if (!TableLayout.IsNamedRow(comment, separator, known))
        {
            return false;
        }

        bool isQuoted = comment.AsSpan().TrimStart() is ['"', ..];
        if (!isQuoted)
        {
            doubtfulLines.Add(lineNumber);
        }

        return isQuoted;
    }

    /// <summary>
    /// A cell like 1,234 takes its meaning from the rest of the table, and is refused where that does not settle it.
    /// </summary>
    private char DecimalMark(TextRow row, TextColumn column)
    {
        string text = row[column];
        if (!NumberText.MayBeThousands(text))
        {
            return NumberText.DecimalMarkOf(text) ?? '.';
        }

        char mark = text.Contains(',') ? ',' : '.';
        (bool point, bool comma, bool grouping) = marksSeen ??= SurveyMarks();
        (bool same, bool other) = mark == '.' ? (point, comma) : (comma, point);
        if (!other && (same || mark == '.' || separator == ';'))
        {
            return mark;
        }

        if (!same && other && grouping)
        {
            return NumberText.OtherMark(mark);
        }

        throw Refusal(
            row,
            $"{TextFile.Quote(text)} is ambiguous, since its '{mark}' may mark decimals or thousands",
            "Save the table with one decimal mark and no thousands separators.");
    }

    private (bool Point, bool Comma, bool Grouping) SurveyMarks()
    {
        (bool point, bool comma, bool grouping) = (false, false, false);
        foreach (string cell in Rows.SelectMany(row => row.Cells))
        {
            if (NumberText.DecimalMarkOf(cell) is { } mark && NumberText.TryParse(cell, mark, out _))
            {
                (point, comma) = (point || mark == '.', comma || mark == ',');
                grouping |= cell.Contains(NumberText.OtherMark(mark));
            }
        }

        return (point, comma, grouping);
    }
}
