namespace Pushbroom.Formats;

/// <summary>A column of a <see cref="TextTable"/>.</summary>
/// <param name="Index">Its place, from 0.</param>
/// <param name="Title">Its header as written.</param>
/// <param name="Key">Its name without unit, case, spaces or punctuation.</param>
/// <param name="Unit">The unit, in lower case, from <c>x [km]</c>, <c>x (km)</c>, <c>x_km</c> or a row of units.</param>
internal sealed record TextColumn(int Index, string Title, string Key, string? Unit)
{
    // Longest first, so that x_km_s is not taken for a time.
    private static readonly string[] Units =
    [
        "degrees", "seconds", "metres", "meters", "deg/s", "rad/s", "km/s", "m/s", "deg", "rad", "utc", "tai", "gps",
        "km", "ms", "us", "ns", "tt", "nm", "m", "s", "°", "-",
    ];

    public static TextColumn FromTitle(int index, string title)
    {
        string name = title.Trim().ToLowerInvariant();
        int bracket = name.AsSpan().IndexOfAny('[', '(');
        if (bracket > 0 && name[^1] is ']' or ')')
        {
            // quaternion[0] holds an index, not a unit.
            string inside = name[(bracket + 1)..^1].Trim();
            return inside is [>= '0' and <= '9']
                ? new TextColumn(index, title, KeyOf(name), null)
                : new TextColumn(index, title, KeyOf(name[..bracket]), inside);
        }

        // A final s is the scalar part in quaternion_s, and as a time it says nothing new.
        string spaced = name.Replace('_', ' ').Replace('/', ' ');
        string? unit = Array.Find(
            Units, unit => unit != "s" && spaced.EndsWith(" " + unit.Replace('/', ' '), StringComparison.Ordinal));
        return new TextColumn(index, title, KeyOf(name[..^(unit?.Length ?? 0)]), unit);
    }

    public static string KeyOf(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The unit that a cell of a units row holds, or null if it holds something else.</summary>
    public static string? UnitIn(string cell) =>
        Array.Find(Units, unit => unit.Equals(cell.Trim('[', ']', '(', ')', ' '), StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether it goes by a name, with or without its unit.</summary>
    public bool Is(string name) => KeyOf(name) is var key && (key == Key || key == KeyOf(Title));
}

/// <summary>A row of a <see cref="TextTable"/>, with its cells trimmed and unquoted.</summary>
/// <param name="Line">Its line in the file, from 1.</param>
/// <param name="Cells">Its cells, without the empty ones at the end.</param>
internal sealed record TextRow(int Line, string[] Cells)
{
    public string this[TextColumn column] => column.Index < Cells.Length ? Cells[column.Index] : "";
}
