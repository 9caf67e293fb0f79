using System.Globalization;
using nietras.SeparatedValues;

namespace Pushbroom.Formats;

/// <summary>Writes CSV in which users' text stays text, whatever opens it.</summary>
internal static class CsvText
{
    /// <summary>
    /// A table with a header. A cell is a string, which is quoted as need be and kept from running as a formula;
    /// a number or time, which is written without regard to locale; or null or NaN, which is left empty.
    /// </summary>
    public static string Format(IReadOnlyList<string> header, IEnumerable<IReadOnlyList<object?>> rows)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        using (SepWriter writer = Sep.New(',').Writer(options => options with { WriteHeader = false, Escape = true }).To(text))
        {
            foreach (IReadOnlyList<object?> cells in rows.Prepend(header))
            {
                using SepWriter.Row row = writer.NewRow();
                for (int column = 0; column < header.Count; column++)
                {
                    row[column].Set(Cell(cells[column]));
                }
            }
        }

        return text.ToString();
    }

    private static string Cell(object? value) => value switch
    {
        null or double.NaN or float.NaN => "",
        string text => Defused(text),
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => Defused(value.ToString() ?? ""),
    };

    // Spreadsheets run a cell that begins with one of these, quoted or not. An apostrophe marks it as text.
    private static string Defused(string text) =>
        text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? "'" + text : text;
}
